//! A wooden table, with the sound of each thing on it tied to its collider.

use rapier3d::prelude::*;
use squall::contact::{Bodies, Body, Material, RapierTracker};
use squall::{Error, Layout};

pub const RATE: u32 = 48_000;
pub const STEP_FRAMES: usize = 200;
pub const STEP_SECONDS: f32 = STEP_FRAMES as f32 / RATE as f32;

pub struct Table {
    world: PhysicsWorld,
    bodies: Bodies,
    tracker: RapierTracker,
}

impl Table {
    /// Its top is at height 0.
    pub fn new() -> Result<Self, Error> {
        let (world, bodies, tracker) = (PhysicsWorld::new(), Bodies::new(), RapierTracker::new());
        let mut table = Self { world, bodies, tracker };
        table.world.integration_parameters.dt = STEP_SECONDS;
        // Each thing's own friction and bounce apply.
        let top = (ColliderBuilder::cuboid(3.0, 0.5, 3.0).friction(1.0).restitution(1.0))
            .friction_combine_rule(CoefficientCombineRule::Min)
            .restitution_combine_rule(CoefficientCombineRule::Min);
        let legs = RigidBodyBuilder::fixed().translation(Vector::Y * -0.5);
        table.put(legs, top, Body::of(Material::Wood, 0.5))?;
        Ok(table)
    }

    pub fn put(
        &mut self,
        body: RigidBodyBuilder,
        collider: ColliderBuilder,
        sound: Body,
    ) -> Result<RigidBodyHandle, Error> {
        let (body, collider) = self.world.insert(body, collider);
        self.tracker.attach(collider, self.bodies.add(sound)?);
        Ok(body)
    }

    /// Returns both channels without their latency. `watch` sees the time and world after each step.
    pub fn play(
        mut self,
        seconds: f32,
        mut watch: impl FnMut(f32, &PhysicsWorld),
    ) -> Result<[Vec<f32>; 2], Error> {
        // In a game `synth` moves to the audio thread, and the loop below keeps only `feed`.
        let (mut feed, mut synth) = self.bodies.start(RATE, Layout::Stereo)?;
        // In rapier's axes this is (0, 0.5, 1.2).
        feed.listen([-1.2, 0.0, 0.5], [0.0; 3]);
        let frames = (seconds / STEP_SECONDS) as usize * STEP_FRAMES;
        let (mut left, mut right) = (vec![0.0; frames], vec![0.0; frames]);
        let blocks = left.chunks_mut(STEP_FRAMES).zip(right.chunks_mut(STEP_FRAMES));
        for (step, (left, right)) in (1..).zip(blocks) {
            self.world.step();
            let PhysicsWorld { bodies, colliders, narrow_phase, .. } = &self.world;
            self.tracker.update(bodies, colliders, narrow_phase, STEP_SECONDS, &mut feed);
            synth.process(&mut [left, right]);
            watch(step as f32 * STEP_SECONDS, &self.world);
        }
        Ok([left, right].map(|mut channel| channel.split_off(synth.latency())))
    }
}
