//! A listener who moves through a field.

use serde_json::json;
use squall::{Layout, Param, Preset};

use super::*;
use crate::clicks::{SMOOTH, bend, rumble, sharpest_bend_of};
use crate::real_time::heap_calls;
use crate::timbres::{bed, drops};

/// Rings for seconds, as a bird's call or a spoken word does.
fn chimes() -> Preset {
    drops(json!({ "partials": [{ "hz": 420, "decay_ms": 2000 }] }), 20.0)
}

/// From beside the source and through the wall, turning, in 2 s and in steps of 10 ms.
fn walk(preset: &Preset, layout: Layout, block: usize) -> Audio {
    const STEP: usize = RATE / 100;
    let [x, yaw] = ["listener_x", "listener_yaw"].map(|id| Param::find(id).unwrap());
    let mut synth = standing(preset, layout, NEAR).synth;
    let mut audio = vec![vec![0.0; 200 * STEP]; layout.channels()];
    for step in 0..200 {
        for start in (step * STEP..(step + 1) * STEP).step_by(block) {
            let end = (start + block).min((step + 1) * STEP);
            let mut parts: Vec<_> = audio.iter_mut().map(|it| &mut it[start..end]).collect();
            let calls = heap_calls(|| {
                synth.set(x, NEAR + (INDOORS - NEAR) * step as f32 / 200.0);
                synth.set(yaw, 0.5 * step as f32);
                synth.process(&mut parts);
            });
            assert_eq!(calls, 0, "the audio thread used the heap");
        }
    }
    Audio(audio)
}

#[test]
fn a_walk_uses_no_heap_and_the_block_size_changes_no_bit() {
    let rain = Preset::factory("rain").unwrap();
    for layout in [Layout::Stereo, Layout::Binaural, Layout::Surround51, Layout::Ambi3] {
        walk(&rain, layout, 480).assert_same(&walk(&rain, layout, 37));
    }
}

#[test]
fn neither_a_walk_nor_a_leap_through_the_wall_clicks() {
    for preset in [rumble(-40.0), chimes()] {
        // Each tenth of a second against its own peak, so that the quiet side counts as much.
        let audio = walk(&preset, Layout::Stereo, 480);
        for start in (RATE / 10..audio.frames()).step_by(RATE / 10) {
            let bend = bend(&audio.part(start - 2..start + RATE / 10));
            assert!(bend < SMOOTH, "{bend} at frame {start}");
        }
        let leap =
            |rig: &mut Rig, inside| _ = rig.set("listener_x", if inside { INDOORS } else { NEAR });
        assert!(sharpest_bend_of(standing(&preset, Layout::Stereo, NEAR), leap) < SMOOTH);
    }
}

#[test]
fn what_is_still_ringing_follows_the_listener_indoors_and_back() {
    let mut rig = standing(&chimes(), Layout::Mono, NEAR);
    let outside = rig.play(5.0).after(3 * RATE).level_db();
    // With no new events, the level falls by 4.3 dB a second wherever the listener is.
    rig.set("rain_rate_water", 0.0);
    let mut still = standing(&chimes(), Layout::Mono, NEAR);
    still.play(5.0);
    still.set("rain_rate_water", 0.0);
    for x in [INDOORS, NEAR] {
        let [moved, stayed] = [rig.set("listener_x", x), &mut still]
            .map(|it| it.play(1.0).after(RATE * 7 / 10).level_db());
        assert!((moved - stayed - shift_db(x)).abs() < 0.5 && stayed > outside - 20.0, "at {x}");
    }
}

#[test]
fn where_nothing_arrives_it_is_silent_and_it_comes_back() {
    let heard = |_, at: [f32; 3]| if at[0] < 4.0 { arrivals(at) } else { Arrivals::SILENT };
    let field = Field::from_fn([8.0, 2.0, 2.0], &["rain"], |_| false, heard);
    let mut rig =
        Rig::of_scene(&bed(&[-50.0]).scene().with_field(field), RATE as u32, Layout::Mono);
    let before = rig.play(1.0).level_db();
    assert!(rig.set("listener_x", FAR).play(1.5).after(RATE * 13 / 10).is_silent());
    assert!(
        (rig.set("listener_x", NEAR).play(1.5).after(RATE / 2).level_db() - before).abs() < 0.3
    );
}
