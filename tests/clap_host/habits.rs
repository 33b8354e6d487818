//! Blocks and events beside the usual ones. A panic in the plugin ends the whole program.

use clack_host::events::event_types::TransportFlags;
use clack_host::prelude::*;

use crate::audio::{Audio, RATE};
use crate::host::Host;
use crate::take::{Cue, Take};

/// Plays the take as one block, with no bus if there are no channels.
fn block(host: &mut Host, channels: usize, take: &Take, tempo: f64) -> Audio {
    let mut audio = vec![vec![f32::NAN; take.frames]; channels];
    let mut ports = AudioPorts::with_capacity(channels, 1);
    let bus = AudioPortBufferType::f32_output_only(audio.iter_mut().map(Vec::as_mut_slice));
    let bus = (channels > 0).then_some(AudioPortBuffer { latency: 0, channels: bus });
    let mut transport = take.transport(0, 0);
    if let Some(transport) = &mut transport {
        transport.flags.remove(TransportFlags::HAS_SECONDS_TIMELINE);
        (transport.tempo, transport.time_signature_denominator) = (tempo, 0);
    }
    let status = host.processor.as_mut().unwrap().process(
        &InputAudioBuffers::empty(),
        &mut ports.with_output_buffers(bus),
        &take.events(0).as_input(),
        &mut OutputEvents::void(),
        None,
        transport.as_ref(),
    );
    status.unwrap();
    Audio(audio)
}

#[test]
fn a_block_with_no_frames_or_no_bus_delivers_its_changes() {
    let mut host = Host::with(&[]);
    for (channels, text) in [(2, "1.000"), (0, "0.000")] {
        let take = Take::of(0).cue(0, host.typed("rain_intensity", text));
        block(&mut host, channels, &take, 120.0);
        assert_eq!(host.shown("rain_intensity"), text);
    }
}

#[test]
fn a_tempo_that_makes_no_sense_does_not_stop_the_sound() {
    for tempo in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        let mut host = Host::with(&[]);
        let take = Take::of(4096).in_blocks_of(4096).playing_from(-4800).looping(0, 9600);
        let take = take.cue(100, host.typed("rain_intensity", "0.9"));
        assert!(block(&mut host, 2, &take, tempo).is_audible(), "{tempo}");
    }
}

#[test]
fn a_long_block_takes_crowded_and_senseless_events() {
    let mut host = Host::with(&[("play_mode", "notes")]);
    let id = host.id("rain_intensity");
    let odd = [
        Cue::NoteOn { key: 500, velocity: f64::NAN },
        Cue::Midi([0x90, 0xff, 0xff]),
        Cue::Set(id, f64::NAN),
        Cue::Modulate(id, 1e300),
        Cue::Set(ClapId::new(1), 0.5),
    ];
    let crowd = (0..3000).map(|at| Cue::NoteOn { key: at % 128, velocity: 1.0 });
    let take = Take::of(RATE).in_blocks_of(RATE);
    assert!(host.play(&crowd.chain(odd).fold(take, |take, cue| take.cue(9, cue))).is_audible());
}

#[test]
fn senseless_text_is_refused_and_any_value_has_a_text() {
    let mut host = Host::new();
    for id in host.infos().into_iter().map(|info| info.id) {
        for text in ["", "NaN", "1e99", "−°", "İ%", " (plays "] {
            assert_eq!(host.parse(id, text), None, "{text}");
        }
        for value in [f64::NAN, f64::INFINITY, -1e9] {
            assert!(!host.format(id, value).is_empty());
        }
    }
}
