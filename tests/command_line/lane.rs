//! `squall analyze` with several recordings or presets.

use serde_json::Value;

use crate::recordings::{Sound, crack, render, write};
use crate::workspace::{Workspace, level_db};

fn anchors(workspace: &Workspace) -> Vec<f64> {
    let preset: Value =
        std::fs::read_to_string(workspace.path("out.json")).unwrap().parse().unwrap();
    let anchors = preset["layers"][0]["anchors"].as_array().unwrap();
    anchors.iter().map(|anchor| anchor["intensity"].as_f64().unwrap()).collect()
}

/// The level of the differences between samples, against that of the samples.
fn brightness_db(samples: &[f32]) -> f32 {
    level_db(&samples.windows(2).map(|pair| pair[1] - pair[0]).collect::<Vec<_>>())
        - level_db(samples)
}

#[test]
fn recordings_are_ordered_by_density_and_matched_and_the_level_rises_between_them() {
    let workspace = Workspace::new();
    // The light one is the louder, as after a library has normalized them.
    let light = Sound::noise(4, 1).scatter(20, crack).low_passed(1000.0).change(|_, x| 20.0 * x);
    let heavy = Sound::noise(4, 2);
    for (name, sound) in [("light.wav", &light), ("heavy.wav", &heavy)] {
        write(&workspace, &[&sound.samples]);
        std::fs::rename(workspace.path("in.wav"), workspace.path(name)).unwrap();
    }
    let report =
        workspace.output("analyze heavy.wav light.wav --as rain -o out.json --plot out.png");
    assert!(report.contains("light.wav at 0.25, heavy.wav at 0.8"), "{report}");
    assert_eq!(anchors(&workspace), [0.25, 0.8]);

    let takes = [0.1, 0.25, 0.4, 0.55, 0.7, 0.8, 1.0].map(|at| {
        render(&workspace, &format!("--layout mono --seconds 4 --set rain_intensity={at}"))
    });
    assert!(takes.windows(2).all(|pair| level_db(&pair[1]) > level_db(&pair[0])));
    assert!(takes[1..6].windows(2).all(|pair| brightness_db(&pair[1]) > brightness_db(&pair[0])));
    for (take, sound) in [(&takes[1], &light), (&takes[5], &heavy)] {
        assert!((brightness_db(take) - brightness_db(&sound.samples)).abs() < 1.5);
    }
    assert!((level_db(&takes[5]) - level_db(&heavy.samples)).abs() < 1.0);
}

#[test]
fn presets_are_placed_where_they_are_asked_for_and_keep_their_credits() {
    let workspace = Workspace::new();
    workspace.output("analyze gale wind-howling --at 0.7,0.3 -o out.json");
    assert_eq!(anchors(&workspace), [0.3, 0.7]);
    assert!(std::fs::read_to_string(workspace.path("out.json")).unwrap().contains("felix.blume"));
}

#[test]
fn a_lane_that_cannot_be_made_is_refused_before_any_work() {
    let workspace = Workspace::new();
    for (arguments, cause) in [
        ("rain hail --at 0.5", "2 recordings need 2 intensities, not 1"),
        ("rain hail --at 0.5,0.5", "must be 0.02 apart"),
        ("rain hail --at 0.5,-1", "at: -1 is outside 0 to 1"),
        ("rain --at 0.5", "needs two or more"),
        ("rain brook", "`brook` has no layer of rain"),
        ("rain missing.wav", "missing.wav"),
        ("anvil gong", "impact is a model"),
        ("a b c d e f g h i", "2 to 8"),
    ] {
        let message = workspace.refusal(&format!("analyze {arguments} -o out.json"));
        assert!(message.contains(cause) && !workspace.path("out.json").exists(), "{message}");
    }
    assert!(workspace.refusal("analyze rain preset.json -o preset.json").contains("preset.json"));
}
