//! The sounds. Each file declares one sound's controls and says how it schedules atoms.

mod activity;
pub mod common;
mod control;
mod control_text;
mod crumpling;
mod curve;
mod drop;
mod event;
mod fire;
pub mod firing;
pub mod foley;
mod frame;
mod gesture;
mod grains;
pub mod hearing;
pub mod impact;
mod outlet;
mod parts;
mod periodic_whoosh;
mod rain;
pub mod reception;
mod rolling;
mod scraping;
mod shot;
mod signals;
mod spark;
mod stream;
mod texture;
mod thunder;
pub mod timbre;
mod waves;
mod whoosh;
mod wind;

pub use activity::Activity;
pub use control::{Control, Unit};
pub use curve::Curve;
#[cfg(feature = "editor")]
pub use curve::Shape;
pub use firing::Cue;
pub use frame::{Colour, Frame, Noises, Placement, SIDES};
pub use parts::Parts;
#[cfg(feature = "editor")]
pub use parts::{grain_loudness, heard_levels};
pub use signals::Signals;
pub use timbre::Timbre;

use crate::Error;
use crate::dsp::Random;
use crate::engine::Frames;
use firing::Firing;

/// Hosts list parameters in this order.
pub static SOUNDS: &[&Sound] = &[
    &rain::SOUND,
    &fire::SOUND,
    &wind::SOUND,
    &stream::SOUND,
    &waves::SOUND,
    &thunder::SOUND,
    &texture::SOUND,
    &impact::SOUND,
    &rolling::SOUND,
    &crumpling::SOUND,
    &scraping::SOUND,
    &drop::SOUND,
    &whoosh::SOUND,
    &periodic_whoosh::SOUND,
    &spark::SOUND,
    &shot::SOUND,
    &grains::SOUND,
];

/// The place of the intensity among any sound's controls, whatever the sound calls it.
pub const INTENSITY: usize = 0;

/// A model such as rain.
pub struct Sound {
    pub name: &'static str,
    /// Its own controls, the intensity first. The [`common`] ones follow them in a layer.
    pub own_controls: &'static [Control],
    /// What intensity does to each gain and rate unless a preset says otherwise.
    pub curves: &'static [(&'static str, &'static [[f32; 2]])],
    /// The event populations that its timbre can hold. Each has a `gain_` and a `rate_` control.
    pub populations: &'static [&'static str],
    /// The control for the rate of its swells, if it plays any.
    pub swell_rate: Option<&'static str>,
    /// Whether it plays its timbre's gusts and resonances.
    pub has_gusts: bool,
    /// Present if it can be fired.
    pub firing: Option<Firing>,
    pub play: Play,
}

/// How a sound is made. Gains arrive as amplitudes, already scaled by their curves.
#[derive(Clone, Copy)]
pub enum Play {
    /// Schedules one long frame.
    Atoms(fn(&mut Parts, &[f32], &mut Frame)),
    /// Moves the bodies of its timbre's `contact`.
    Bodies(foley::Action),
    /// Builds a player of its own.
    Model(fn(Frames) -> Box<dyn Model>),
}

/// Plays a sound that keeps state of its own. Nothing here may allocate.
pub trait Model: Send {
    /// Takes a new stream. With `afresh` it also forgets what it was playing.
    fn seed(&mut self, random: Random, afresh: bool);

    /// Fires in the engine's next hop. Noise that is added to `frame` here is not played.
    fn fire(&mut self, controls: &[f32], cue: Cue, frame: &mut Frame);

    /// Schedules one long frame.
    fn play(&mut self, controls: &[f32], frame: &mut Frame);
}

impl Sound {
    /// A sound whose timbre has only a `contact`.
    const fn of_bodies(
        name: &'static str,
        own_controls: &'static [Control],
        firing: Option<Firing>,
        action: foley::Action,
    ) -> Self {
        Self::bare(name, own_controls, firing, Play::Bodies(action))
    }

    /// A sound that its controls describe in full.
    const fn of_model(
        name: &'static str,
        own_controls: &'static [Control],
        firing: Option<Firing>,
        model: fn(Frames) -> Box<dyn Model>,
    ) -> Self {
        Self::bare(name, own_controls, firing, Play::Model(model))
    }

    const fn bare(
        name: &'static str,
        own_controls: &'static [Control],
        firing: Option<Firing>,
        play: Play,
    ) -> Self {
        Self {
            name,
            own_controls,
            curves: &[],
            populations: &[],
            swell_rate: None,
            has_gusts: false,
            firing,
            play,
        }
    }

    /// Whether notes and its trigger fire it.
    pub fn is_one_shot(&self) -> bool {
        self.firing.is_some()
    }

    /// What its parameters' ids start with.
    pub fn id(&self) -> String {
        self.name.replace('-', "_")
    }

    /// Whether `id` is its name or its [`Self::id`], in any letter case.
    pub fn has_id(&self, id: &str) -> bool {
        let plain = |byte: u8| if byte == b'_' { b'-' } else { byte.to_ascii_lowercase() };
        id.bytes().map(plain).eq(self.name.bytes())
    }

    pub fn find(name: &str) -> Result<&'static Self, Error> {
        let found = SOUNDS.iter().copied().find(|sound| sound.has_id(name.trim()));
        found.ok_or_else(|| Error::unknown("sound", name, SOUNDS.iter().map(|sound| sound.name)))
    }

    /// Every control of a layer, in the order of its values.
    pub fn controls(&self) -> impl Iterator<Item = &'static Control> + Clone + use<> {
        self.own_controls.iter().chain(common::CONTROLS)
    }

    /// The place of its near-to-far control, if it has one.
    pub fn perspective(&self) -> Option<usize> {
        self.own_controls.iter().position(|control| control.id == hearing::PERSPECTIVE.id)
    }

    /// The control at this place among [`Self::controls`].
    pub fn control(&self, index: usize) -> &'static Control {
        let own = self.own_controls;
        own.get(index).unwrap_or_else(|| &common::CONTROLS[index - own.len()])
    }

    /// The place of the control called `id` among [`Self::controls`]. `intensity` finds the main
    /// control under any name.
    pub fn control_index(&self, id: &str) -> Result<usize, Error> {
        let ids = || self.controls().map(|control| control.id);
        let is = |known: &str| known.eq_ignore_ascii_case(id.trim());
        (ids().position(is).or(is("intensity").then_some(INTENSITY)))
            .ok_or_else(|| Error::unknown(&format!("{} control", self.name), id, ids()))
    }
}

impl PartialEq for Sound {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl std::fmt::Debug for Sound {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(self.name)
    }
}
