use std::f32::consts::{PI, TAU};

use super::*;

fn length(samples: &[f32]) -> f32 {
    samples.iter().rposition(|&sample| sample != 0.0).map_or(0.0, |last| last as f32 + 1.0)
}

#[test]
fn a_pulse_lasts_as_masses_and_springs_in_series_say_and_stiffens_with_speed() {
    let (beater, body) = (clicker(0.3, 2e5), clicker(0.6, 6e5));
    let at_unit_speed = PI * (0.2_f32 / 1.5e5).sqrt() * RATE as f32;
    for speed in [0.1_f32, 1.0, 8.0] {
        let expected = at_unit_speed * speed.powf(-0.2);
        assert_near(length(&struck_by(&beater, &body, speed, 0.05)), expected, 1.0);
    }
}

#[test]
fn harder_and_faster_hits_are_brighter() {
    let plate = Body::of(Material::Metal, 0.2);
    let brightness = |stiffness, speed| {
        let beater = Body { surface: Surface { stiffness, ..Surface::default() }, ..anvil() };
        centroid(&struck_by(&beater, &plate, speed, 0.2))
    };
    let by_hardness = [1e6, 2e7, 4e8].map(|stiffness| brightness(stiffness, 0.3));
    assert!(by_hardness.is_sorted_by(|soft, hard| 1.3 * soft < *hard), "{by_hardness:?}");
    let by_speed = [0.02, 0.2, 2.0].map(|speed| brightness(3e7, speed));
    assert!(by_speed.is_sorted_by(|slow, fast| 1.1 * slow < *fast), "{by_speed:?}");
}

#[test]
fn strength_follows_its_ramp_and_stops_at_the_speed_limit() {
    let mut body = ringing(&[[200.0, -40.0, 50.0]]);
    body.surface.strength = [[0.0, 0.0], [1.0, 0.5], [5.0, 1.5]].into();
    let strength = |speed| level(&struck(&body, speed, 0.1)) - level(&struck(&body, 1.0, 0.1));
    assert_near(strength(0.5), -6.02, 0.05);
    assert_near(strength(3.0), 6.02, 0.05);

    let mut bodies = Bodies::new();
    [anvil(), body.clone()].into_iter().for_each(|body| _ = bodies.add(body).unwrap());
    bodies.limit(10.0, 3.0).unwrap();
    let wild = Rig::start(&bodies, 2).strike(Impact::new([A, B], f32::INFINITY), 0.1);
    assert_eq!(wild[1], struck(&body, 3.0, 0.1));
}

#[test]
fn an_impact_grazes_for_twice_the_depth_over_its_speed() {
    let mut body = textured(bare(Generator::Bumps(Bumps { per_metre: 1e5, ..Bumps::default() })));
    body.surface.grazing = 0.03;
    // An even gain holds until the speed has died away, so let it fall with the speed.
    body.surface.textures[0].gain_by_speed = [[0.0, 0.0], [4.0, 0.1]].into();
    for speed in [0.5, 1.0, 2.0] {
        let (signal, end) = (struck(&body, speed, 0.3), 0.06 / speed);
        let steady = level(during(&signal, 0.0, 0.5 * end));
        assert_near(level(during(&signal, 0.7 * end, end)), steady, 2.5);
        assert!(level(during(&signal, end + 0.02, end + 0.03)) < steady - 12.0);
    }
}

#[test]
fn a_vibrating_surface_hits_back_until_the_gap_outgrows_it() {
    let mut body = ringing(&[[300.0, -20.0, 500.0]]);
    body.surface.chatter = 0.1;
    // The beater's clicks count the pulses.
    let clicks = |body: &Body| {
        let signals = Rig::of(&[&clicker(0.2, 1e8), body]).strike(Impact::new([A, B], 1.0), 0.2);
        let starts = signals[0].windows(2).filter(|pair| pair[0] == 0.0 && pair[1] != 0.0);
        (starts.count(), length(&signals[0]) / RATE as f32)
    };
    let (count, seconds) = clicks(&body);
    // The gap opens at 0.5 m/s, and all the pulses together swing it by 0.1 × 0.1 / (1 - 0.55) m.
    assert!(count >= 3 && seconds < 0.045, "{count} more in {seconds} s");
    body.surface.chatter = 0.0;
    assert_eq!(clicks(&body).0, 0);
}

#[test]
fn a_recorded_hit_is_chosen_by_speed_and_dulled_by_a_soft_beater() {
    let tone = |hz: f32, speed| {
        let audio: Vec<f32> =
            (0..3200).map(|at| 0.1 * (TAU * hz * at as f32 / 32e3).sin()).collect();
        Sample::new(audio, 32_000, speed)
    };
    let mut body = anvil();
    body.surface.hits = vec![tone(500.0, 0.2), tone(3000.0, 2.0)];
    assert_near(pitch(&struck(&body, 0.25, 0.2)), 500.0, 1.0);
    let hard = struck(&body, 2.0, 0.2);
    assert_near(pitch(&hard), 3000.0, 1.0);
    assert_near(level(during(&hard, 0.0, 0.1)), -23.0, 0.3);
    // A pulse of 2.7 ms puts a first-order corner at 366 Hz, which takes 18.4 dB off at 3 kHz.
    let soft = struck_by(&clicker(0.2, 1e5), &body, 2.0, 0.2);
    assert_near(level(&hard) - level(&soft), 18.4, 0.5);
}
