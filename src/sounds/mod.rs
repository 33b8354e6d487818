//! The sounds, one to a file.
//!
//! A sound's file declares its controls, and says how they drive a [generator](crate::generate).
//! Parameters, knobs, OSC addresses, preset validation and the reference all derive from that
//! declaration, so a new sound is one file and one line in [`SOUNDS`].

mod crumpling;
mod drop;
mod fire;
mod grains;
pub mod impact;
mod insects;
mod machine;
mod periodic_whoosh;
pub mod rain;
mod rolling;
mod room;
mod scraping;
mod shot;
mod spark;
mod stream;
mod texture;
mod thunder;
mod waves;
mod whoosh;
mod wind;

use crate::Error;
use crate::control::Control;
use crate::engine::FrameSizes;
use crate::generate::bodies::Action;
use crate::generate::firing::Firing;
use crate::generate::{Model, Synthesis};
use crate::placement::{Common, PERSPECTIVE};
use crate::timbre::{Part, Timbre};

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
    &machine::SOUND,
    &insects::SOUND,
    &room::SOUND,
];

/// The first control of every sound is its intensity, whatever the sound calls it.
pub const INTENSITY: usize = 0;

/// The declaration of a sound, such as rain.
pub struct Sound {
    pub name: &'static str,
    /// Its own controls, the intensity first. The [`Common`] ones follow them in a layer.
    pub own_controls: &'static [Control],
    /// What intensity does to each gain and rate, unless a preset says otherwise.
    pub curves: &'static [(&'static str, &'static [[f32; 2]])],
    /// The parts of a timbre that it plays, besides populations.
    pub parts: &'static [Part],
    /// The event populations that it plays. Each has a `gain_` and a `rate_` control.
    pub populations: &'static [&'static str],
    /// The id of the control for the rate of its swells, if it plays any.
    #[cfg_attr(not(any(test, feature = "analysis")), expect(dead_code))]
    pub swell_rate: Option<&'static str>,
    /// `None` if it cannot be fired.
    pub firing: Option<Firing>,
    pub synthesis: Synthesis,
}

impl Sound {
    /// A sound whose timbre has only a `contact`.
    const fn of_bodies(
        name: &'static str,
        own_controls: &'static [Control],
        firing: Option<Firing>,
        action: Action,
    ) -> Self {
        let synthesis = Synthesis::Bodies(action);
        Self { parts: &[Part::Contact], ..Self::bare(name, own_controls, firing, synthesis) }
    }

    /// A sound that its controls describe in full, with no timbre.
    const fn of_model(
        name: &'static str,
        own_controls: &'static [Control],
        firing: Option<Firing>,
        model: fn(FrameSizes) -> Box<dyn Model>,
    ) -> Self {
        Self::bare(name, own_controls, firing, Synthesis::Model(model))
    }

    const fn bare(
        name: &'static str,
        own_controls: &'static [Control],
        firing: Option<Firing>,
        synthesis: Synthesis,
    ) -> Self {
        Self {
            name,
            own_controls,
            curves: &[],
            parts: &[],
            populations: &[],
            swell_rate: None,
            firing,
            synthesis,
        }
    }

    /// Whether notes and its trigger fire it.
    pub fn is_one_shot(&self) -> bool {
        self.firing.is_some()
    }

    pub fn plays(&self, part: Part) -> bool {
        self.parts.contains(&part)
    }

    /// Refuses a timbre with values out of range, or with parts that this sound does not play.
    pub fn check_timbre(&self, timbre: &Timbre) -> Result<(), Error> {
        match timbre.parts().find(|(_, part)| !self.plays(*part)) {
            Some((key, _)) => Err(Error::new(format!("{} does not play these", self.name)).at(key)),
            None => timbre.check(self.populations),
        }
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
        self.own_controls.iter().chain(Common::LIST)
    }

    /// The common controls among all the `values` of a layer.
    pub fn common(&self, values: &[f32]) -> Common {
        Common::read(&values[self.own_controls.len()..])
    }

    /// The index among [`Self::controls`] of the control at `index` among the [`Common`] ones.
    pub fn common_index(&self, index: usize) -> usize {
        self.own_controls.len() + index
    }

    /// The index of its near-to-far control, if it has one.
    pub fn perspective(&self) -> Option<usize> {
        self.own_controls.iter().position(|control| control.id == PERSPECTIVE.id)
    }

    /// The control at `index` among [`Self::controls`].
    pub fn control(&self, index: usize) -> &'static Control {
        let own = self.own_controls;
        own.get(index).unwrap_or_else(|| &Common::LIST[index - own.len()])
    }

    /// The index of the control called `id` among [`Self::controls`]. `intensity` finds the main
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_id_that_a_sound_mentions_is_one_of_its_controls() {
        for sound in SOUNDS {
            let control = |id: &str| sound.control(sound.control_index(id).unwrap());
            assert!(sound.curves.iter().all(|(id, _)| control(id).takes_curve()), "{sound:?}");
            for population in sound.populations {
                // Peals are part of the rolls, and have their gain.
                let gain = if *population == "peals" { "rolls" } else { population };
                assert!(control(&format!("gain_{gain}")).takes_curve());
                assert!(control(&format!("rate_{population}")).takes_curve());
            }
            assert_eq!(sound.swell_rate.map(control).is_some(), sound.plays(Part::Swells));
        }
    }
}
