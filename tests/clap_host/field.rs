//! A baked field in a saved state.

use squall::{Arrivals, Field, Preset};

use crate::audio::RATE;
use crate::host::Host;
use crate::state::state_of;
use crate::take::Take;

#[test]
fn the_listener_lanes_walk_a_saved_field_and_without_its_file_the_sound_plays_on() {
    let arrivals = |_, [x, ..]: [f32; 3]| {
        let mut arrivals = Arrivals::SILENT;
        (arrivals.loudest_db, arrivals.densities[0]) = (if x < 4.0 { 0.0 } else { -20.0 }, 1.0);
        arrivals
    };
    let file = tempfile::NamedTempFile::new().unwrap();
    let field = Field::from_fn([8.0, 2.0, 2.0], &["rain"], |_| false, arrivals);
    std::fs::write(&file, field.to_bytes()).unwrap();
    let mut state = state_of(&Preset::factory("rain").unwrap());
    state["fields"]["field_file"] = file.path().to_str().unwrap().into();

    let mut host = Host::new();
    host.load(&state);
    host.activate();
    let level_at = |host: &mut Host, x| {
        let take = Take::of(3 * RATE).cue(0, host.typed("listener_x", x));
        host.play(&take).after(RATE).level_db()
    };
    let (near, far) = (level_at(&mut host, "1"), level_at(&mut host, "7"));
    assert!((near - far - 20.0).abs() < 1.5, "{near} and {far} dB");

    let saved = host.save();
    drop(file);
    host.load(&saved);
    assert!((level_at(&mut host, "7") - near).abs() < 1.5);
    assert_eq!(host.save()["fields"]["field_file"], state["fields"]["field_file"]);
}
