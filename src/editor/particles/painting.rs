//! Paints the landscape at night, and the particles over it.

use std::f32::consts::{PI, TAU};

use egui::{Color32, Mesh, Pos2, Rect, Vec2, vec2};

use super::brush::{Brush, light};
use super::{Bolt, HORIZON, Kind, Particle, Particles};
use crate::dsp::Random;
use crate::editor::theme::rgb;

const ZENITH: Color32 = rgb(0x080c16);
const HAZE: Color32 = rgb(0x2a3d58);
const HILLS: [Color32; 2] = [rgb(0x1d2b40), rgb(0x141e2e)];
const TREE: Color32 = rgb(0x0a111a);
const GROUND: [Color32; 2] = [rgb(0x101925), rgb(0x06090d)];
const WATER: Color32 = rgb(0x9cc8ff);
const LIGHTNING: Color32 = rgb(0xd8ccff);
const FLAME: [Color32; 2] = [rgb(0xffb347), rgb(0xe0300c)];
const AUTUMN: [Color32; 2] = [rgb(0x86b868), rgb(0xe09a3c)];
const CLOUDS: usize = 14;
const TREES: usize = 16;
const HILL_STEPS: usize = 64;

struct Canvas {
    brush: Brush,
    rect: Rect,
    /// The length in points by which shapes are sized.
    unit: f32,
}

pub fn paint(particles: &Particles, rect: Rect) -> Mesh {
    let unit = rect.height().min(0.5 * rect.width());
    let mut canvas = Canvas { brush: Brush::default(), rect, unit };
    canvas.sky(particles);
    particles.bolt.iter().for_each(|bolt| canvas.bolt(bolt));
    canvas.land();
    canvas.trees(particles);
    particles.all.iter().for_each(|particle| canvas.particle(particle));
    canvas.brush.0
}

impl Canvas {
    fn at(&self, x: f32, y: f32) -> Pos2 {
        self.rect.lerp_inside(vec2(x, y))
    }

    fn band(&mut self, [top, foot]: [f32; 2], [above, below]: [Color32; 2]) {
        let corners =
            [(0.0, top, above), (1.0, top, above), (1.0, foot, below), (0.0, foot, below)];
        self.brush.fan(corners.map(|(x, y, colour)| (self.at(x, y), colour)));
    }

    fn sky(&mut self, particles: &Particles) {
        self.band([0.0, HORIZON], [ZENITH, HAZE]);
        let flash = particles.bolt.as_ref().map_or(0.0, |bolt| bolt.life * bolt.life);
        let lit = light(LIGHTNING, 0.05 + 0.08 * particles.rumble.min(1.5) + 0.15 * flash);
        let mut random = Random::new(1);
        for cloud in 0..CLOUDS {
            let drift = (0.02 * particles.blown).fract() as f32;
            // They turn round out of sight, beyond the edges.
            let x = 1.5 * (cloud as f32 / CLOUDS as f32 + drift).fract() - 0.25;
            let radii = self.rect.size() * vec2(0.24, 0.16) * (0.5 + 0.5 * random.uniform());
            self.brush.glow(self.at(x, 0.35 * random.uniform()), radii, lit);
        }
    }

    fn bolt(&mut self, Bolt { x, life, shape }: &Bolt) {
        const STEPS: usize = 14;
        let (mut random, mut from) = (shape.clone(), self.at(*x, 0.0));
        self.brush.glow(from, self.unit * vec2(1.0, 0.8), light(LIGHTNING, 0.4 * life));
        for _ in 0..STEPS {
            let down = HORIZON * self.rect.height() / STEPS as f32;
            let to = from + vec2(0.028 * self.unit * random.bell(), down);
            self.brush.stroke(from, to, 7.0, light(LIGHTNING, 0.25 * life));
            self.brush.stroke(from, to, 1.6, light(Color32::WHITE, 1.5 * life));
            let fork = to + vec2(0.14 * self.unit * random.bipolar(), 2.0 * down);
            self.brush.streak(to, fork, 1.2, light(LIGHTNING, life * random.bipolar()));
            from = to;
        }
    }

    fn land(&mut self) {
        for (colour, (height, phase)) in HILLS.into_iter().zip([(0.17, 0.7), (0.08, 3.9)]) {
            let crest = |step: usize| {
                let x = step as f32 / HILL_STEPS as f32;
                let wave = |turns: f32| (turns * (TAU * x + phase)).sin() / turns;
                (x, HORIZON - height * (0.7 + 0.7 * wave(2.0) + 0.7 * wave(5.0)))
            };
            for step in 0..HILL_STEPS {
                let (left, right) = (crest(step), crest(step + 1));
                let corners = [left, right, (right.0, HORIZON), (left.0, HORIZON)];
                let corners = corners.map(|(x, y)| self.at(x, y));
                self.brush.fan(corners.map(|corner| (corner, colour)));
                self.brush.stroke(corners[0], corners[1], 1.0, colour);
            }
        }
        self.band([HORIZON, 1.0], GROUND);
    }

    fn trees(&mut self, particles: &Particles) {
        let mut random = Random::new(3);
        for _ in 0..TREES {
            let (x, size) = (random.uniform(), random.uniform());
            let (foot, height) =
                (self.at(x, HORIZON + 0.05 * size), self.unit * (0.14 + 0.24 * size));
            let shake = (5.0 * particles.blown + f64::from(TAU * random.uniform())).sin() as f32;
            let bend = particles.wind * (0.11 + 0.025 * shake);
            let point = |across: f32, up: f32| foot + height * vec2(across + bend * up * up, -up);
            self.brush.stroke(foot, point(0.0, 0.3), 0.04 * height, TREE);
            for (low, high, half) in [(0.1, 0.6, 0.22), (0.35, 0.8, 0.17), (0.6, 1.0, 0.11)] {
                let outline = [point(-half, low), point(0.0, high), point(half, low)];
                self.brush.solid(outline[0], &outline, TREE);
            }
        }
    }

    fn particle(&mut self, particle: &Particle) {
        let Particle { kind, place, velocity, age, nearness, strength, phase, .. } = *particle;
        let (point, unit, brush) = (self.at(place.x, place.y), self.unit, &mut self.brush);
        let (fade, swell) = (1.0 - age, (PI * age).sin());
        let trail = |seconds: f32| point - velocity * unit * seconds;
        match kind {
            Kind::Drop => {
                let colour = light(WATER, 0.2 + 0.5 * nearness * nearness);
                brush.streak(point, trail(0.06), 0.9 + 0.5 * nearness, colour);
            }
            Kind::Splash => {
                let radius = unit * (0.01 + 0.03 * nearness) * (0.4 + age);
                brush.glow(point, radius * vec2(1.0, 0.3), light(WATER, 0.55 * fade));
            }
            Kind::Flame => {
                let colour = FLAME[0].lerp_to_gamma(FLAME[1], (1.5 * age).min(1.0));
                let radius = unit * 0.055 * strength.sqrt() * (1.0 - 0.7 * age);
                let point = point + vec2(0.012 * unit * age * (2.0 * phase).sin(), 0.0);
                brush.glow(
                    point,
                    radius * vec2(0.8, 1.7),
                    light(colour, 0.5 * fade.min(8.0 * age)),
                );
                if age < 0.15 {
                    // The firelight on the ground and in the air.
                    brush.glow(point, unit * strength * vec2(0.5, 0.2), light(FLAME[0], 0.014));
                }
            }
            Kind::Spark => brush.streak(point, trail(0.06), 1.5, light(FLAME[0], 1.5 * fade)),
            Kind::Leaf => {
                let along = unit * (0.012 + 0.016 * nearness) * Vec2::angled(0.6 * phase);
                let across = along.rot90() * (0.15 + 0.35 * phase.sin().abs());
                let outline = [along, across, -along, -across].map(|corner| point + corner);
                let colour = AUTUMN[0].lerp_to_gamma(AUTUMN[1], (7.0 * nearness).fract());
                let shown = (4.0 * swell).clamp(0.0, 1.0) * (0.45 + 0.55 * nearness);
                brush.solid(point, &outline, colour.gamma_multiply(shown));
            }
            Kind::Wisp => brush.streak(point, trail(0.35), 1.4, light(WATER, 0.16 * swell)),
            Kind::Glint => {
                let radius = unit * strength * (0.015 + 0.035 * nearness);
                brush.glow(point, radius * vec2(1.0, 0.16), light(WATER, 0.5 * swell));
            }
        }
    }
}
