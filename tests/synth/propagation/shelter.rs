//! The designer's controls: distance, air and the shelter.

use squall::propagation::{Air, Material};
use squall::{Param, Preset};

use super::{assert_effect, broadband};
use crate::audio::Audio;
use crate::clicks::{SMOOTH, rumble, sharpest_bend_of};
use crate::contact::bell;
use crate::rig::Rig;
use crate::timbres::bed;

fn play(preset: &Preset, settings: &[(&str, &str)]) -> Audio {
    let mut rig = Rig::mono(preset);
    for (id, text) in settings {
        rig.choose(id, text);
    }
    rig.play(2.0)
}

#[test]
fn distance_applies_the_law_and_the_air_to_beds_impacts_and_contacts() {
    for (index, (sound, preset)) in broadband().into_iter().enumerate() {
        let (plain, [distance, falloff]) =
            (play(&preset, &[]), ["distance", "falloff"].map(|it| format!("{sound}_{it}")));
        for (law, gain) in [("inverse", 1.0 / 60.0), ("square", 1.0 / 3600.0), ("none", 1.0)] {
            let far = play(
                &preset,
                &[
                    (&distance, "60"),
                    (&falloff, law),
                    ("air_humidity", "20 %"),
                    ("air_temperature", "30 °C"),
                ],
            );
            assert_effect(&far, &plain, Air::new(30.0, 20.0).effect(60.0) * gain, index != 1);
        }
        play(&preset, &[(&falloff, "square"), ("air_humidity", "10")]).assert_same(&plain);
    }
}

#[test]
fn the_law_goes_by_where_the_listener_is_if_the_source_stays_put() {
    let noise = bed(&[-60.0, -50.0]);
    for (law, gain) in [("inverse", 1.0 / 40.0), ("square", 1.0 / 1600.0), ("none", 1.0)] {
        let placed = [
            ("rain_anchor", "world"),
            ("rain_width", "0"),
            ("rain_distance", "4"),
            ("rain_falloff", law),
            ("listener_x", "-36"),
        ];
        assert_effect(
            &play(&noise, &placed),
            &play(&noise, &[]),
            Air::default().effect(40.0) * gain,
            true,
        );
    }
}

#[test]
fn a_shelter_lets_through_what_its_wall_does_until_it_opens() {
    for (index, (sound, preset)) in broadband().into_iter().enumerate() {
        let plain = play(&preset, &[]);
        let behind = |id: &str, value: &str| {
            play(
                &preset,
                &[("shelter_material", "glass"), ("shelter_thickness", "6 mm"), (id, value)],
            )
        };
        let pane = Material::named("glass").unwrap().transmission(0.006);
        assert_effect(&behind("shelter_opening", "0"), &plain, pane, index != 1);
        assert_effect(
            &behind("shelter_makeup", "1"),
            &plain,
            pane * pane.at(500.0).recip(),
            index != 1,
        );
        let levels =
            ["0", "0.25", "0.5", "0.75", "1"].map(|it| behind("shelter_opening", it).level_db());
        assert!(levels.windows(2).all(|pair| pair[1] > pair[0] + 1.0), "{levels:?}");
        assert!((levels[4] - plain.level_db()).abs() < 0.01);
        behind(&format!("{sound}_shelter"), "0").assert_same(&plain);
    }
}

#[test]
fn a_preset_stores_its_shelter() {
    let mut sheltered = Preset::factory("rain").unwrap();
    let material = Param::find("shelter_material").unwrap();
    sheltered.set(material, material.parse("brick").unwrap());
    sheltered.set(Param::find("shelter_thickness").unwrap(), 220.0);
    let reread = Preset::from_json(&sheltered.to_json()).unwrap();
    assert!(
        play(&reread, &[]).level_db()
            < play(&Preset::factory("rain").unwrap(), &[]).level_db() - 30.0
    );
}

#[test]
fn no_control_of_the_shelter_or_the_air_clicks() {
    for (sound, preset) in [("rain", rumble(-50.0)), ("impact", bell(200))] {
        for param in
            Param::all().filter(|it| it.id().starts_with("shelter_") || it.id().starts_with("air_"))
        {
            let mut rig = Rig::stereo(&preset);
            rig.choose("shelter_material", "glass").set(&format!("{sound}_distance"), 20.0);
            let bend = sharpest_bend_of(rig, |rig, up| {
                rig.synth.set(param, if up { param.max() } else { param.min() })
            });
            assert!(bend < SMOOTH, "{param:?} bends {sound} by {bend}");
        }
    }
}
