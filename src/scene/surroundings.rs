//! Keeps each layer's medium up to date: the air, the shelter, and the paths through a world.

use std::sync::Arc;

use super::medium::Conditions;
use super::player::Player;
use super::smoothing::Smoothed;
use super::{Scene, globals};
use crate::Error;
use crate::engine::Frames;
use crate::propagation::{Air, DistanceLaw, Query, Surveyor, Tracing, World};
use crate::sounds::common;
use crate::space::{Panner, Vector};

/// Paths are found at most once in this many long frames: about every 43 ms.
const SURVEY_FRAMES: u64 = 4;
/// A signal's path is given no more delay than this, in seconds, which takes 13 MB.
const LONGEST_DELAY: f32 = 8.0;

impl Scene {
    /// Plays the scene in a world, in place of any other.
    ///
    /// Each source of the world is played by the layer that [`Self::find_layer`] finds for its name.
    /// That layer then reaches the listener along the world's paths, unless a field drives it. At
    /// 1 m from the source and in the open, it is as loud as it is without a world.
    #[must_use]
    pub fn with_world(self, world: impl Into<Arc<World>>, tracing: Tracing) -> Self {
        Self { world: Some((world.into(), tracing)), ..self }
    }

    /// For each source of the world, the place of the layer that plays it, or why none does.
    pub fn world_layers(&self) -> Vec<Result<usize, Error>> {
        self.cast("world", self.world.iter().flat_map(|(world, _)| world.source_names()))
    }
}

pub struct Surroundings {
    pub controls: Smoothed,
    air: Air,
    /// Long frames since the start.
    frames: u64,
    /// Present if a layer plays a source of a world, with the place of each such layer.
    world: Option<(Surveyor, Vec<usize>)>,
}

impl Surroundings {
    /// `values` has one for each global control.
    pub fn new(values: &[f32], frames: Frames) -> Self {
        let (controls, values) =
            (&globals::CONTROLS[globals::SURROUNDINGS], &values[globals::SURROUNDINGS]);
        let controls = Smoothed::new(controls.iter(), values, frames.long_hop_seconds());
        Self { air: Conditions::new(|at| controls.value(at)).air, controls, frames: 0, world: None }
    }

    /// Puts the players of its sources in the scene's world, if it has one.
    pub fn enter_world(
        &mut self,
        scene: &Scene,
        players: &mut [Player],
        frames: Frames,
        panner: &Panner,
    ) -> Result<(), Error> {
        let Some((world, tracing)) = &scene.world else { return Ok(()) };
        let cast = world.sources.iter().zip(scene.world_layers());
        let played = cast.filter_map(|(source, layer)| Some((source, layer.ok()?)));
        let (sources, layers): (Vec<_>, Vec<_>) =
            played.filter(|(_, layer)| players[*layer].walker.is_none()).unzip();
        // Two reflections make three legs, and sound is slowest in the cold.
        let crossing = world.bounds.size().length() / Air::new(Air::CELSIUS[0], 50.0).speed();
        for &layer in &layers {
            players[layer].enter_world(frames, panner, (3.0 * crossing).min(LONGEST_DELAY));
        }
        if !layers.is_empty() {
            let position =
                std::array::from_fn(|axis| scene.globals[globals::LISTENER.start + axis]);
            let query = query(position.into(), self.air, &layers, players);
            self.world = Some((Surveyor::new(world, &sources, query, *tracing)?, layers));
        }
        Ok(())
    }

    /// Call it before each long frame.
    pub fn advance(&mut self, players: &mut [Player], listener: Vector, is_start: bool) {
        if is_start {
            self.controls.jump();
        }
        self.frames = if is_start { 0 } else { self.frames + 1 };
        if self.controls.advance() {
            let conditions = Conditions::new(|at| self.controls.value(at));
            self.air = conditions.air;
            for medium in players.iter_mut().map(|player| &mut player.medium) {
                (medium.conditions, medium.is_stale) = (conditions, true);
            }
        }
        let Some((surveyor, layers)) = &mut self.world else { return };
        if self.frames.is_multiple_of(SURVEY_FRAMES) {
            let query = query(listener, self.air, layers, players);
            if is_start {
                surveyor.ask(query);
            }
            // An answer counts from the next round however soon it comes, so timing changes nothing.
            for (survey, &layer) in surveyor.collect().into_iter().flatten().zip(&*layers) {
                players[layer].placement.reception.iter_mut().for_each(|it| it.take(survey));
            }
            surveyor.ask(query);
        }
        for &layer in &*layers {
            let Player { placement, medium, .. } = &mut players[layer];
            medium.is_stale |= placement.reception.as_mut().is_some_and(|it| it.advance(is_start));
        }
    }
}

fn query(listener: Vector, air: Air, layers: &[usize], players: &[Player]) -> Query {
    let mut query = Query { listener, air, ..Query::default() };
    for (law, player) in query.laws.iter_mut().zip(layers.iter().map(|&layer| &players[layer])) {
        let index = player.sound.own_controls.len() + common::DISTANCE_LAW;
        *law = DistanceLaw::from_choice(player.controls.target(index));
    }
    query
}
