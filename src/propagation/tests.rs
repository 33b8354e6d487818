//! Materials, air and the equalizer, against the figures of Miga and Ziółko.

use super::*;
use crate::dsp::measure::transform;

fn db(amplitude: f32) -> f32 {
    20.0 * amplitude.log10()
}

#[test]
fn the_air_has_the_coefficients_of_both_tables() {
    let tables = [0.000_005, 0.000_09, 0.000_25, 0.0008, 0.0025, 0.007, 0.02, 0.087_f32];
    let air = Air::new(20.0, 50.0);
    assert_eq!(
        (air, air.effect(1.0), air.effect(0.3)),
        (Air::default(), Effect::CLEAR, Effect::CLEAR)
    );
    assert_eq!(air.loss, tables);
    for ((m, hz), amplitude) in tables.into_iter().zip(Effect::CENTRES).zip(air.effect(101.0).0) {
        assert!((amplitude / (-100.0 * m).exp().sqrt() - 1.0).abs() < 1e-5, "{hz} Hz");
    }
}

#[test]
fn humidity_and_temperature_change_the_air() {
    let against_room = |celsius, humidity, hz| {
        let band = Effect::CENTRES.iter().position(|&centre| centre == hz).unwrap();
        Air::new(celsius, humidity).loss[band] / Air::default().loss[band]
    };
    // Equation 10 has the absorption inversely as the humidity, which holds at these frequencies.
    for (humidity, hz) in [(25.0, 4000.0), (35.0, 4000.0), (70.0, 8000.0), (100.0, 8000.0)] {
        assert!(
            (against_room(20.0, humidity, hz) * humidity / 50.0 - 1.0).abs() < 0.15,
            "{humidity} %"
        );
    }
    // ISO 9613-2 tabulates 32.8, 22.9 and 23.1 dB/km at 4 kHz and 70 %, for 10, 20 and 30 °C.
    for (celsius, db_per_km) in [(10.0, 32.8), (30.0, 23.1)] {
        let ratio = against_room(celsius, 70.0, 4000.0) / against_room(20.0, 70.0, 4000.0);
        assert!((ratio * 22.9 / db_per_km - 1.0).abs() < 0.02, "{celsius} °C");
    }
    assert!((Air::new(0.0, 50.0).speed() - 331.3).abs() < 0.1);
    assert_eq!(Air::new(f32::NAN, f32::NAN), Air::default());
}

#[test]
fn the_reduction_index_follows_the_template() {
    let (glass, pane) = (Material::named("glass").unwrap(), 0.004);
    let critical = glass.critical_hz(pane);
    let plateau = glass.reduction_db(pane, 0.3 * critical);
    assert!((critical - 3062.0).abs() < 1.0 && (plateau - 31.2).abs() < 0.05);
    let damped = 25.0 + 10.0 * 0.002_f32.log10();
    let template = [
        (0.075, -12.0),
        (0.15, -6.0),
        (0.6, 3.0),
        (1.0, -5.0),
        (2.0, damped),
        (8.0, damped + 15.0),
    ];
    for (ratio, over) in template {
        assert!(
            (glass.reduction_db(pane, ratio * critical) - plateau - over).abs() < 0.01,
            "{ratio}"
        );
    }
    // The dip is shallower where the critical frequency is low, and the plateau stays.
    for (hz, dip) in [(180.0, 4.0), (140.0, 3.0), (110.0, 2.0)] {
        assert!(
            (glass.reduction_db(pane * critical / hz, hz) - plateau + dip).abs() < 0.01,
            "{hz} Hz"
        );
    }
    assert!((db(glass.transmission(pane).0[1]) + glass.reduction_db(pane, 250.0)).abs() < 0.01);
}

#[test]
fn absorption_is_extrapolated_in_a_line_within_0_and_1() {
    let absorption = |known: &[f32]| {
        Material::new(known, 500.0, 1.0, 0.01, 0.01)
            .unwrap()
            .reflection()
            .powers()
            .map(|it| (100.0 - 100.0 * it).round())
    };
    assert_eq!(absorption(&[0.1, 0.2, 0.3, 0.4, 0.6, 0.75])[5..], [75.0, 90.0, 100.0]);
    assert_eq!(absorption(&[0.5, 0.4, 0.3, 0.2, 0.1, 0.04])[5..], [4.0, 0.0, 0.0]);
    assert_eq!(absorption(&[0.3]), [30.0; 8]);
}

#[test]
fn every_built_in_material_is_one_that_a_file_could_hold() {
    assert!(Material::names().count() >= 20);
    for name in Material::names() {
        let it = Material::named(name).unwrap();
        assert_eq!(
            Material::new(&it.absorption, it.density, it.stiffness, it.loss, it.thickness),
            Ok(it)
        );
        assert!(
            it.transmission(it.thickness).0.iter().all(|gain| (0.0..=1.0).contains(gain)),
            "{name}"
        );
    }
}

#[test]
fn no_number_takes_an_effect_out_of_its_range() {
    let (loudest, brick) = (Effect::new([f32::INFINITY; 8]), Material::named("brick").unwrap());
    assert_eq!(loudest * loudest, loudest);
    for metres in [f32::NAN, f32::NEG_INFINITY, 0.0] {
        assert_eq!([brick.transmission(metres), Air::default().effect(metres)], [Effect::CLEAR; 2]);
    }
    let endless = [brick.transmission(f32::INFINITY), Air::default().effect(f32::INFINITY)];
    assert_eq!(endless, [Effect::SILENT; 2]);
    assert_eq!([f32::NAN, -1.0, f32::INFINITY].map(|hz| loudest.at(hz)), [1000.0; 3]);
}

/// Beyond 80 m, the air falls faster in the top octave than the shelves can.
#[test]
fn the_equalizer_meets_an_effect_at_each_centre() {
    let walls = Material::names()
        .map(|it| Material::named(it).unwrap())
        .map(|it| it.transmission(it.thickness));
    for effect in walls.chain([30.0, 70.0].map(|metres| Air::default().effect(metres))) {
        for rate in [44_100, 96_000] {
            let (mut equalizer, mut samples) =
                (Equalizer::new(rate), vec![0.0; rate as usize / 25]);
            samples[0] = 1.0;
            equalizer.reset(&effect);
            equalizer.process(&mut samples, &effect);
            let bins = transform(&samples, samples.len());
            for (hz, wanted) in Effect::CENTRES.into_iter().zip(effect.0) {
                let error = db(bins[hz as usize / 25].norm() / wanted);
                assert!(error.abs() < 1.0, "{error} dB at {hz} Hz for {effect:?}");
            }
        }
    }
}
