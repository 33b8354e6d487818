//! One event of a population, and what the dials do to it.

use super::dials::{Dial, Dials, shifted_share};
use crate::analysis::events::Event;
use crate::dsp::math::{power_from_db, smoothstep};
use crate::dsp::{Bands, erb};

/// The saliences, in decibels, between which a found event goes from quiet to loud.
pub const QUIET_TO_LOUD_DB: [f32; 2] = [14.0, 30.0];

#[derive(Clone)]
pub enum Origin {
    Found,
    /// With the ripple that makes its spectrum its own.
    Grit(Bands),
    Fizz,
}

#[derive(Clone)]
pub struct Member {
    pub event: Event,
    pub salience_db: f32,
    pub origin: Origin,
}

/// The dials' curves, worked out once for all members.
pub struct Gains {
    equalizer: Bands,
    quiet: Bands,
    loud: Bands,
    bodies: Bands,
    rings: Bands,
    fizz: Bands,
    grit: Bands,
    grit_variety_db: f32,
    snap: f32,
}

impl Gains {
    pub fn new(dials: &Dials, members: &[Member]) -> Self {
        const USUAL_VARIETY_DB: f32 = 5.0;
        let grit_variety_db =
            (USUAL_VARIETY_DB * dials.curve(Dial::GritVariety)[0].exp()).min(12.0);
        // However much they differ, the grit's spectra keep the same mean.
        let (mut plain, mut rippled) = (Bands::splat(1e-9), Bands::splat(1e-9));
        for member in members {
            let Origin::Grit(ripple) = member.origin else { continue };
            plain += Bands::splat(power_from_db(member.salience_db));
            rippled += (ripple * grit_variety_db).to_power() * power_from_db(member.salience_db);
        }
        Self {
            equalizer: dials.equalizer_db.to_power(),
            quiet: dials.curve(Dial::QuietBursts),
            loud: dials.curve(Dial::LoudBursts),
            bodies: dials.power(Dial::Bodies),
            rings: dials.power(Dial::Rings),
            fizz: dials.power(Dial::Fizz),
            grit: dials.power(Dial::Grit) * plain.zip(&rippled, |plain, rippled| plain / rippled),
            grit_variety_db,
            snap: dials.curve(Dial::Snap)[0],
        }
    }

    pub fn apply(&self, member: &Member) -> Event {
        let [quiet, loud] = QUIET_TO_LOUD_DB;
        let loudness = smoothstep((member.salience_db - quiet) / (loud - quiet));
        let found =
            (self.quiet * (1.0 - loudness) + self.loud * loudness).map(|gain| (2.0 * gain).exp());
        let (noise, bodies, rings) = match member.origin {
            Origin::Found => (found, self.bodies, self.rings),
            Origin::Grit(ripple) => (
                self.grit * (ripple * self.grit_variety_db).to_power(),
                Bands::splat(1.0),
                self.rings,
            ),
            Origin::Fizz => (found, self.bodies, self.fizz),
        };
        let mut event = member.event.clone();
        event.scale(&self.equalizer);
        event.rings.iter_mut().for_each(|ring| ring.energy *= erb::read(&rings, ring.hz));
        if let Some(burst) = &mut event.burst {
            burst.crack *= noise;
            burst.body *= noise * bodies;
            burst.snap = shifted_share(burst.snap, self.snap);
        }
        event
    }
}
