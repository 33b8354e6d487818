//! The CLAP and VST3 instrument: a shell around [`Synth`](crate::Synth).
//!
//! The host's main thread works on the [`Session`], and its audio thread on the [`Player`].

mod formats;
mod handover;
mod lane;
mod player;
mod session;
mod state;
mod transport;

use std::sync::Arc;

use nice_plug::prelude::*;

use crate::Layout;
use player::Player;
use session::Session;
use transport::Playhead;

#[derive(Default)]
struct Squall {
    session: Arc<Session>,
    /// Present while the plugin is active.
    player: Option<Player>,
}

const fn outputs(channels: u32, name: &'static str) -> AudioIOLayout {
    AudioIOLayout {
        main_output_channels: NonZeroU32::new(channels),
        names: PortNames { layout: Some(name), ..PortNames::const_default() },
        ..AudioIOLayout::const_default()
    }
}

impl Plugin for Squall {
    const NAME: &'static str = "Squall";
    const VENDOR: &'static str = "Squall";
    const URL: &'static str = "";
    const EMAIL: &'static str = "";
    const VERSION: &'static str = env!("CARGO_PKG_VERSION");

    // Some hosts only ever take the first layout.
    const AUDIO_IO_LAYOUTS: &'static [AudioIOLayout] = &[outputs(2, "Stereo"), outputs(1, "Mono")];
    // Controllers would add 2,080 hidden VST3 parameters. Hosts map them to ours instead.
    const MIDI_INPUT: MidiConfig = MidiConfig::Basic;
    const SAMPLE_ACCURATE_AUTOMATION: bool = true;

    type Editor = ();
    type SysExMessage = ();
    type BackgroundTask = ();

    fn params(&self) -> Arc<dyn Params> {
        self.session.clone()
    }

    fn filter_state(state: &mut PluginState) {
        state::filter(state);
    }

    fn activate(
        &mut self,
        io: &AudioIOLayout,
        config: &BufferConfig,
        context: &mut impl ActivateContext<Self>,
    ) -> bool {
        let channels = io.main_output_channels.map_or(0, NonZeroU32::get);
        let sample_rate = config.sample_rate.round() as u32;
        self.player = Layout::for_channels(channels as usize).and_then(|layout| {
            Player::new(&self.session, sample_rate, layout, config.max_buffer_size)
                .inspect_err(|error| nice_error!("Squall cannot start: {error}"))
                .ok()
        });
        if let Some(player) = &self.player {
            context.set_latency_samples(player.latency() as u32);
        }
        self.player.is_some()
    }

    fn reset(&mut self) {
        if let Some(player) = &mut self.player {
            player.reset();
        }
    }

    fn process(
        &mut self,
        buffer: &mut Buffer,
        _aux: &mut AuxiliaryBuffers,
        context: &mut impl ProcessContext<Self>,
    ) -> ProcessStatus {
        let playhead = Playhead::from(context.transport());
        let notes = std::iter::from_fn(|| context.next_event());
        match &mut self.player {
            Some(player) => player.process(buffer.as_slice(), playhead, notes),
            None => buffer.as_slice().iter_mut().for_each(|channel| channel.fill(0.0)),
        }
        // Any other status lets a host suspend the plugin in a lull between two drops.
        ProcessStatus::KeepAlive
    }

    fn deactivate(&mut self) {
        self.player = None;
        self.session.disconnect();
    }
}
