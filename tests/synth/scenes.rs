//! The factory's scenes.

use squall::Preset;

use crate::factory::loudness;
use crate::rig::Rig;

#[test]
fn scenes_are_credited_and_matched_in_loudness_and_each_macro_does_something() {
    let presets = Preset::factory_names().map(|name| Preset::factory(name).unwrap());
    let scenes: Vec<Preset> = presets.filter(|preset| preset.macros().count() > 0).collect();
    assert!(scenes.len() > 10);
    for preset in scenes {
        let name = preset.name();
        assert!(preset.tags().contains(&"scene".into()), "{name}");
        assert!(preset.credits().iter().any(|credit| credit.contains("http")), "{name}");
        let (lufs, peak) = loudness(&Rig::stereo(&preset).set("weather_amount", 0.0).play(60.0));
        assert!((lufs + 32.0).abs() < 1.0 && peak < 0.89, "{name} plays at {lufs} LUFS");

        let plain = Rig::stereo(&preset).play(1.0);
        for (param, title) in preset.macros() {
            let moved = Rig::stereo(&preset).set(param.id(), 1.0).play(1.0);
            assert!(moved.first_difference(&plain).is_some(), "{title} does nothing in {name}");
        }
    }
}

/// Figure 3 of Verron et al. (2009).
#[test]
fn the_stream_the_shower_and_the_drops_of_rainy_weather_all_rise_with_its_intensity() {
    let text = Preset::factory("rainy-weather").unwrap().to_json();
    for layer in 0..3 {
        let mut file: serde_json::Value = serde_json::from_str(&text).unwrap();
        file["layers"][layer]["solo"] = true.into();
        let preset = Preset::from_json(&file.to_string()).unwrap();
        let play = |intensity| Rig::mono(&preset).set("macro_1", intensity).play(10.0);
        let [low, middle, high] = [0.1, 0.5, 1.0].map(|it| play(it).level_db());
        assert!(low + 2.0 < middle && middle + 2.0 < high, "{layer}: {low}, {middle}, {high}");
    }
}
