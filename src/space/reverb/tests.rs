//! The reverb's decay, level and decorrelation, from its impulse response.

use super::*;
use crate::dsp::measure::{band, correlation, db, energy};

const ROOM: Room = Room { size: 0.6, decay: 1.5, damping: 0.0 };

/// Every output for `seconds`. `feed` writes each hop's send, given the index of its first sample.
fn play(
    room: Room,
    rate: u32,
    seconds: f32,
    mut feed: impl FnMut(&mut Reverb, usize, &mut [f32]),
) -> Vec<Vec<f32>> {
    let hop = (rate as usize / 750).next_multiple_of(line::STEP);
    let mut reverb = Reverb::new(room, rate, hop, Level::new());
    let mut outputs = vec![Vec::new(); LINES];
    for start in (0..(seconds * rate as f32) as usize).step_by(hop) {
        let mut send = vec![0.0; hop];
        feed(&mut reverb, start, &mut send);
        let wet = reverb.process(&send, LINES).map_or(vec![0.0; LINES * hop], |wet| wet.to_vec());
        outputs.iter_mut().zip(wet.chunks(hop)).for_each(|(output, wet)| output.extend(wet));
    }
    outputs
}

fn response(room: Room, rate: u32) -> Vec<Vec<f32>> {
    play(room, rate, 1.1 * room.decay, |_, start, send| send[0] = f32::from(start == 0))
}

/// T30 of ISO 3382 between two frequencies, over the first four outputs.
fn decay_seconds(outputs: &[Vec<f32>], rate: u32, hz: [f32; 2]) -> f32 {
    let bands: Vec<_> = outputs[..4].iter().map(|output| band(output, rate, hz)).collect();
    let powers: Vec<f64> = (0..bands[0].len())
        .map(|at| bands.iter().map(|band| f64::from(band[at]).powi(2)).sum())
        .collect();
    let whole: f64 = powers.iter().sum();
    let reaches = |level: f64| {
        let mut left = whole;
        powers.iter().take_while(|&power| db((left, left -= power).0 / whole) > level).count()
    };
    2.0 * (reaches(-35.0) - reaches(-5.0)) as f32 / rate as f32
}

#[test]
fn the_decay_is_within_a_tenth_of_its_setting() {
    for (rate, size, decay, damping) in [
        (48_000, 0.6, 1.5, 0.4),
        (48_000, 1.0, 0.2, 0.0),
        (48_000, 0.0, 0.5, 0.4),
        (16_000, 1.0, 20.0, 0.4),
        (44_100, 0.2, 4.0, 0.6),
        (88_200, 0.8, 1.0, 0.4),
    ] {
        let outputs = response(Room { size, decay, damping }, rate);
        let measured = decay_seconds(&outputs, rate, [350.0, 1400.0]);
        assert!((measured / decay - 1.0).abs() < 0.1, "{decay} s came out as {measured}");
    }
}

#[test]
fn damping_shortens_the_treble_alike_at_any_rate() {
    for rate in [44_100, 96_000] {
        for (damping, share) in [(0.0, 1.0), (0.5, 0.575), (1.0, 0.15)] {
            let outputs = response(Room { damping, ..ROOM }, rate);
            let measured = decay_seconds(&outputs, rate, [5500.0, 6500.0]) / ROOM.decay;
            assert!((measured / share - 1.0).abs() < 0.1, "{damping} at {rate}: {measured}");
        }
    }
}

#[test]
fn every_output_has_the_energy_of_the_send_and_is_unlike_the_others() {
    for (size, decay) in [(0.0, 0.3), (0.6, 1.5), (1.0, 0.4), (0.3, 5.0)] {
        let outputs = response(Room { size, decay, damping: 0.0 }, 48_000);
        for (index, output) in outputs.iter().enumerate() {
            assert!(db(energy(output)).abs() < 1.0, "output {index}: {}", db(energy(output)));
            for other in &outputs[..index] {
                assert!(correlation(output, other).abs() < 0.2, "output {index} at {decay} s");
            }
        }
    }
}

#[test]
fn a_primed_tail_starts_at_its_steady_level() {
    let mut random = Random::new(1);
    let outputs = play(Room { decay: 6.0, ..ROOM }, 48_000, 0.3, |reverb, start, send| {
        if start == 0 {
            for _ in 0..16 {
                send.fill_with(|| random.bell());
                reverb.overhear(send);
            }
            (0..Reverb::PRIMING_HOPS).for_each(|hop| reverb.prime(hop, Random::new(hop as u64)));
        }
        send.fill_with(|| random.bell());
    });
    for stretch in outputs[0][256..].chunks_exact(2400) {
        assert!(db(energy(stretch) / 2400.0).abs() < 1.0);
    }
}

#[test]
fn a_change_of_room_makes_no_click() {
    let outputs = play(ROOM, 48_000, 2.0, |reverb, start, send| {
        if start % 12_800 == 0 {
            let size = (start / 12_800 % 2) as f32;
            reverb.set(Room { size, decay: 0.5 + 4.0 * size, damping: size });
        }
        for (index, sample) in (start..).zip(send) {
            let swell = (index as f32 / 4800.0).min(1.0);
            *sample = swell * (std::f32::consts::TAU * (index % 240) as f32 / 240.0).sin();
        }
    });
    let treble = band(&outputs[0], 48_000, [2000.0, 20_000.0]);
    let peak = treble[4800..91_200].iter().fold(0.0_f32, |peak, x| peak.max(x.abs()));
    assert!(peak < 0.003, "{peak}");
}

#[test]
fn it_rests_once_the_tail_has_died_and_survives_a_bad_sample() {
    let mut reverb = Reverb::new(Room { decay: 0.2, ..ROOM }, 48_000, 64, Level::new());
    assert!(reverb.process(&[0.0; 64], 2).is_none());
    reverb.process(&[1.0; 64], 2);
    reverb.process(&[f32::NAN; 64], 2);
    let mut hops = 0;
    while let Some(wet) = reverb.process(&[0.0; 64], 2) {
        assert!(wet.iter().all(|sample| sample.abs() < if hops < 290 { 4.0 } else { 1e-5 }));
        hops += 1;
    }
    // Twice the decay time is 300 hops.
    assert!((295..=305).contains(&hops), "{hops}");
}
