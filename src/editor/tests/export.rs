//! From the window to audio files, and back.

use super::rig::{Rig, bed, param};
use crate::io::Recipe;
use crate::{Layout, Param, Synth};

fn export(rig: &mut Rig, file: &str) -> std::path::PathBuf {
    let path = rig.home.path().join(file);
    rig.click("Export audio");
    rig.enter("Audio file", &path.to_string_lossy());
    path
}

#[test]
fn an_export_has_the_synths_samples_asks_before_replacing_and_brings_the_sound_back() {
    let mut rig = Rig::new(&[bed("rain", -50.0)]);
    rig.enter("Gain value", "-6");
    rig.session.lanes()[Param::SEED.index()].restore(5.0);
    rig.session.lanes()[Param::PLAY_MODE.index()].restore(1.0);
    let path = export(&mut rig, "porch").with_extension("wav");
    rig.enter("Seconds", "0.5");
    ["Bit depth", "32-bit float", "Channels", "Mono", "Render"]
        .into_iter()
        .for_each(|label| rig.click(label));
    rig.settle();

    let mut synth =
        Synth::new(&Recipe::load(&path).unwrap().preset.scene(), 48_000, Layout::Mono).unwrap();
    synth.set(Param::SEED, 5.0);
    let mut played = vec![0.0; synth.latency() + 24_000];
    synth.process(&mut [&mut played[..]]);
    let written: Vec<f32> =
        hound::WavReader::open(&path).unwrap().into_samples().flatten().collect();
    assert!(written == played[synth.latency()..] && written.iter().any(|&sample| sample != 0.0));

    rig.click("Export audio");
    rig.click("Render");
    assert!(rig.shows("exists already") && rig.app().exporter.job.is_none());
    rig.click("Cancel");

    rig.click("Undo");
    ["Presets", "Import…"].into_iter().for_each(|label| rig.click(label));
    rig.enter("Preset to import", &path.to_string_lossy());
    rig.settle();
    assert_eq!(rig.session.value(param("rain_gain")), -6.0);
}

#[test]
fn a_stopped_export_leaves_no_file_and_a_preset_is_never_called_wav() {
    let mut rig = Rig::new(&[bed("rain", -50.0)]);
    let path = export(&mut rig, "long.wav");
    rig.enter("Seconds", "14400");
    rig.click("Render");
    assert!(rig.listen(0.2) > -60.0, "the sound plays on");
    rig.click("Stop exporting");
    rig.settle();
    assert!(!path.exists());

    ["Presets", "Export…"].into_iter().for_each(|label| rig.click(label));
    rig.enter("File to export to", &path.to_string_lossy());
    assert!(rig.shows("use Export audio") && !path.exists());
}
