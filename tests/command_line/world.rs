//! `squall render --world`.

use crate::workspace::{Workspace, level_db};

const CABIN: &str = include_str!("../../examples/worlds/cabin.json");

#[test]
fn the_listener_walks_out_of_the_cabin_whatever_the_block_size() {
    let workspace = Workspace::new();
    workspace.write("cabin.json", CABIN.replace("\"fire\"", "\"rolling\""));
    let command =
        "rain --world cabin.json --layout mono --set rolling_intensity=0.5 --set rolling_gain=-50";
    let walk = workspace.render(command);
    assert_eq!(walk.len(), 480_000);
    assert!(level_db(&walk[432_000..]) > level_db(&walk[..96_000]) + 10.0);
    assert!(workspace.render(&format!("{command} --block 37 --seconds 3")) == walk[..144_000]);
    let outside = workspace.render(&format!("{command} --set listener_x=8 --seconds 2"));
    assert!(level_db(&outside) > level_db(&walk[..96_000]) + 10.0);
}

#[test]
fn a_mistake_in_a_world_and_a_source_that_nothing_plays_are_named() {
    let workspace = Workspace::new();
    let mesh = r#""meshes": [{"file": "gone.obj", "material": "wood"}], "sources""#;
    for (right, wrong, succeeds, words) in [
        (
            "\"glass\"",
            "\"glas\"",
            false,
            "a.json: walls[1] `left`: openings[0] `window`: unknown material `glas`",
        ),
        ("\"sources\"", mesh, false, "meshes[0]: gone.obj: "),
        (
            "\"fire\"",
            "\"kettle\"",
            true,
            "warning: a.json: the world's source `kettle` is not played",
        ),
        ("", "", true, "the source `fire` is silent, because fire_intensity is 0"),
    ] {
        workspace.write("a.json", CABIN.replace(right, wrong));
        let output = workspace.run("render rain --world a.json --seconds 0.1 -o out.wav");
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success() == succeeds && message.contains(words), "{message}");
    }
}
