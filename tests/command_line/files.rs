//! Text files as editors save them, and what a preset from a stranger cannot do.

use serde_json::{Value, json};

use crate::workspace::{PRESET, Workspace};

const BRIEF: &str = "--seconds 0.2 --rate 16000";

fn utf16(text: &str) -> Vec<u8> {
    let text = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    text.encode_utf16().flat_map(u16::to_le_bytes).collect()
}

#[test]
fn a_preset_in_capitals_and_utf16_plays_the_same() {
    let workspace = Workspace::new();
    // Of the long strings, those with no space are recorded grains, in which case has a meaning.
    let shout = |(index, part): (usize, &str)| match index % 2 {
        1 if part.len() < 40 => part.to_uppercase(),
        _ => part.to_owned(),
    };
    let shouted = PRESET.split('"').enumerate().map(shout).collect::<Vec<_>>().join("\"");
    let shouted = shouted.replacen('{', r#"{"$schema": "absent/preset.schema.json","#, 1);
    workspace.write("ÉTÉ.JSON", utf16(&shouted));
    let [plain, other] = ["preset.json", "ÉTÉ.JSON"].map(|it| format!("{it} {BRIEF}"));
    assert!(workspace.render(&plain) == workspace.render(&other));
}

#[test]
fn a_slip_of_syntax_is_named_with_its_line() {
    let workspace = Workspace::new();
    for (line, cause) in [
        ("// wetter", "no comments"),
        ("“name”: “rain”", "straight"),
        (r#""controls": {"master_gain": -3,5}"#, "decimal point"),
        (r#""Name": "a", "name": "b""#, "duplicate field `name`"),
    ] {
        workspace.write("slip.json", format!("{{\"version\": 1,\n{line}, \"layers\": []}}"));
        let message = workspace.refusal("render slip.json -o out.wav");
        assert!(message.contains("line 2") && message.contains(cause), "{message}");
    }
}

#[test]
fn a_world_from_windows_finds_its_mesh_and_never_waits_on_a_device() {
    let workspace = Workspace::new();
    std::fs::create_dir(workspace.path("art")).unwrap();
    workspace
        .write("art/Roof.OBJ", b"# cr\xE9\xE9\r\nv 0 0 2\r\nv 1 0 2\r\nv 0 1 2\r\nf 1 2 3\r\n");
    let load = |file: &str| {
        let bounds = json!({"min": [0, 0, 0], "max": [3, 3, 3]});
        let meshes = json!([{"file": file, "material": "Wood"}]);
        let world = json!({"$schema": "", "Version": 1, "bounds": bounds, "meshes": meshes});
        workspace.write("world.json", utf16(&world.to_string()));
        squall::io::load_world(&workspace.path("world.json"))
    };
    load("art\\Roof.OBJ").unwrap();
    #[cfg(unix)]
    assert!(load("/dev/null").unwrap_err().to_string().contains("not a plain file"));
}

#[test]
fn what_is_beyond_a_limit_is_refused_on_one_short_line() {
    let workspace = Workspace::new();
    let preset = |layers: Value| json!({"version": 1, "layers": layers}).to_string();
    let rain = |controls: Value| json!({"sound": "rain", "controls": controls});
    for (text, cause) in [
        (preset(json!(vec![rain(json!({})); 257])), "needs 0 to 256"),
        (preset(json!(vec![0; 100_000])), "over 16384 entries"),
        (preset(json!([rain(json!({"rate_water": 20_001}))])), "outside 0 to 20000"),
        (preset(json!([rain(json!({"gain": "x".repeat(1 << 20)}))])), "needs a number"),
        (preset(json!([rain(json!({"anchor": "x".repeat(1 << 20)}))])), "is not one of horizon"),
        ("[".repeat(1 << 20), "nested more than 32 deep"),
    ] {
        workspace.write("big.json", text);
        let message = workspace.refusal("render big.json -o out.wav");
        assert!(message.contains(cause) && message.len() < 2100, "{message:.200}");
    }
    workspace.write("wide.csv", format!("time,rain_gain\n0,0{}", ",".repeat(1 << 16)));
    let message = workspace.refusal("render rain -o out.wav --automation wide.csv");
    assert!(message.contains("line 2: is longer than 65536 bytes"), "{message}");

    let huge = std::fs::File::create(workspace.path("huge")).unwrap();
    huge.set_len(513 << 20).unwrap();
    for (arguments, megabytes) in [
        ("./huge", 32),
        ("rain --automation huge", 32),
        ("rain --midi huge", 32),
        ("rain --speakers huge", 32),
        ("rain --field huge", 128),
        ("rain --layout binaural --hrtf huge", 512),
    ] {
        let message = workspace.refusal(&format!("render {arguments} -o out.wav"));
        assert!(message.contains(&format!("the {megabytes} MB limit")), "{message}");
    }
}

#[test]
fn a_preset_has_no_key_for_a_port_or_a_file() {
    let workspace = Workspace::new();
    for key in ["osc", "hrtf_file", "speaker_file", "field_file", "world_file"] {
        for place in ["", "/controls", "/layers/0", "/layers/0/timbre"] {
            let mut preset: Value = serde_json::from_str(PRESET).unwrap();
            preset.pointer_mut(place).unwrap()[key] = json!(1);
            let refusal = squall::Preset::from_json(&preset.to_string()).unwrap_err().to_string();
            assert!(refusal.contains("unknown") && refusal.contains(key), "{refusal}");
        }
    }
    let borrower = json!({"version": 1, "layers": [{"sound": "rain", "preset": "preset.json"}]});
    workspace.write("shared.json", borrower.to_string());
    assert!(workspace.refusal("render shared.json -o out.wav").contains("unknown preset"));
}

#[test]
fn a_preset_cannot_pass_full_scale_or_choose_where_a_stem_goes() {
    let workspace = Workspace::new();
    std::fs::create_dir(workspace.path("stems")).unwrap();
    let layer = |name| {
        let controls = json!({"intensity": 1, "gain": 24, "gain_background": 24, "reverb": 1});
        let timbre = json!({"bed": {"levels": [24]}});
        json!({"sound": "rain", "name": name, "controls": controls, "timbre": timbre})
    };
    let layers = ["/../../up", "..\\back", &"long".repeat(100)].map(layer);
    let preset = json!({"version": 1, "controls": {"master_gain": 24}, "layers": layers});
    workspace.write("shared.json", preset.to_string());
    workspace.output(&format!("render shared.json -o stems/mix.wav --stems {BRIEF}"));

    let count = |folder| std::fs::read_dir(workspace.path(folder)).unwrap().count();
    assert_eq!([count(""), count("stems")], [3, 4]);
    for name in ["mix", "mix_up", "mix_back"] {
        let samples = workspace.samples(&format!("stems/{name}.wav"));
        let peak = samples.iter().fold(0.0, |peak: f32, it| peak.max(it.abs()));
        assert!((0.1..1.0).contains(&peak), "{name} peaks at {peak}");
    }
}
