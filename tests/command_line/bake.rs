//! `squall bake` and `squall field`.

use std::fs;

use serde_json::Value;

use crate::workspace::Workspace;

pub const WORLD: &str = include_str!("../fixtures/river-hut.json");
/// That world, baked with `--cell 0.5`.
const FIELD: &[u8] = include_bytes!("../fixtures/field-v1.field");

fn workspace() -> Workspace {
    let workspace = Workspace::new();
    workspace.write("world.json", WORLD);
    workspace.write("old.field", FIELD);
    workspace
}

fn heard(workspace: &Workspace, file: &str, at: &str) -> Value {
    let printed = workspace.output(&format!("field {file} --at {at}"));
    serde_json::from_str::<Value>(&printed).unwrap()["sources"][0]["arrivals"].take()
}

#[test]
fn a_bake_writes_its_maps_and_a_field_like_the_stored_one() {
    let workspace = workspace();
    assert_eq!(workspace.output("bake world.json -o new.field --cell 0.5 --plot maps.png"), "");
    assert!(fs::read(workspace.path("maps.png")).unwrap().starts_with(b"\x89PNG"));
    let levels = ["18,7,1.6", "12,1,1.6", "-30,1,1.6"].map(|at| {
        let [old, new] = ["old.field", "new.field"].map(|file| heard(&workspace, file, at));
        assert_eq!(old["densities"].as_array().unwrap().len(), 12);
        assert!(old["direction"][0].as_f64().unwrap() > 0.1, "the river is along x: {old}");
        let [old_db, new_db] = [old, new].map(|heard| heard["power_db"].as_f64().unwrap());
        assert!((old_db - new_db).abs() < 1.0, "{old_db} and {new_db} dB at {at}");
        old_db
    });
    assert!(levels.is_sorted_by(|near, far| *near > far + 3.0), "{levels:?}");
}

#[test]
fn a_picture_on_standard_output_is_not_mixed_with_text() {
    let workspace = workspace();
    let text = workspace.output("field old.field --plot maps.png");
    let piped = workspace.run("field old.field --plot -");
    assert!(piped.stdout == fs::read(workspace.path("maps.png")).unwrap());
    assert_eq!(piped.stderr, text.as_bytes());
}

#[test]
fn mistakes_are_refused_on_one_line_and_change_no_file() {
    let workspace = workspace();
    workspace.write("cut.field", &FIELD[..FIELD.len() / 2]);
    let before = workspace.files();
    for (arguments, cause) in [
        ("field cut.field --at 1,1,1", "cut.field: the field is cut short"),
        ("field world.json", "world.json: not a field file"),
        ("field old.field --at 1,1", "needs three numbers"),
        ("field old.field --at 1,nan,1", "`nan` is not a number"),
        ("field old.field --plot old.field", "also an input"),
        ("bake world.json -o old.field --memory 5", "MB of memory, and 5 MB is available"),
        ("bake world.json -o old.field --cell 0.01", "2000 × 1400 × 400 voxels"),
        ("bake world.json -o old.field --cell -1", "cell: -1 is outside"),
        ("bake world.json -o old.field --plot old.field", "a file each"),
        ("bake world.json -o - --plot /dev/stdout", "a file each"),
        ("bake world.json -o world.json", "also an input"),
        ("bake old.field -o new.field", "old.field: not a text file"),
    ] {
        let output = workspace.run(arguments);
        let message = String::from_utf8(output.stderr).unwrap();
        assert!(!output.status.success() && message.lines().count() == 1, "{message}");
        assert!(message.contains(cause), "{arguments}: {message}");
    }
    assert!(workspace.files() == before);
}

#[test]
fn every_example_of_the_bake_is_heard_all_along_its_path() {
    let workspace = Workspace::new();
    for name in ["river-house", "rain-pool", "flock", "crowd"] {
        let path = format!("{}/examples/worlds/{name}.json", env!("CARGO_MANIFEST_DIR"));
        fs::copy(&path, workspace.path("world.json")).unwrap();
        workspace.output("bake world.json -o out.field --cell 1 --seconds 1");
        let world = squall::io::load_world(path.as_ref()).unwrap();
        let field = squall::io::load_field(&workspace.path("out.field")).unwrap();
        for second in 0..60 {
            let [x, y, z, ..] = world.listener_at(second.into()).unwrap();
            assert!(!field.arrivals(0, [x, y, z]).is_silent(), "{name} at {second} s");
        }
    }
}
