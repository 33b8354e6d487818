//! From a file to a layer.

use super::rig::{RATE, Rig, bed};
use crate::Layout;
use crate::editor::job::Job;
use crate::io::WavWriter;

/// Writes four seconds of noise, the second half 20 dB under the first, and opens it.
/// Returns the level of the second half.
fn open_noise(rig: &mut Rig) -> f32 {
    let mut source = Rig::new(&[bed("rain", -40.0)]);
    let [mut samples, _] = source.play(4.0);
    let half = samples.len() / 2;
    samples[half..].iter_mut().for_each(|sample| *sample *= 0.1);
    let path = rig.home.path().join("hiss.wav");
    let mut file = WavWriter::create(&path, RATE, &Layout::Mono.into(), 2 * half as u64).unwrap();
    file.write(&[&samples]).unwrap();
    file.finish().unwrap();
    rig.click("Recording");
    rig.enter("Recording file", &format!("\"{}\"", path.display()));
    rig.settle();
    crate::dsp::measure::db(crate::dsp::measure::energy(&samples[half..]) / half as f64) as f32
}

#[test]
fn a_region_is_analyzed_compared_and_kept() {
    let mut rig = Rig::new(&[]);
    let level = open_noise(&mut rig);
    rig.drag_in("Waveform", [0.52, 0.5], [1.0, 0.5]);
    rig.click("Analyze");
    rig.settle();
    for take in ["Play recording", "Play resynthesis"] {
        rig.click(take);
        let heard = rig.listen(0.5);
        assert!((heard - level).abs() < 1.5, "{take}: {heard} dB against {level} dB");
    }
    rig.click("Sound");
    assert!(rig.listen(0.1) < -150.0);

    rig.click("Recording");
    rig.click("Add as a layer");
    assert!(rig.shows("Layer hiss") && (rig.listen(1.0) - level).abs() < 1.5);
    rig.click("Recording");
    rig.click("Add as an anchor");
    rig.settle();
    assert_eq!(rig.session.preset().scene.layers[0].anchors.len(), 2);
    rig.click("Recording");
    let before = rig.session.preset();
    rig.click("Save as a preset…");
    rig.click("Cancel");
    assert!(rig.session.preset() == before && !rig.user_file("hiss").exists());
    rig.click("Save as a preset…");
    rig.click("Save preset");
    assert!(
        rig.session.preset() == before
            && rig.shows("unsaved changes")
            && rig.user_file("hiss").exists()
    );
}

#[test]
fn a_recording_is_cut_into_grains_that_the_session_keeps() {
    let mut rig = Rig::new(&[]);
    let level = open_noise(&mut rig);
    rig.drag_in("Waveform", [0.52, 0.5], [1.0, 0.5]);
    ["Kind", "Grains", "Cut", "Window", "Analyze"].into_iter().for_each(|label| rig.click(label));
    rig.settle();
    rig.click("Add as a layer");
    rig.play(0.2);
    assert!((rig.listen(2.0) - level).abs() < 1.5);
    assert!(rig.session.preset().to_json().contains("kaiser"));
}

#[test]
fn a_file_that_is_no_recording_is_named_in_the_error() {
    let mut rig = Rig::new(&[]);
    let path = rig.home.path().join("notes.wav");
    std::fs::write(&path, "shopping list").unwrap();
    rig.click("Recording");
    rig.enter("Recording file", path.to_str().unwrap());
    rig.settle();
    assert!(rig.shows("notes.wav: ") && !rig.shows("Waveform"));
}

#[test]
fn endless_work_reports_progress_and_ends_when_cancelled_or_dropped() {
    let endless = || {
        Job::<()>::start(|progress| {
            loop {
                progress(0.5)?;
                std::thread::yield_now();
            }
        })
    };
    drop(endless());
    let mut slot = Some(endless());
    while slot.as_ref().is_some_and(|job| job.progress() != 0.5) {
        assert!(Job::finish(&mut slot).is_none());
    }
    slot.as_ref().unwrap().cancel();
    while slot.is_some() {
        assert!(Job::finish(&mut slot).is_none(), "a cancelled job has no outcome");
    }
}
