//! Takes a layer's own signal to the listener: through its effect, and along a world's paths if
//! it has any.

use super::Placement;
use super::reception::Reception;
use crate::dsp::math::lerp;
use crate::engine::{Engine, Frames, HOPS_PER_LONG_HOP, Stream};
use crate::propagation::{Equalizer, MOST_PATHS, PathMixer};
use crate::space::{Direction, Mode, Panner};

/// A gain this near to its target has arrived, at -140 dB.
const ARRIVED: f32 = 1e-7;

pub struct Outlet {
    equalizer: Equalizer,
    stream: Stream,
    /// Takes the place of the stream in a world.
    paths: Option<Box<Paths>>,
}

struct Paths {
    mixer: PathMixer,
    /// The survey, the head's axes and the mode that the mixer has been given.
    aim: Option<(u64, [Direction; 2], Mode)>,
    /// To the output and to the reverb.
    gains: [f32; 2],
}

impl Outlet {
    pub fn new(frames: Frames) -> Self {
        Self { equalizer: Equalizer::new(frames.rate()), stream: Stream::new(frames), paths: None }
    }

    /// Makes room for paths of up to this many seconds.
    pub fn enter_world(&mut self, frames: Frames, panner: &Panner, longest_delay: f32) {
        let mixer = PathMixer::new(frames, panner, MOST_PATHS, longest_delay, true);
        self.paths = Some(Box::new(Paths { mixer, aim: None, gains: [0.0; 2] }));
    }

    pub fn reset(&mut self) {
        self.stream.reset();
        self.paths.iter_mut().for_each(|paths| paths.mixer.reset());
    }

    /// Whether all that it was given has gone out.
    pub fn is_drained(&self) -> bool {
        self.paths.as_ref().map_or(self.stream.is_drained(), |paths| paths.mixer.is_drained())
    }

    /// Whether it has arrived at gains of 0.
    pub fn is_muted(&self) -> bool {
        self.paths.as_ref().map_or(self.stream.is_muted(), |paths| paths.gains == [0.0; 2])
    }

    /// Filters a hop of `signal` in place and plays it. Unless it `sounds`, it counts as silence.
    pub fn play(
        &mut self,
        engine: &mut Engine,
        panner: &Panner,
        at: &Placement,
        signal: &mut [f32],
        sounds: bool,
    ) {
        if self.is_drained() {
            self.equalizer.reset(&at.effect);
        }
        self.equalizer.process(signal, &at.effect);
        if let Some((paths, reception)) = self.paths.as_mut().zip(at.reception.as_ref()) {
            if !sounds {
                signal.fill(0.0);
            }
            paths.follow(reception, panner, engine.frames());
            paths.play(engine, panner, [at.direct, at.send], signal);
        } else {
            self.stream.aim(panner, &at.source, [at.direct, at.send], engine);
            engine.stream(&mut self.stream, sounds.then_some(signal));
        }
    }
}

impl Paths {
    fn follow(
        &mut self,
        Reception { survey, surveys, listener, .. }: &Reception,
        panner: &Panner,
        frames: Frames,
    ) {
        let aim = (
            *surveys,
            [Direction::AHEAD, Direction::UP].map(|it| listener.sees(it)),
            panner.mode(),
        );
        let last = self.aim.replace(aim);
        if last.is_some_and(|(.., mode)| mode != panner.mode()) {
            self.mixer.reset();
        }
        if last != Some(aim) || self.mixer.is_drained() {
            // The mixer's latency stands in for the first metres of every path.
            let latency = self.mixer.latency() as f32 / frames.rate() as f32;
            let lead = survey.paths.iter().map(|path| path.delay).fold(latency, f32::min);
            self.mixer.set_paths(&survey.paths, lead, listener, panner);
        }
    }

    fn play(&mut self, engine: &mut Engine, panner: &Panner, targets: [f32; 2], signal: &[f32]) {
        let from = if self.mixer.is_drained() { targets } else { self.gains };
        self.gains = [0, 1].map(|it| match targets[it] - from[it] {
            rest if rest.abs() < ARRIVED => targets[it],
            rest => from[it] + rest / HOPS_PER_LONG_HOP as f32,
        });
        let (to, send_bus) = (self.gains, engine.send_bus());
        self.mixer.process(signal, panner, |bus, start, samples| {
            let which = usize::from(bus == send_bus);
            for ((sum, sample), at) in
                engine.samples(bus)[start..].iter_mut().zip(samples).zip(start..)
            {
                *sum += sample * lerp(from[which], to[which], at as f32 / signal.len() as f32);
            }
        });
    }
}
