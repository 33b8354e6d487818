use squall::Layout;
use squall::contact::{Bodies, RapierTracker};

use super::table::STEP_SECONDS;
use super::*;

fn power(samples: &[f32], from: f32, to: f32) -> f32 {
    let part = &samples[(from * RATE as f32) as usize..(to * RATE as f32) as usize];
    part.iter().map(|sample| sample * sample).sum::<f32>() / part.len() as f32
}

/// Over two samples, which ignores the Nyquist frequency: the frames smear what lies there.
fn slopes(samples: &[f32]) -> Vec<f32> {
    samples.windows(3).map(|run| run[2] - run[0]).collect()
}

/// The times at which the treble leaps over anything in the 20 ms before.
fn onsets(samples: &[f32]) -> Vec<f32> {
    let (slopes, memory, mut found) = (slopes(samples), RATE as usize / 50, Vec::new());
    for at in memory..slopes.len() {
        let time = at as f32 / RATE as f32;
        let stands_out = |old: &f32| slopes[at].abs() > 4.0 * old.abs();
        let is_apart = found.last().is_none_or(|last| time - last > 0.02);
        if is_apart
            && slopes[at].abs() > 1e-4
            && slopes[at - memory..at - 24].iter().all(stands_out)
        {
            found.push(time);
        }
    }
    found
}

fn alone(body: RigidBodyBuilder, collider: ColliderBuilder) -> (Table, RigidBodyHandle) {
    let mut table = Table::new().unwrap();
    let handle = table.put(body, collider.density(700.0), Body::of(Material::Wood, 0.1)).unwrap();
    (table, handle)
}

#[test]
fn a_dropped_ball_is_heard_at_each_simulated_bounce_and_not_at_rest() {
    let dropped = RigidBodyBuilder::dynamic().translation(Vector::Y * 0.55);
    let (table, ball) = alone(dropped, ColliderBuilder::ball(0.05).restitution(0.7));
    let (mut bounces, mut was_falling) = (Vec::new(), false);
    let watch = |time, world: &PhysicsWorld| {
        let rise = world.bodies[ball].linvel().y;
        if std::mem::replace(&mut was_falling, rise < 0.0) && rise > 0.0 {
            bounces.push(time);
        }
    };
    let [left, _] = table.play(5.0, watch).unwrap();
    let heard = onsets(&left);
    assert!(heard.len() >= 5 && bounces.len() >= 5, "{heard:?} for {bounces:?}");
    assert!((heard[0] - (2.0 * 0.5 / 9.81_f32).sqrt()).abs() < STEP_SECONDS, "{heard:?}");
    for (heard, step_end) in heard.iter().zip(&bounces).take(5) {
        assert!((-1e-4..STEP_SECONDS + 1e-4).contains(&(step_end - heard)), "{heard} {step_end}");
    }
    let strengths: Vec<f32> = heard[..5].iter().map(|&at| power(&left, at, at + 0.05)).collect();
    assert!(strengths.is_sorted_by(|earlier, later| earlier > later), "{strengths:?}");
    assert_eq!(power(&left, 3.5, 4.9), 0.0);
}

#[test]
fn a_rolling_ball_is_heard_and_is_duller_than_one_that_slides() {
    let brightness = |friction, spin| {
        let moving = RigidBodyBuilder::dynamic().translation(Vector::Y * 0.05).linvel(Vector::X);
        let ball = ColliderBuilder::ball(0.05).friction(friction);
        let [left, _] =
            alone(moving.angvel(Vector::Z * spin), ball).0.play(1.0, |_, _| {}).unwrap();
        assert!(power(&left, 0.3, 0.9) > 1e-8);
        power(&slopes(&left), 0.3, 0.9) / power(&left, 0.3, 0.9)
    };
    let (rolling, sliding) = (brightness(1.0, -20.0), brightness(0.0, 0.0));
    assert!(sliding > 4.0 * rolling, "{sliding} against {rolling}");
}

#[test]
fn a_block_scrapes_until_friction_stops_it() {
    let pushed = RigidBodyBuilder::dynamic().translation(Vector::Y * 0.02).linvel(Vector::X * 2.0);
    let (table, _) = alone(pushed, ColliderBuilder::cuboid(0.1, 0.02, 0.1).friction(0.2));
    let [left, _] = table.play(3.0, |_, _| {}).unwrap();
    let stop = 2.0 / (0.2 * 9.81);
    assert!(power(&left, 0.1, 0.3) > power(&left, stop - 0.2, stop));
    assert!(power(&left, stop - 0.2, stop) > 1000.0 * power(&left, stop + 0.2, stop + 0.4));
    assert_eq!(power(&left, 2.2, 2.9), 0.0);
}

#[test]
fn the_whole_table_sounds_and_then_falls_silent() {
    let [left, right] = lay_table().unwrap().play(SECONDS + 2.0, |_, _| {}).unwrap();
    for channel in [left, right] {
        assert!(power(&channel, 0.0, 1.5) > 1e-5);
        assert_eq!(power(&channel, SECONDS, SECONDS + 1.9), 0.0);
    }
}

#[test]
fn a_step_of_no_length_reports_nothing() {
    let (mut world, mut bodies, mut tracker) =
        (PhysicsWorld::new(), Bodies::new(), RapierTracker::new());
    let pushed = RigidBodyBuilder::dynamic().translation(Vector::Y * 0.2).linvel(Vector::X * 2.0);
    for (body, reach) in [(RigidBodyBuilder::fixed(), 9.0), (pushed, 0.1)] {
        let (_, collider) = world.insert(body, ColliderBuilder::cuboid(reach, 0.1, reach));
        tracker.attach(collider, bodies.add(Body::of(Material::Wood, 0.2)).unwrap());
    }
    (0..5).for_each(|_| world.step());
    let sounds = [0.0, f32::NAN, STEP_SECONDS].map(|seconds| {
        let (mut feed, mut synth) = bodies.start(RATE, Layout::Mono).unwrap();
        tracker.update(&world.bodies, &world.colliders, &world.narrow_phase, seconds, &mut feed);
        let mut samples = [0.0; 2000];
        synth.process(&mut [&mut samples]);
        samples.iter().any(|&sample| sample != 0.0)
    });
    assert_eq!(sounds, [false, false, true]);
}
