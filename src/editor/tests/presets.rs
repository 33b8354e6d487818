//! The browser and the user's folder.

use std::fs;

use egui::{Event, OutputCommand};

use super::rig::{Rig, bed, param, preset, restore};
use crate::Preset;
use crate::editor::presets::Folder;
use crate::io::load_preset;

fn save_as(rig: &mut Rig, name: &str) {
    rig.click("Save");
    rig.enter("Name", name);
    rig.settle();
}

fn browse(rig: &mut Rig) {
    rig.click("Presets");
    rig.settle();
}

#[test]
fn a_saved_preset_reloads_and_overwriting_and_deleting_ask_first() {
    let (mut rig, gain) = (Rig::new(&[bed("rain", -50.0)]), param("rain_gain"));
    rig.enter("Gain value", "-6");
    assert!(rig.app().document.is_modified());
    save_as(&mut rig, "Mine");
    assert!(!rig.app().document.is_modified());
    rig.enter("Gain value", "-20");
    save_as(&mut rig, "Mine");
    rig.click("Cancel");
    browse(&mut rig);
    rig.click("User preset Mine");
    assert_eq!(rig.session.value(gain), -6.0);

    rig.click("Undo");
    save_as(&mut rig, "Mine");
    rig.click("Replace");
    rig.settle();
    rig.click("Rename…");
    rig.enter("Name", "Ours");
    rig.settle();
    let renamed = load_preset(&rig.user_file("Ours")).unwrap();
    assert_eq!((renamed.name(), renamed.value(gain)), ("Ours", -20.0));
    rig.click("Delete…");
    assert!(rig.user_file("Ours").exists() && !rig.user_file("Mine").exists());
    rig.click("Delete for good");
    assert!(!rig.user_file("Ours").exists());
}

#[test]
fn no_name_leads_out_of_the_folder() {
    let home = tempfile::tempdir().unwrap();
    let (root, long) = (home.path().join("presets"), "é".repeat(300));
    let (folder, outside) = (Folder::at(root.clone()), home.path().join("outside"));
    let names = ["../up", outside.to_str().unwrap(), "a\\b", "C:drive", "nul", "x\0y.", &long];
    for typed in names {
        let name = Folder::safe_name(typed).unwrap();
        folder.save(&Preset { name, ..preset(&[]) }).unwrap();
    }
    assert!(["", "..", " / "].iter().all(|name| Folder::safe_name(name).is_err()));
    assert!(folder.save(&Preset { name: "../up".into(), ..preset(&[]) }).is_err());
    assert_eq!(fs::read_dir(home.path()).unwrap().count(), 1);
    assert_eq!(folder.names().unwrap().len(), names.len());
    assert!(root.join("_nul.json").exists());
}

#[test]
fn a_broken_preset_shows_its_error_while_the_sound_plays_on() {
    let mut rig = Rig::new(&[bed("rain", -50.0)]);
    let (before, level) = (rig.session.preset(), rig.listen(0.5));
    rig.settle();
    fs::create_dir(rig.home.path().join("presets")).unwrap();
    fs::write(rig.user_file("Bad"), r#"{"version": 1, "layers": [{"sound": "rein"}]}"#).unwrap();
    browse(&mut rig);
    rig.click("User preset Bad");
    assert!(rig.shows("Bad.json: layers[0]: unknown sound `rein`"));
    assert_eq!(rig.session.preset(), before);
    assert!((rig.listen(0.5) - level).abs() < 1.0);
}

#[test]
fn search_and_tags_narrow_the_list_that_next_and_previous_go_round() {
    let mut rig = Rig::new(&[]);
    rig.settle();
    let folder = Folder::at(rig.home.path().join("presets"));
    for (name, tag) in [("Zq one", "aaa"), ("Zq two", "aaa"), ("Zq three", "aab")] {
        // Tags are listed by how common they are, and these must be in view.
        let tags = vec![tag.to_owned(); 100];
        folder.save(&Preset { name: name.into(), tags, ..preset(&[]) }).unwrap();
    }
    browse(&mut rig);
    rig.enter("Search", "zQ");
    assert!(rig.shows("User preset Zq three") && !rig.shows("Factory preset "));
    rig.click("Tag aaa");
    let visited = ["Next", "Next", "Next", "Previous"].map(|way| {
        rig.click(&format!("{way} preset"));
        rig.session.preset().name
    });
    assert_eq!(visited, ["Zq one", "Zq two", "Zq one", "Zq two"]);
}

#[test]
fn loading_a_factory_preset_moves_its_lanes_and_leaves_the_instances() {
    let mut rig = Rig::new(&[bed("rain", -50.0)]);
    browse(&mut rig);
    let name = Preset::factory_names().next().unwrap();
    rig.click(&format!("Factory preset {name}"));
    let factory = Preset::factory(name).unwrap();
    assert_eq!(rig.session.preset().scene.layers, factory.scene.layers);
    assert_eq!(rig.session.value(crate::Param::SEED), 7.0);
    assert!(!rig.app().document.is_modified());
}

#[test]
fn a_preset_travels_as_a_file_and_as_text() {
    let mut rig = Rig::new(&[bed("wind", -50.0)]);
    let (layers, file) = (rig.edited().scene.layers.clone(), rig.home.path().join("sent.json"));
    browse(&mut rig);
    rig.click("Export…");
    rig.enter("File to export to", file.to_str().unwrap());
    egui_kittest::kittest::Queryable::get_by_label(&rig.harness, "Copy text").click_accesskit();
    rig.harness.step();
    let commands = rig.harness.output().platform_output.commands.clone();
    let [OutputCommand::CopyText(text)] = &commands[..] else { panic!("{commands:?}") };

    restore(&rig.session, &preset(&[]));
    rig.click("Import…");
    rig.enter("Preset to import", file.to_str().unwrap());
    assert!(rig.session.preset().scene.layers == layers && rig.user_file("sent").exists());

    restore(&rig.session, &preset(&[]));
    rig.click("Paste text…");
    rig.harness.event(Event::Text("not a preset".into()));
    rig.repaint(3);
    assert!(rig.shows("the pasted text: "));
    rig.harness.event(Event::Text(text.clone()));
    rig.repaint(3);
    assert_eq!(rig.session.preset().scene.layers, layers);
}

#[test]
fn a_layer_from_the_factory_brings_its_credits_once_whoever_adds_it() {
    let mut rig = Rig::new(&[bed("rain", -50.0)]);
    let [wind, fire] = ["wind", "fire"].map(|name| Preset::factory(name).unwrap().credits);
    assert!(!wind.is_empty() && !fire.is_empty());
    ["Add layer", "Wind", "Add layer", "Wind"].into_iter().for_each(|label| rig.click(label));
    assert!(rig.shows("Layer Wind 2"));
    assert_eq!(rig.session.preset().credits, wind);

    rig.session.lanes()[param("fire_intensity").index()].restore(0.4);
    let both = [wind, fire].concat();
    assert_eq!(rig.session.preset().credits, both);
    save_as(&mut rig, "Mine");
    assert_eq!(load_preset(&rig.user_file("Mine")).unwrap().credits, both);
}

#[test]
fn unsaved_changes_are_still_marked_when_undo_brings_them_back() {
    let mut rig = Rig::new(&[bed("rain", -50.0)]);
    rig.settle();
    rig.enter("Gain value", "-6");
    let marks = ["Next preset", "Undo", "Undo", "Redo", "Redo"].map(|label| {
        rig.click(label);
        rig.app().document.is_modified()
    });
    assert_eq!(marks, [false, true, false, true, false]);
}

#[test]
fn browsing_follows_the_arrows_and_keeps_a_master_level_that_the_user_has_set() {
    let (mut rig, master) = (Rig::new(&[]), param("master_gain"));
    browse(&mut rig);
    rig.enter("Search", "scene");
    rig.click("Factory preset blizzard");
    rig.harness.key_press(egui::Key::ArrowDown);
    rig.repaint(3);
    let cabin = Preset::factory("cabin").unwrap();
    assert_eq!((rig.edited().name(), rig.edited().value(master)), ("cabin", cabin.value(master)));
    rig.session.lanes()[master.index()].restore(-27.0);
    rig.repaint(2);
    (0..2).for_each(|_| rig.click("Next preset"));
    assert!(rig.edited().name() != "cabin" && rig.session.value(master) == -27.0);
    assert!(!rig.app().document.is_modified());
}

#[test]
fn a_pasted_preset_is_unsaved_and_an_import_leaves_unsaved_changes_open() {
    let (mut rig, gain) = (Rig::new(&[bed("rain", -50.0)]), param("rain_gain"));
    rig.enter("Gain value", "-6");
    browse(&mut rig);
    rig.click("Paste text…");
    rig.harness.event(Event::Paste(preset(&[bed("fire", -50.0)]).to_json()));
    rig.repaint(3);
    assert!(rig.app().document.is_modified() && rig.edited().scene.layers[0].sound.name == "fire");
    rig.click("Undo");
    assert!(rig.app().document.is_modified() && rig.edited().value(gain) == -6.0);

    let path = rig.home.path().join("gift.json");
    fs::write(&path, preset(&[bed("wind", -50.0)]).to_json()).unwrap();
    rig.click("Import…");
    rig.enter("Preset to import", &path.to_string_lossy());
    assert!(rig.user_file("gift").exists() && rig.edited().value(gain) == -6.0);
}

#[test]
fn five_presets_later_my_unsaved_sound_comes_back_and_a_name_clash_can_keep_both() {
    let (mut rig, gain) = (Rig::new(&[bed("rain", -50.0)]), param("rain_gain"));
    save_as(&mut rig, "Mine");
    rig.enter("Gain value", "-6");
    assert_eq!(rig.app().document.history().next_undo().unwrap(), "the change of Gain");
    browse(&mut rig);
    (0..5).for_each(|_| rig.click("Next preset"));
    rig.click("Back to my sound");
    assert!(rig.edited().name() == "Mine" && rig.session.value(gain) == -6.0);
    assert!(rig.app().document.is_modified());

    save_as(&mut rig, "Mine");
    rig.click("Keep both");
    let gains =
        ["Mine", "Mine 2"].map(|name| load_preset(&rig.user_file(name)).unwrap().value(gain));
    assert_eq!(gains, [0.0, -6.0]);
    ["Output", "New seed"].into_iter().for_each(|label| rig.click(label));
    assert!(rig.session.value(crate::Param::SEED) > 0.0);
}
