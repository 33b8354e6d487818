//! Each entry on damaged copies of a good file, the same ones in every run.

use std::panic::catch_unwind;

use super::*;
use crate::dsp::Random;

macro_rules! fixture {
    ($name:literal) => {
        include_bytes!(concat!("../../tests/fixtures/", $name)).as_slice()
    };
}

fn damage(entry: fn(&[u8]) -> Result<(), Error>, good: &[u8], cases: usize) {
    entry(good).unwrap();
    let is_refused = |&case: &usize| {
        let (mut bytes, mut random) = (good.to_vec(), Random::new(case as u64));
        (0..=case % 3).for_each(|_| mutate(&mut bytes, random.bits()));
        let outcome = catch_unwind(|| entry(&bytes));
        outcome.unwrap_or_else(|_| panic!("case {case}: {}", bytes.escape_ascii())).is_err()
    };
    let refused = (0..cases).filter(is_refused).count();
    // Damage that is always refused, or never, would test little.
    assert!((cases / 20..cases - cases / 20).contains(&refused), "{refused} of {cases} refused");
}

#[test]
fn damaged_presets() {
    damage(preset, fixture!("preset-v1.json"), 200);
}

#[test]
fn damaged_states() {
    damage(state, fixture!("state-v1.json"), 300);
}

#[test]
fn damaged_fields() {
    damage(field, fixture!("field-body.bin"), 300);
    let file = fixture!("field-v1.field");
    field(file).unwrap();
    for seed in 0..500 {
        let mut bytes = file.to_vec();
        mutate(&mut bytes, seed);
        assert!(bytes == file || Field::from_bytes(&bytes).is_err(), "seed {seed}");
    }
}

#[test]
fn damaged_worlds() {
    let parts = [fixture!("world-v1.json"), fixture!("materials-v1.json"), fixture!("canopy.obj")];
    damage(world, &parts.join(&(FORM_FEED as u8)), 300);
}

#[test]
fn damaged_automation() {
    damage(automation, fixture!("spreadsheet.csv"), 2000);
}

#[test]
fn damaged_osc_packets() {
    damage(osc, fixture!("bundle.osc"), 300);
}

#[test]
fn damaged_midi_files() {
    damage(midi, fixture!("notes.mid"), 300);
}
