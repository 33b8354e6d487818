//! What a rendered file says of itself, its recipe, and sets of steps.

use std::fs;

use crate::workspace::{Workspace, level_db};

fn chunk(workspace: &Workspace, file: &str, id: &[u8; 4]) -> Option<Vec<u8>> {
    let bytes = fs::read(workspace.path(file)).unwrap();
    let mut rest = &bytes[12..];
    while let [a, b, c, d, ..] = *rest {
        let size = u32::from_le_bytes(rest[4..8].try_into().unwrap()) as usize;
        if [a, b, c, d] == *id {
            return Some(rest[8..][..size].to_vec());
        }
        rest = &rest[8 + size.next_multiple_of(2)..];
    }
    None
}

fn ixml(workspace: &Workspace, file: &str) -> String {
    String::from_utf8(chunk(workspace, file, b"iXML").unwrap()).unwrap()
}

#[test]
fn a_file_gives_its_category_channels_loudness_and_credits() {
    let workspace = Workspace::new();
    workspace.output("render rain-on-tent -o porch.wav --seconds 1 --layout 5.1 --lufs -30 --loop --ucs --designer A_B");
    let file = "RAINClth_porch_A B_Squall.wav";
    let text = ixml(&workspace, file);
    for part in [
        "<CATID>RAINClth<",
        "<CATEGORYFULL>RAIN-CLOTH<",
        "<FXNAME>Rain on Tent<",
        "<isLoop>true<",
        "<NAME>Lfe<",
        "freesound.org",
    ] {
        assert!(text.contains(part), "{part} is not in {text}");
    }
    let bext = chunk(&workspace, file, b"bext").unwrap();
    assert!(bext.starts_with(b"Rain on canvas") && bext[256..].starts_with(b"Squall\0"));
    assert_eq!([346, 412].map(|at| i16::from_le_bytes([bext[at], bext[at + 1]])), [2, -3000]);
    assert!(bext[602..].starts_with(b"A=PCM,F=48000,W=32"));
}

#[test]
fn a_users_text_cannot_break_the_chunks() {
    let workspace = Workspace::new();
    let description = format!("<b>&\\u0000{}", "é".repeat(300));
    workspace.write(
        "odd.json",
        format!(
            r#"{{"version": 1, "description": "{description}", "layers": [{{"sound": "drop"}}]}}"#
        ),
    );
    assert_eq!(workspace.render("odd.json --seconds 1 --layout mono").len(), 48_000);
    assert!(ixml(&workspace, "out.wav").contains("<DESCRIPTION>&lt;b&gt;&amp; éé"));
    let bext = chunk(&workspace, "out.wav", b"bext").unwrap();
    assert!(bext[..256].is_ascii() && bext[256..].starts_with(b"Squall"));
}

#[test]
fn a_file_renders_itself_again_and_longer_unless_its_recipe_was_left_out() {
    let workspace = Workspace::new();
    let bytes = |name: &str| fs::read(workspace.path(name)).unwrap();
    for options in [
        "--seed 7 --set fire_intensity=0.8 --layout quad --rate 44100",
        "--loop --bits 16 --lufs -28",
    ] {
        workspace.output(&format!("render fire -o first.wav --seconds 1.1 {options}"));
        workspace.output("render first.wav -o again.wav");
        assert!(bytes("first.wav") == bytes("again.wav"), "{options}");
    }
    workspace.output("render fire -o first.wav --seconds 1 --seed 3");
    let (first, longer) =
        (workspace.samples("first.wav"), workspace.render("first.wav --seconds 2"));
    assert!(longer.len() == 2 * first.len() && longer.starts_with(&first));
    assert!(workspace.render("first.wav --seed 4") != first);
    assert!(workspace.refusal("render first.wav -o first.wav").contains("first.wav"));

    workspace.output("render fire -o bare.wav --seconds 1 --seed 3 --no-recipe");
    assert!(
        workspace.samples("bare.wav") == first && chunk(&workspace, "bare.wav", b"sqal").is_none()
    );
    assert!(
        workspace
            .refusal("render bare.wav -o again.wav")
            .contains("bare.wav: holds no Squall preset")
    );
    workspace.write("cut.wav", &bytes("first.wav")[..20_000]);
    assert!(workspace.refusal("render cut.wav -o again.wav").contains("cut.wav: its recipe"));
}

#[test]
fn a_recipe_of_version_1_still_plays() {
    let workspace = Workspace::new();
    workspace.write("old.wav", include_bytes!("../fixtures/recipe-v1.wav"));
    let (stored, again) = (workspace.samples("old.wav"), workspace.render("old.wav"));
    let errors: Vec<f32> = stored.iter().zip(&again).map(|(a, b)| a - b).collect();
    assert!(stored.len() == again.len() && level_db(&errors) < level_db(&stored) - 60.0);
}

#[test]
fn a_recipe_warns_of_the_files_that_it_does_not_hold() {
    let workspace = Workspace::new();
    workspace.write("swell.csv", "time,rain_intensity\n0,0.2\n1,0.8\n");
    workspace.output("render rain -o first.wav --seconds 1 --automation swell.csv");
    let warning = String::from_utf8(workspace.run("render first.wav -o out.wav").stderr).unwrap();
    assert!(warning.contains("was made with swell.csv"), "{warning}");
    assert!(workspace.render("first.wav --automation swell.csv") == workspace.samples("first.wav"));
}

#[test]
fn steps_keep_their_levels_under_one_gain_and_each_renders_itself_again() {
    let workspace = Workspace::new();
    workspace.output("render rain -o set.wav --seconds 1 --steps 2 --lufs -20");
    let [low, high] = ["set_050.wav", "set_100.wav"].map(|name| workspace.samples(name));
    let plain = [0.5, 1.0].map(|at| {
        level_db(&workspace.render(&format!("rain --seconds 1 --set rain_intensity={at}")))
    });
    assert!((level_db(&high) - level_db(&low) - (plain[1] - plain[0])).abs() < 0.1);
    assert!(level_db(&high) > plain[1] + 1.0 && workspace.render("set_050.wav") == low);
}

#[cfg(target_os = "linux")]
#[test]
fn the_users_presets_are_found_by_name() {
    let workspace = Workspace::new();
    fs::create_dir_all(workspace.path("data/squall/presets")).unwrap();
    fs::copy(workspace.path("preset.json"), workspace.path("data/squall/presets/Porch.json"))
        .unwrap();
    let mut command = workspace.command("render Porch -o own.wav --seconds 1");
    assert!(command.env("XDG_DATA_HOME", workspace.path("data")).status().unwrap().success());
    assert!(workspace.samples("own.wav") == workspace.render("preset.json --seconds 1"));
}
