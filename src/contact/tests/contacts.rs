use std::f32::consts::TAU;

use super::*;
use crate::dsp::Random;
use crate::dsp::measure::correlation;

fn slide(speed: f32) -> Contact {
    Contact::sliding([A, B], 1.0, speed)
}

/// How often the signal leaps after a lull of 3 samples.
fn edges(samples: &[f32]) -> f32 {
    let leaps: Vec<bool> =
        samples.windows(2).map(|pair| (pair[1] - pair[0]).abs() > 3e-3).collect();
    leaps.windows(4).filter(|run| *run == [false, false, false, true]).count() as f32
}

fn white() -> Generator {
    let mut random = Random::new(1);
    let noise: Vec<f32> = (0..RATE).map(|_| random.bell()).collect();
    Generator::Recorded(vec![Sample::new(noise, RATE, 1.0)])
}

#[test]
fn the_bump_rate_follows_the_speed() {
    let bumps = Bumps { per_metre: 200.0, cover: 0.5, spread: 0.0, ..Bumps::default() };
    let body = textured(bare(Generator::Bumps(bumps)));
    for speed in [0.1, 0.2, 0.4] {
        let expected = 200.0 * speed * 10.0;
        // Two edges each. Four standard deviations of a Poisson count.
        let met = 0.5 * edges(&rubbed(&body, slide(speed), 10.0));
        assert_near(met, expected, 4.0 * expected.sqrt());
    }
}

#[test]
fn repeatable_bumps_come_again_at_the_same_places_in_either_direction() {
    let pass = |period, origin, speed| {
        let bumps = Bumps { per_metre: 1000.0, period, ..Bumps::default() };
        let body = textured(bare(Generator::Bumps(bumps)));
        rubbed(&body, Contact { origins: [0.0, origin], ..slide(speed) }, 1.2)
    };
    let (there, fresh) = (pass(0.2, 0.0, 0.5), pass(0.0, 0.0, 0.5));
    let laps = |of: &[f32]| correlation(during(of, 0.25, 0.625), during(of, 0.65, 1.025));
    assert!(laps(&there) > 0.98 && laps(&fresh).abs() < 0.3);

    // Each pass lags its ideal by the 8 ms in which the speed rises, so search near there.
    let mut back = pass(0.2, 0.5, -0.5)[..RATE as usize].to_vec();
    back.reverse();
    let aligned = |lag: usize| correlation(&there[9600 + lag..][..19_200], &back[9600..][..19_200]);
    assert!((600..900).map(aligned).fold(0.0, f64::max) > 0.9);
}

#[test]
fn rolling_is_duller_than_sliding() {
    for &material in &Material::ALL[..6] {
        let body = Body::of(material, 0.2);
        let [rolling, sliding] = [Contact::rolling([A, B], 1.0, 0.5), slide(0.5)]
            .map(|contact| rubbed(&body, contact, 1.0))
            .map(|signal| level_between(&signal, [4e3, 16e3]) - level(&signal));
        assert!(rolling < sliding - 10.0, "{material:?}: {rolling} against {sliding} dB");
    }
}

#[test]
fn the_slip_filter_falls_by_6_db_an_octave_for_each_order_and_further_for_a_soft_partner() {
    let body =
        |order| textured(Texture { order, cutoff_by_slip: [[0.0, 200.0]].into(), ..bare(white()) });
    let octaves = |signal: Vec<f32>| {
        [[1000.0, 1500.0], [2000.0, 3000.0]].map(|hz| level_between(&tapered(&signal), hz))
    };
    for order in 1..=4 {
        let [low, high] = octaves(rubbed(&body(order), slide(1.0), 2.0));
        // The upper band is twice as wide.
        assert_near(low - high + 3.0, 6.0 * f32::from(order), 1.0);
    }
    // With a 199th of the stiffness, the two in series have a hundredth of that of two alike.
    let soft = Body { surface: Surface { stiffness: 1e11 / 199.0, ..anvil().surface }, ..anvil() };
    let muffled = Rig::of(&[&soft, &body(1)]).play(2.0, |feed, _| feed.touch(slide(1.0))).remove(1);
    assert_near(octaves(rubbed(&body(1), slide(1.0), 2.0))[1] - octaves(muffled)[1], 20.0, 0.3);
}

#[test]
fn particles_collide_in_proportion_to_speed_and_settle_in_their_own_time() {
    let particles =
        Particles { per_metre: 4000.0, spread: 0.0, scatter: 0.0, ..Default::default() };
    let texture = Texture { settle_ms: 200.0, ..bare(Generator::Particles(particles)) };
    let gravel = textured(texture);
    let [slow, fast] = [0.1, 0.8].map(|speed| rubbed(&gravel, slide(speed), 2.5));
    assert_near(level(&fast) - level(&slow), 9.03, 1.0);
    assert_near(centroid(&fast), 3000.0, 900.0);

    let mut rig = Rig::of(&[&anvil(), &gravel]);
    let signal =
        &rig.play(
            3.0,
            |feed, time| {
                if time < 0.5 { feed.touch(slide(1.0)) } else { feed.release([A, B]) }
            },
        )[1];
    // The rate, and so the power, is a mean of 1 - 1/e over the first 200 ms and 1/e of that next.
    let fall =
        |from: f32| level(during(signal, 0.1, 0.5)) - level(during(signal, from, from + 0.2));
    assert_near(fall(0.5), 2.0, 1.5);
    assert_near(fall(0.7), 6.3, 2.0);
    assert!(during(signal, 2.0, 2.9).iter().all(|&sample| sample == 0.0));
}

#[test]
fn recorded_loops_cross_over_with_speed_and_keep_their_pitch() {
    let tone = |hz: f32, speed| {
        let audio: Vec<f32> = (0..4410).map(|at| (TAU * hz * at as f32 / 44_100.0).sin()).collect();
        Sample::new(audio, 44_100, speed)
    };
    let body = textured(bare(Generator::Recorded(vec![tone(500.0, 0.5), tone(2000.0, 1.5)])));
    for (speed, hz) in [(0.1, 500.0), (0.9, 500.0), (1.1, 2000.0), (5.0, 2000.0)] {
        let signal = rubbed(&body, slide(speed), 0.6);
        assert_near(pitch(during(&signal, 0.1, 0.5)), hz, 1.0);
        assert_near(level(during(&signal, 0.1, 0.5)), -37.0, 0.1);
    }
}

#[test]
fn stick_slip_follows_speed_over_force_until_feedback_locks_it_to_a_mode() {
    let slips = |feedback, force, speed| {
        let friction = StickSlip { stretch: 1e-3, jitter: 0.0, feedback };
        let texture = Texture { direct: 0.0, ..bare(Generator::StickSlip(friction)) };
        let glass =
            Body { resonator: ringing(&[[700.0, -40.0, 300.0]]).resonator, ..textured(texture) };
        // The finger has one heavily damped mode, which shows the slips themselves.
        let mut rig = Rig::of(&[&ringing(&[[300.0, 0.0, 0.3]]), &glass]);
        let signals = rig.play(1.5, |feed, _| feed.touch(Contact::sliding([A, B], force, speed)));
        (pitch(during(&signals[0], 0.7, 1.45)), level(during(&signals[1], 0.7, 1.45)))
    };
    assert_near(slips(0.0, 2.0, 0.6).0, 300.0, 1.0);
    for speed in [0.45, 0.52, 0.6] {
        let (free, locked) = (slips(0.0, 1.0, speed), slips(1000.0, 1.0, speed));
        assert_near(free.0, 1000.0 * speed, 1.0);
        assert_near(locked.0, 700.0, 7.0);
        assert!(locked.1 > free.1 + 20.0, "{locked:?} against {free:?}");
    }
}
