//! Plays the parts of a timbre as atoms and grains.
//!
//! A sound's `play` function calls one method of [`Parts`] for each part, once per long frame. The
//! bed comes first, because its flutter also moves the swells, and the events follow both. A new
//! kind of part is a scheduler of its own here, with a field in [`Parts`] and a named random stream.
//!
//! Each part is built from the timbres of all the layer's anchors, and plays a [`Blend`] of them.

mod averaging;
mod cache;
mod cycles;
mod detail;
mod flutter;
mod grains;
mod gusts;
mod image;
mod impacts;
mod loudness;
mod runoff;
mod swells;
mod tones;
mod tracks;

pub use detail::DETAIL;
pub use grains::GrainStyle;
#[cfg(feature = "editor")]
pub use grains::grain_loudness;
#[cfg(feature = "editor")]
pub use loudness::arriving_levels;
pub use swells::SwellStyle;

use std::sync::Arc;

use crate::dsp::math::{LOG2_POWER_PER_DB, SILENCE_DB, lerp};
use crate::dsp::wander::Wander;
use crate::dsp::{Bands, Random};
use crate::engine::Engine;
use crate::placement::{NoiseKind, RenderContext, RenderTarget};
use crate::timbre::{Blend, Part, Timbre};
use averaging::FlutterAveraging;
use cycles::CycleModulator;
use detail::DetailFilter;
use flutter::FlutterModulator;
use grains::GrainMix;
use gusts::Wind;
use image::ImageModulator;
use impacts::ImpactScheduler;
use runoff::Runoff;
use swells::SwellScheduler;
use tones::ToneBank;

/// The speed at which sheets of rain pass.
const SHEET_HZ: f32 = 0.3;

/// One layer's timbres, ready to play. Call [`Self::background`] first in each frame.
pub struct Parts {
    /// Each anchor's bed and steady share.
    anchors: Vec<[Bands; 2]>,
    blend: Option<Blend>,
    /// The amplitude of everything but the runoff.
    fade: f32,
    /// The factors that a sound's controls put on each band's power.
    tint: Bands,
    sheets: Wander,
    runoff: Option<Box<Runoff>>,
    bed: Bands,
    /// The share of it that does not flutter.
    steady: Bands,
    modulator: FlutterModulator,
    averaging: FlutterAveraging,
    wind: Option<Wind>,
    swells: Option<SwellScheduler>,
    cycles: Vec<CycleModulator>,
    tones: ToneBank,
    image: Option<Box<ImageModulator>>,
    detail: Option<Box<DetailFilter>>,
    detail_amount: f32,
    grains: Option<Box<GrainMix>>,
    /// Each of the sound's populations by name, with a scheduler if the timbre has it.
    populations: Vec<(&'static str, Option<ImpactScheduler>)>,
    /// This frame's flutter, as a factor of power.
    flutter: Bands,
    /// The power of the bed and swells in this frame and on average, for events that follow them.
    power: Bands,
    usual_power: Bands,
    /// The first of those, after the gains of the bed and the swells, and the higher gain.
    played_power: Bands,
    highest_gain: f32,
}

impl Parts {
    /// `played` and `populations` are what the sound declares.
    pub fn new(
        shared: &[&Arc<Timbre>],
        played: &[Part],
        populations: &[&'static str],
        target: &RenderTarget,
    ) -> Self {
        let sizes = target.engine.sizes();
        let timbres = &Vec::from_iter(shared.iter().map(|timbre| &***timbre));
        let anchors: Vec<_> = (timbres.iter().map(|timbre| &timbre.bed))
            .map(|bed| match bed {
                Some(bed) => [bed.levels.to_bands().to_power(), bed.steady.to_bands()],
                None => [Bands::splat(SILENCE_DB).to_power(), Bands::ZERO],
            })
            .collect();
        let beds: Vec<_> = anchors.iter().map(|[bed, _]| *bed).collect();
        let population = |&name| (name, ImpactScheduler::new(name, shared, sizes));
        Self {
            anchors,
            blend: None,
            fade: 1.0,
            tint: Bands::splat(1.0),
            sheets: Wander::new(Random::new(0)),
            runoff: played.contains(&Part::Runoff).then(|| Box::new(Runoff::new(sizes))),
            bed: Bands::ZERO,
            steady: Bands::ZERO,
            modulator: FlutterModulator::new(timbres),
            averaging: FlutterAveraging::default(),
            wind: played.contains(&Part::Gusts).then(|| Wind::new(timbres, sizes)),
            swells: SwellScheduler::new(timbres),
            cycles: CycleModulator::all(timbres, &beds, sizes),
            tones: ToneBank::new(timbres),
            image: ImageModulator::new(timbres).map(Box::new),
            detail: DetailFilter::new(shared, target).map(Box::new),
            detail_amount: 1.0,
            grains: GrainMix::new(timbres, sizes).map(Box::new),
            populations: populations.iter().map(population).collect(),
            flutter: Bands::ZERO,
            power: Bands::ZERO,
            usual_power: Bands::ZERO,
            played_power: Bands::ZERO,
            highest_gain: 0.0,
        }
    }

    /// Moves every part to `blend`. Everything but the runoff is to play at the amplitude `fade`.
    pub(super) fn follow(&mut self, blend: Blend, fade: f32) {
        self.fade = fade;
        if self.blend.replace(blend) == Some(blend) {
            return;
        }
        self.bed = blend.spectrum(|anchor| self.anchors[anchor][0]);
        self.steady = blend.linear(|anchor| self.anchors[anchor][1]);
        self.modulator.blend(blend);
        self.tones.blend(blend);
        self.wind.iter_mut().for_each(|wind| wind.blend(blend));
        self.swells.iter_mut().for_each(|swells| swells.blend(blend));
        self.cycles.iter_mut().for_each(|cycle| cycle.blend(blend));
        self.image.iter_mut().for_each(|image| image.blend(blend));
        self.detail.iter_mut().for_each(|detail| detail.blend(blend));
        self.grains.iter_mut().for_each(|grains| grains.blend(blend));
        self.populations.iter_mut().flat_map(|(_, it)| it).for_each(|it| it.blend(blend));
    }

    /// Gives each part a random stream of its own, so that no part's draws can shift another's.
    pub(super) fn seed(&mut self, random: &Random, restarts: bool) {
        if restarts {
            self.averaging = FlutterAveraging::default();
        }
        self.modulator.seed(random.named("flutter"), restarts);
        self.wind.iter_mut().for_each(|wind| wind.seed(random.named("gusts"), restarts));
        self.swells.iter_mut().for_each(|swells| swells.seed(random.named("swells"), restarts));
        self.grains.iter_mut().for_each(|grains| grains.seed(random.named("grains"), restarts));
        self.runoff.iter_mut().for_each(|runoff| runoff.seed(random.named("runoff"), restarts));
        self.sheets.seed(random.named("sheets"), restarts);
        self.tones.seed(random.named("tones"), restarts);
        self.image.iter_mut().for_each(|image| image.seed(random.named("image"), restarts));
        self.detail.iter_mut().for_each(|detail| detail.seed(random.named("detail"), restarts));
        for (index, cycle) in self.cycles.iter_mut().enumerate() {
            cycle.seed(random.named("cycles").branch(index as u64), restarts);
        }
        for (index, (_, impacts)) in self.populations.iter_mut().enumerate() {
            impacts.iter_mut().for_each(|it| it.seed(random.branch(index as u64), restarts));
        }
    }

    pub(super) fn take_over(&mut self, old: &Self, keeps_swells: bool) {
        self.modulator.take_over(&old.modulator);
        self.tones.take_over(&old.tones);
        self.sheets.clone_from(&old.sheets);
        self.runoff.iter_mut().zip(&old.runoff).for_each(|(runoff, old)| runoff.take_over(old));
        for ((_, own), (_, old)) in self.populations.iter_mut().zip(&old.populations) {
            own.iter_mut().zip(old).for_each(|(own, old)| own.take_over(old));
        }
        self.cycles.iter_mut().zip(&old.cycles).for_each(|(cycle, old)| cycle.take_over(old));
        self.image.iter_mut().zip(&old.image).for_each(|(image, old)| image.take_over(old));
        if let (Some(wind), Some(old)) = (&mut self.wind, &old.wind) {
            wind.take_over(old);
        }
        if let (Some(swells), Some(old), true) = (&mut self.swells, &old.swells, keeps_swells) {
            swells.take_over(old);
        }
    }

    pub(super) fn prepare(&self, context: &mut RenderContext) {
        context.prepare_noises(NoiseKind::Bed, self.swells.is_some(), self.image.is_some());
    }

    /// Has the sound's `play` function schedule a long frame, in the timbre's image and detail.
    pub(super) fn play_frame(
        &mut self,
        context: &mut RenderContext,
        play: impl FnOnce(&mut Self, &mut RenderContext),
    ) {
        let mut detail = self.detail.take();
        let frame = |context: &mut RenderContext| {
            context.play_noises(NoiseKind::Bed, |context| {
                context.noises.image = self.image.as_mut().map(|it| it.advance(context.seconds()));
                play(self, context);
            });
        };
        match &mut detail {
            Some(detail) => detail.play(context, frame),
            None => frame(context),
        }
        self.detail = detail;
        self.collect_detail(context);
    }

    pub(super) fn collect_detail(&mut self, context: &mut RenderContext) {
        self.detail.iter_mut().for_each(|detail| detail.collect(context, self.detail_amount));
    }

    /// Sets the share of the fine spectrum that plays.
    pub fn detail(&mut self, amount: f32) {
        self.detail_amount = amount;
    }

    /// Puts a factor on each band's power in the bed and the events.
    pub fn tint(&mut self, powers: Bands) {
        self.tint = powers;
    }

    /// As [`Self::background`], with its flutter scaled by `depth` and with sheets passing over, whose
    /// level has a standard deviation of `sheets_db`. Returns their factor on the power.
    pub fn sheeting_background(
        &mut self,
        context: &mut RenderContext,
        gain: f32,
        depth: f32,
        sheets_db: f32,
    ) -> f32 {
        self.modulate_bed(context, depth);
        let sheet =
            self.sheets.advance_gain(SHEET_HZ * context.seconds(), sheets_db * LOG2_POWER_PER_DB);
        self.play_bed(context, self.power, gain * sheet.sqrt());
        sheet
    }

    /// Plays the drips and trickles of surfaces that water reaches at `inflow`.
    pub fn runoff(&mut self, context: &mut RenderContext, inflow: f32) {
        let Some(runoff) = &mut self.runoff else { return };
        let populations = self.populations.iter().flat_map(|(_, it)| it);
        runoff.play(context, inflow, &self.bed, populations.map(ImpactScheduler::mean_event));
    }

    /// Whether its runoff would go on if the intensity fell to 0.
    pub(super) fn lingers(&self) -> bool {
        self.runoff.as_ref().is_some_and(|runoff| runoff.is_wet())
    }

    /// Plays the bed at the amplitude `gain`.
    pub fn background(&mut self, context: &mut RenderContext, gain: f32) {
        self.modulate_bed(context, 1.0);
        self.play_bed(context, self.power, gain);
    }

    /// As [`Self::background`], with the cycles turning at `speed` times their rates.
    pub fn cycling_background(&mut self, context: &mut RenderContext, gain: f32, speed: f32) {
        self.modulate_bed(context, 1.0);
        for cycle in &mut self.cycles {
            self.power *= cycle.advance(speed * context.seconds());
        }
        let mut noise = self.power;
        for cycle in &mut self.cycles {
            cycle.play_bursts(context, &mut noise, &self.bed, gain);
        }
        self.play_bed(context, noise, gain);
    }

    /// Plays the sustained tones at `pitch` times their frequencies. The detail does not colour them.
    pub fn tones(&mut self, context: &mut RenderContext, gain: f32, pitch: f32) {
        self.tones.play(context, gain, pitch);
    }

    /// As [`Self::background`], under gusts. Returns the wind's speed over its mean.
    pub fn gusty_background(
        &mut self,
        context: &mut RenderContext,
        gain: f32,
        gustiness: f32,
        wind_type: f32,
    ) -> f32 {
        self.modulate_bed(context, (2.0 * gustiness).sqrt());
        let Some(wind) = &mut self.wind else { return 1.0 };
        let gust = wind.blow(context.seconds(), gustiness);
        self.power *= wind.response(gust);
        let colour = wind.colour(wind_type);
        let mean = (self.bed * colour).sum() / self.bed.sum();
        self.play_bed(context, self.power * colour * mean.recip(), gain * mean.sqrt());
        context.report(|signals| signals.gust = gust);
        gust
    }

    /// The wind's speed over its mean in the last frame.
    pub(super) fn gust(&self) -> f32 {
        self.wind.as_ref().map_or(1.0, Wind::gust)
    }

    /// Plays the resonances. `speed` is 1 for the wind that the timbre describes.
    pub fn resonances(
        &mut self,
        context: &mut RenderContext,
        gain: f32,
        speed: f32,
        wind_type: f32,
    ) {
        self.wind.iter_mut().for_each(|wind| wind.resonate(context, gain, speed, wind_type));
    }

    /// Plays swells at `rate` a second.
    pub fn swells(&mut self, context: &mut RenderContext, rate: f32, gain: f32, style: SwellStyle) {
        let Some(swells) = &mut self.swells else { return };
        let sides = swells.play(context, rate * swells.presence(), style);
        for (sum, side) in context.noises.sides.iter_mut().zip(sides) {
            let power = side * self.flutter;
            *sum += power * (gain * gain);
            self.power += power;
            self.played_power += power * (gain * gain);
        }
        self.usual_power += swells.usual_power();
        self.highest_gain = self.highest_gain.max(gain);
        context.report(|signals| {
            let power: f32 = sides.iter().map(|side| (*side * self.flutter).sum()).sum();
            // The usual power is half of that at a usual peak.
            signals.swell = gain * gain * power / (2.0 * swells.usual_power().sum());
        });
    }

    /// Starts a swell in the next frame, at the amplitude `velocity`.
    pub(super) fn fire(&mut self, velocity: f32) {
        self.swells.iter_mut().for_each(|swells| swells.cued = swells.cued.max(velocity));
    }

    /// Plays the population called `name`, at `rate` a second.
    pub fn events(&mut self, context: &mut RenderContext, name: &str, rate: f32, gain: f32) {
        self.transposed_events(context, name, rate, gain, 1.0);
    }

    /// As [`Self::events`], with their partials at `pitch` times their frequencies.
    pub fn transposed_events(
        &mut self,
        context: &mut RenderContext,
        name: &str,
        rate: f32,
        gain: f32,
        pitch: f32,
    ) {
        self.play_population(context, name, rate, [gain, pitch], self.power);
    }

    /// As [`Self::events`], for a population that is part of the bed and the swells, and so has
    /// their gains.
    pub fn events_within(&mut self, context: &mut RenderContext, name: &str, rate: f32) {
        // The follower's range is limited, so it gets only the balance between the two.
        let followed = self.played_power * self.highest_gain.powi(2).max(1e-12).recip();
        self.play_population(context, name, rate, [self.highest_gain, 1.0], followed);
    }

    fn play_population(
        &mut self,
        context: &mut RenderContext,
        name: &str,
        rate: f32,
        [gain, pitch]: [f32; 2],
        followed: Bands,
    ) {
        let population = self.populations.iter_mut().find(|(known, _)| *known == name);
        debug_assert!(population.is_some(), "the sound does not list `{name}`");
        if let Some((_, Some(impacts))) = population
            && (rate > 0.0 || !impacts.is_idle())
        {
            impacts.colour(&followed, &self.usual_power, &self.tint, pitch);
            impacts.play(context, rate, gain * self.fade);
        }
    }

    /// Plays grains at `rate` a second.
    pub fn grains(&mut self, context: &mut RenderContext, rate: f32, gain: f32, style: GrainStyle) {
        self.grains.iter_mut().for_each(|grains| grains.play(context, rate, gain, style));
    }

    /// Plays the next short hop of the grains and the tones.
    pub(super) fn play_hop(&mut self, engine: &mut Engine) {
        self.grains.iter_mut().for_each(|grains| grains.play_hop(engine));
        self.tones.play_hop(engine);
    }

    pub(super) fn has_hops(&self) -> bool {
        self.grains.is_some() || !self.tones.is_empty()
    }

    fn play_bed(&mut self, context: &mut RenderContext, noise: Bands, gain: f32) {
        let gain = gain * self.fade;
        (self.played_power, self.highest_gain) = (self.power * (gain * gain), gain);
        context.noises.wide += noise * self.tint * (gain * gain);
        context.report(|signals| signals.energy = gain * gain * self.power.sum() / self.bed.sum());
    }

    fn modulate_bed(&mut self, context: &RenderContext, depth: f32) {
        let flutter = self.modulator.advance(context.seconds(), depth);
        self.flutter = self.averaging.apply(flutter, context.arrivals(), context.seconds());
        self.power =
            self.bed * self.flutter.zip(&self.steady, |now, steady| lerp(now, 1.0, steady));
        self.usual_power = self.bed;
    }
}
