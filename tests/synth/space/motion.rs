//! Moving a source or the listener, and changing the mode, make no click.

use squall::{Layout, Param};

use super::*;
use crate::clicks::{SMOOTH, bend, rumble, sharpest_bend_of};

#[test]
fn a_circling_source_does_not_click() {
    for &layout in Layout::ALL {
        let mut rig = Rig::new(&rumble(-50.0), RATE as u32, layout);
        rig.set("rain_width", 0.0).set("rain_reverb", 0.2).set("lfe_send", 0.5).play(0.05);
        let mut audio = Audio(vec![Vec::new(); layout.channels()]);
        // Two turns in a second, through the seam at the back, and over the top.
        for step in 0..500 {
            rig.set("rain_azimuth", (1.44 * step as f32 + 180.0) % 360.0 - 180.0);
            let more = rig.set("rain_elevation", 90.0 * (step as f32 / 80.0).sin()).play(0.002);
            audio.0.iter_mut().zip(more.0).for_each(|(channel, more)| channel.extend(more));
        }
        assert!(audio.is_audible() && bend(&audio) < SMOOTH, "{layout}: {}", bend(&audio));
    }
}

#[test]
fn no_control_of_the_space_clicks_when_it_jumps() {
    let is_of_space =
        |id: &str| ["listener_", "reverb_", "lfe_"].iter().any(|it| id.starts_with(it));
    for param in Param::all().filter(|param| is_of_space(param.id())) {
        for layout in [Layout::Binaural, Layout::Surround51] {
            let mut rig = Rig::new(&rumble(-50.0), RATE as u32, layout);
            rig.choose("rain_anchor", "world").set("rain_width", 0.1).set("rain_reverb", 0.5);
            let jump = |rig: &mut Rig, up| rig.synth.set(param, if up { param.max() } else { 0.0 });
            let bend = sharpest_bend_of(rig, jump);
            assert!(bend < SMOOTH, "{param:?} bends {layout} by {bend}");
        }
    }
}

#[test]
fn a_change_of_mode_does_not_click() {
    let mut rig = Rig::new(&rumble(-50.0), RATE as u32, Layout::Ambi3);
    rig.set("rain_reverb", 0.5).set("lfe_send", 1.0);
    let mut modes = ["binaural", "7.1.4", "5.1", "mono", "ambi2", "stereo"].into_iter();
    let bend = sharpest_bend_of(rig, |rig, _| _ = rig.choose("output_mode", modes.next().unwrap()));
    assert!(bend < SMOOTH, "{bend}");
}

#[test]
fn the_mode_and_the_listener_outlast_a_change_of_preset() {
    let mut rig = Rig::new(&noise(), RATE as u32, Layout::Ambi3);
    rig.play(0.1);
    rig.choose("output_mode", "ambi1").set("listener_yaw", 60.0).play(0.1);
    let mut point = noise();
    point.set(Param::find("rain_width").unwrap(), 0.0);
    rig.load(&point.scene());
    let audio = rig.play(0.3).after(RATE / 5);
    assert!(degrees_off(&audio, -60.0, 0.0) < 2.0 && Audio(audio.0[4..].into()).is_silent());
}
