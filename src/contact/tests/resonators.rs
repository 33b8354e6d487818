use std::f64::consts::TAU;

use super::*;

#[test]
fn the_bank_plays_the_sum_of_its_damped_sinusoids() {
    // A pair of vectors and part of a third.
    let modes: Vec<[f32; 3]> =
        (0..40).map(|at| [30.0 * 1.175_f32.powi(at), -40.0, 2000.0 / (1 + at) as f32]).collect();
    let signal = struck(&ringing(&modes), 1.0, 0.25);
    let error = signal.iter().enumerate().map(|(at, sample)| {
        let time = at as f64 / f64::from(RATE);
        let mode = |&[hz, _, ms]: &[f32; 3]| {
            0.01 * (-1000.0 * time / f64::from(ms)).exp() * (TAU * f64::from(hz) * time).sin()
        };
        sample - modes.iter().map(mode).sum::<f64>() as f32
    });
    assert!(level(&error.collect::<Vec<_>>()) < level(&signal) - 60.0);
}

#[test]
fn a_strike_at_a_node_spares_that_mode() {
    let bar = ringing(&[[400.0, -30.0, 80.0], [1600.0, -30.0, 80.0]]);
    let levels = |position| {
        let impact = Impact { positions: [0.0, position], ..Impact::new([A, B], 1.0) };
        let signal = Rig::of(&[&anvil(), &bar]).strike(impact, 0.4).remove(1);
        [[380.0, 420.0], [1520.0, 1680.0]].map(|hz| level_between(&signal, hz))
    };
    let (edge, middle) = (levels(0.0), levels(0.5));
    assert!(middle[0] < edge[0] - 30.0, "{middle:?} against {edge:?}");
    assert_near(middle[1], edge[1], 0.2);
}

#[test]
fn contact_shortens_ringing_by_the_product_of_the_surfaces_damping() {
    let bell = ringing(&[[1000.0, -20.0, 600.0]]);
    let felt = |damping| Body { surface: Surface { damping, ..anvil().surface }, ..anvil() };
    let mut rig = Rig::of(&[&felt(2.0), &bell, &felt(3.0)]);
    rig.feed.impact(Impact::new([A, B], 1.0));
    let signal = &rig.play(1.0, |feed, time| match time {
        ..0.25 => {}
        ..0.5 => feed.touch(Contact::rolling([A, B], 1.0, 0.0)),
        ..0.75 => [A, C].into_iter().for_each(|it| feed.touch(Contact::rolling([B, it], 1.0, 0.0))),
        _ => [A, C].into_iter().for_each(|it| feed.release([it, B])),
    })[1];
    for (from, expected) in [(0.02, 600.0), (0.27, 300.0), (0.52, 100.0), (0.77, 600.0)] {
        assert_near(decay_ms(signal, [from, from + 0.15]), expected, 0.02 * expected);
    }
}

#[test]
fn a_diffuse_band_has_its_level_and_decay_and_answers_only_its_own_frequencies() {
    let with_levels = |levels| {
        let diffuse = Some(Diffuse::new(levels, [400.0; 16]));
        Body { resonator: Resonator { diffuse, ..Resonator::default() }, ..anvil() }
    };
    let one = with_levels(std::array::from_fn(|band| if band == 12 { -30.0 } else { -200.0 }));
    let signal = struck(&one, 1.0, 0.6);
    // 50 ms of a band 2 kHz wide is measured to 0.43 dB, and it falls by 0.54 dB meanwhile.
    assert_near(level(during(&signal, 0.0, 0.05)), -30.5, 1.5);
    assert_near(decay_ms(&signal, [0.0, 0.5]), 400.0, 60.0);
    assert_near(centroid(&signal), 5120.0, 500.0);

    // A pulse of 1 ms has next to nothing above 3 kHz.
    let all = with_levels([-40.0; 16]);
    let soft = Body { surface: Surface { stiffness: 1e6, ..Surface::default() }, ..anvil() };
    let [hard, soft] = [&anvil(), &soft].map(|beater| struck_by(beater, &all, 1.0, 0.6));
    let loss = |hz| level_between(&hard, hz) - level_between(&soft, hz);
    assert!(loss([100.0, 300.0]) < 1.5 && loss([5e3, 1e4]) > 30.0);
}

fn gong(nonlinearity: f32, glide: f32) -> Body {
    let mode = |at: i32| [110.0 + 23.0 * (at as f32).powf(1.3), -42.0, 1500.0];
    let mut gong = ringing(&(0..96).map(mode).collect::<Vec<_>>());
    (gong.resonator.nonlinearity, gong.resonator.glide) = (nonlinearity, glide);
    gong
}

#[test]
fn a_gong_brightens_with_level_and_with_time() {
    // A linear spring, so that only the gong can change the colour.
    let surface = Surface { stiffness: 3e5, stiffening: 0.0, ..Surface::default() };
    let mallet = Body { surface, ..anvil() };
    let treble =
        |part: &[f32]| level_between(&tapered(part), [2500.0, 1e4]) - level(&tapered(part));
    let [soft, loud] = [0.03, 2.0].map(|speed| struck_by(&mallet, &gong(1.0, 0.0), speed, 0.6));
    assert!(treble(&loud) > treble(&soft) + 15.0, "{} against {}", treble(&loud), treble(&soft));
    assert!(treble(during(&loud, 0.3, 0.55)) > treble(during(&loud, 0.0, 0.05)) + 3.0);

    let [soft, loud] = [0.03, 2.0].map(|speed| struck_by(&mallet, &gong(0.0, 0.0), speed, 0.6));
    assert_near(centroid(&loud), centroid(&soft), 0.1);
}

#[test]
fn energy_lowers_the_pitch_of_low_modes_most_and_they_glide_back() {
    let mut gong = ringing(&[[300.0, -26.0, 700.0], [1200.0, -26.0, 700.0]]);
    gong.resonator.glide = 2.0;
    let signal = struck(&gong, 3.0, 3.0);
    let semitones = |hz: f32, from: f32| {
        let part = band(during(&signal, from, from + 0.1), RATE, [0.7 * hz, 1.3 * hz]);
        12.0 * (pitch(&part) / hz).log2()
    };
    // After 50 ms it has 9 × exp(-0.1 / 0.7) times the unit impact's energy: 0.886 of the way.
    assert_near(semitones(300.0, 0.0), -1.77, 0.05);
    assert_near(semitones(1200.0, 0.0), -0.886, 0.05);
    assert_near(semitones(300.0, 2.8), 0.0, 0.05);
}

#[test]
fn deformation_bends_a_ringing_body_without_a_click() {
    let mut rig = Rig::of(&[&anvil(), &ringing(&[[400.0, -20.0, 5000.0]])]);
    rig.feed.impact(Impact::new([A, B], 1.0));
    let signal = &rig.play(1.0, |feed, time| feed.deform(B, f32::from(time > 0.4)))[1];
    assert_near(pitch(during(signal, 0.0, 0.4)), 400.0, 1.0);
    // The lowest mode is the least pliant, and moves by half.
    assert_near(pitch(during(signal, 0.6, 0.95)), 400.0 * 2.0_f32.sqrt(), 1.0);
    let steepest = 0.1 * TAU as f32 * 566.0 / RATE as f32;
    assert!(signal.windows(2).all(|pair| (pair[1] - pair[0]).abs() <= steepest));
}

#[test]
fn a_body_buzzes_only_while_it_reaches_across_the_gap() {
    let mut tray = ringing(&[[150.0, -20.0, 300.0]]);
    tray.resonator.buzz = Some(Buzz::new(0.05, 8.0));
    let plain = struck(&ringing(&[[150.0, -20.0, 300.0]]), 1.0, 0.5);
    let buzz: Vec<f32> = struck(&tray, 1.0, 0.5).iter().zip(&plain).map(|(a, b)| a - b).collect();
    // The amplitude falls to the gap after 300 ln 2 = 208 ms.
    assert!(level(during(&buzz, 0.1, 0.18)) > -55.0 && level(during(&buzz, 0.22, 0.4)) < -150.0);
    assert!(centroid(&buzz) > 3.0 * 150.0);
}
