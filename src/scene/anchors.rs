//! The timbres that a layer passes through as its intensity rises.

use std::ops::{Deref, DerefMut};
use std::sync::Arc;

use crate::control::Unit;
use crate::error::Error;
use crate::generate::Synthesis;
use crate::sounds::{INTENSITY, Sound};
use crate::timbre::{Blend, Timbre};

/// What a layer is at one intensity.
#[derive(Clone, Debug, PartialEq)]
pub struct Anchor {
    pub intensity: f32,
    pub timbre: Arc<Timbre>,
    /// What it adds to controls that no curve can move, each by its index.
    pub offsets: Vec<(usize, f32)>,
}

/// One or more, in rising order of intensity. A lone one holds for the whole lane.
#[derive(Clone, Debug, PartialEq)]
pub struct Anchors(pub Vec<Anchor>);

impl Anchor {
    /// Whether an anchor can offset the control at `index`: a share that shapes the sound.
    pub fn can_offset(sound: &Sound, index: usize) -> bool {
        let control = sound.control(index);
        let is_own = index != INTENSITY && index < sound.own_controls.len();
        (is_own || control.id == "width") && control.unit == Unit::Share && !control.takes_curve()
    }

    pub fn offset(&self, index: usize) -> f32 {
        self.offsets.iter().find(|(of, _)| *of == index).map_or(0.0, |(_, offset)| *offset)
    }
}

impl Anchors {
    pub const MAX: usize = 8;
    /// Analysis and the editor keep anchors this far apart.
    #[cfg(feature = "analysis")]
    pub const CLOSEST: f32 = 0.02;

    pub fn single(timbre: Arc<Timbre>) -> Self {
        Self(vec![Anchor { intensity: 0.5, timbre, offsets: Vec::new() }])
    }

    /// Only a sound that is played from a timbre's parts can have more than one.
    pub fn check_sound(sound: &Sound) -> Result<(), Error> {
        match sound.synthesis {
            Synthesis::Atoms(_) => Ok(()),
            _ => Err(Error::new(format!(
                "{} is a model, and has no timbres to move between",
                sound.name
            ))),
        }
    }

    pub fn blend(&self, intensity: f32) -> Blend {
        Blend::at(self.iter().map(|anchor| anchor.intensity), intensity)
    }

    pub fn timbres(&self) -> impl Iterator<Item = &Arc<Timbre>> {
        self.iter().map(|anchor| &anchor.timbre)
    }

    /// Whether both hold the very same timbres. Comparing their contents could mean reading
    /// megabytes of grains.
    pub fn shares_timbres_with(&self, other: &Self) -> bool {
        self.len() == other.len()
            && self.iter().zip(&other.0).all(|(a, b)| Arc::ptr_eq(&a.timbre, &b.timbre))
    }

    /// What they add to the control at `index`.
    pub fn offset(&self, blend: Blend, index: usize) -> f32 {
        blend.linear(|anchor| self[anchor].offset(index))
    }

    /// The frequencies that their cut-offs pass.
    pub fn range_hz(&self, blend: Blend) -> [f32; 2] {
        let range = |anchor: usize| self[anchor].timbre.range_hz();
        if range(blend.lower) == range(blend.upper) {
            return range(blend.lower);
        }
        let highest = |anchor| range(anchor)[1].min(crate::dsp::erb::HIGHEST_HZ);
        [blend.linear(|anchor| range(anchor)[0]), blend.ratio(highest)]
    }

    #[cfg(feature = "editor")]
    pub fn check(&self, sound: &Sound) -> Result<(), Error> {
        use crate::error::{check_count, check_each, check_range};
        let check_timbre =
            |it: &Anchor| sound.check_timbre(&it.timbre).map_err(|error| error.at("timbre"));
        if let [lone] = &self[..] {
            return check_timbre(lone);
        }
        Self::check_sound(sound).map_err(|error| error.at("anchors"))?;
        check_count("anchors", self.len(), 1..=Self::MAX)?;
        check_each("anchors", self, |anchor| {
            check_range("intensity", anchor.intensity, 0.0..=1.0)?;
            check_timbre(anchor)
        })?;
        Self::check_order(self.iter().map(|anchor| anchor.intensity))
    }

    pub fn check_order(intensities: impl Iterator<Item = f32>) -> Result<(), Error> {
        match Vec::from_iter(intensities).windows(2).position(|pair| pair[1] <= pair[0]) {
            Some(index) => Err(Error::new("the intensity must rise from anchor to anchor")
                .at(format!("anchors[{}]", index + 1))),
            None => Ok(()),
        }
    }
}

impl Deref for Anchors {
    type Target = [Anchor];

    fn deref(&self) -> &[Anchor] {
        &self.0
    }
}

impl DerefMut for Anchors {
    fn deref_mut(&mut self) -> &mut [Anchor] {
        &mut self.0
    }
}
