//! Scenes to time, and the timing.

use std::hint::black_box;

use cpu_time::ThreadTime;
use squall::{Layout, Param, Preset, Scene, Synth};

use super::{BLOCK, RATE, RUNS, Result};

const SECONDS: usize = 5;
pub const BLOCKS_PER_SECOND: usize = RATE as usize / BLOCK;

/// The controls that leave nothing of each sound but its bed.
pub const BEDS: [(&str, &str); 3] = [
    ("rain", r#""rate_water": 0, "rate_solids": 0, "rate_leaves": 0,"#),
    ("stream", r#""rate_bubbles": 0, "rate_splashes": 0,"#),
    ("fire", r#""rate_crackling": 0,"#),
];
pub const WHOLE_SOUNDS: [(&str, &str); 3] = [("rain", ""), ("stream", ""), ("fire", "")];

/// The CPU seconds per audio second of the quickest run. `start` makes what plays each block.
pub fn cost<Play: FnMut(usize)>(start: impl Fn() -> Result<Play>) -> Result<f64> {
    (0..RUNS).try_fold(f64::INFINITY, |best, _| {
        let (play, clock) = (start()?, ThreadTime::now());
        (0..SECONDS * BLOCKS_PER_SECOND).for_each(play);
        Ok(best.min(clock.elapsed().as_secs_f64() / SECONDS as f64))
    })
}

/// A block for each channel.
pub fn buffers(layout: Layout) -> Vec<&'static mut [f32]> {
    vec![0.0; BLOCK * layout.channels()].leak().chunks_exact_mut(BLOCK).collect()
}

pub struct Work {
    pub scene: Scene,
    pub layout: Layout,
    settings: Vec<(Param, f32)>,
    /// Whether the listener turns all the while, which moves every source.
    turns: bool,
    /// A parameter that goes from one value to another and back, in this many seconds each way.
    sweep: Option<(Param, [f32; 2], f32)>,
}

impl Work {
    pub fn factory(name: &str) -> Result<Self> {
        Ok(Self::of(&Preset::factory(name)?))
    }

    /// Takes the `sounds` in turn, as points on a spiral round the listener.
    pub fn layers(count: usize, sounds: &[(&str, &str)]) -> Result<Self> {
        let layer = |(index, (sound, controls)): (usize, &(&str, &str))| {
            let (azimuth, elevation) = ((index * 137 % 360) as f32 - 180.0, index * 7 % 60);
            let place = format!(r#""width": 0, "azimuth": {azimuth}, "elevation": {elevation}"#);
            format!(r#"{{"sound": "{sound}", "controls": {{{controls} {place}, "gain": -20}}}}"#)
        };
        let layers: Vec<_> = (0..count).zip(sounds.iter().cycle()).map(layer).collect();
        let text = format!(r#"{{"version": 1, "layers": [{}]}}"#, layers.join(","));
        Ok(Self::of(&Preset::from_json(&text)?))
    }

    fn of(preset: &Preset) -> Self {
        Self {
            scene: preset.scene(),
            layout: Layout::Stereo,
            settings: Vec::new(),
            turns: false,
            sweep: None,
        }
    }

    pub fn played_in(self, layout: Layout) -> Self {
        Self { layout, ..self }
    }

    pub fn turning(self) -> Self {
        Self { turns: true, ..self }
    }

    pub fn sweeping(self, id: &str, ends: [f32; 2], seconds: f32) -> Result<Self> {
        Ok(Self { sweep: Some((Param::find(id)?, ends, seconds)), ..self })
    }

    pub fn with(mut self, settings: &[(&str, f32)]) -> Result<Self> {
        for &(id, value) in settings {
            self.settings.push((Param::find(id)?, value));
        }
        Ok(self)
    }

    pub fn synth(&self) -> Result<Synth> {
        let mut synth = Synth::new(&self.scene, RATE, self.layout)?;
        self.settings.iter().for_each(|&(param, value)| synth.set(param, value));
        Ok(synth)
    }

    pub fn cost(&self) -> Result<f64> {
        let yaw = Param::find("listener_yaw")?;
        cost(|| {
            let (mut synth, mut channels) = (self.synth()?, buffers(self.layout));
            Ok(move |block| {
                if self.turns {
                    synth.set(yaw, (block % 720) as f32 / 2.0 - 180.0);
                }
                if let Some((param, [from, to], seconds)) = self.sweep {
                    let turns = block as f32 / BLOCKS_PER_SECOND as f32 / seconds;
                    synth.set(param, from + (to - from) * (turns % 2.0 - 1.0).abs());
                }
                synth.process(black_box(&mut channels));
            })
        })
    }
}
