//! The finished sound: the whole scene, or its stems and their sum, under one gain and one limiter.

use super::looping::Looped;
use super::performance::Performance;
use super::{Report, Score};
use crate::Error;
use crate::dsp::limiter::Limiter;

/// Each stem is a synth and an open file.
const MAX_STEMS: usize = 64;
/// As in the synth's own limiter at 48 kHz.
const LOOK_AHEAD_SECONDS: f32 = 1.0 / 750.0;
const MIN_CHUNK_LENGTH: usize = 4096;

/// A score on its way to files.
pub struct Mix<'a> {
    pub(super) score: &'a Score,
    /// The layers that get files of their own.
    stems: Vec<usize>,
    pub(super) gain: f32,
    /// A factor on the limiter's ceiling, which makes room for peaks between samples.
    pub(super) headroom: f32,
}

impl<'a> Mix<'a> {
    /// The whole scene in one piece.
    pub fn new(score: &'a Score) -> Self {
        Self { score, stems: Vec::new(), gain: 1.0, headroom: 1.0 }
    }

    /// Splits it into a stem for each layer that sounds, and returns their indices and labels.
    pub fn split(&mut self, report: Report) -> Result<Vec<(usize, String)>, Error> {
        let labels = self.score.scene.layer_labels();
        for layer in 0..labels.len() {
            if self.sounds(layer, &|share| report((layer as f64 + share) / labels.len() as f64))? {
                self.stems.push(layer);
            }
            if self.stems.len() > MAX_STEMS {
                return Err(Error::new(format!("more than {MAX_STEMS} layers sound")).at("stems"));
            }
        }
        Ok(self.stems.iter().map(|&layer| (layer, labels[layer].clone())).collect())
    }

    /// Hands `write` each next piece: the channels of the mix, then those of each stem.
    pub fn play(
        &self,
        report: Report,
        mut write: impl FnMut(&[&[f32]]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let (score, channels) = (self.score, self.score.output.channels());
        let parts = self.stems.iter().copied().map(Some);
        let parts = parts.chain(self.stems.is_empty().then_some(None));
        let mut parts: Vec<_> = parts.map(|it| Looped::new(score, it)).collect::<Result<_, _>>()?;
        let look_ahead = (LOOK_AHEAD_SECONDS * score.rate as f32).round() as usize;
        let chunk = score.block.max(MIN_CHUNK_LENGTH).next_multiple_of(look_ahead);
        let mut buffers = vec![vec![0.0; chunk]; (1 + self.stems.len()) * channels];
        let mut limiter = Limiter::new(buffers.len(), look_ahead, score.rate);

        let start = look_ahead as u64 + score.crossfade.map_or(0, |_| score.sample_frames);
        let end = start + score.sample_frames;
        for first in (0..end).step_by(chunk) {
            let skipped = usize::from(!self.stems.is_empty());
            for (part, buffers) in parts.iter_mut().zip(buffers.chunks_mut(channels).skip(skipped))
            {
                part.play(buffers)?;
            }
            sum_stems(&mut buffers, channels);
            self.level(&mut limiter, &mut buffers, look_ahead);
            let [from, to] = [start, end].map(|it| it.saturating_sub(first).min(chunk as u64));
            write(&buffers.iter().map(|it| &it[from as usize..to as usize]).collect::<Vec<_>>())?;
            report((first + to) as f64 / end as f64)?;
        }
        Ok(())
    }

    /// One gain over the mix and the stems keeps them adding up.
    fn level(&self, limiter: &mut Limiter, buffers: &mut [Vec<f32>], look_ahead: usize) {
        let mut block = Vec::with_capacity(buffers.len() * look_ahead);
        let gain = self.gain / self.headroom;
        for at in (0..buffers[0].len()).step_by(look_ahead) {
            block.clear();
            for buffer in &*buffers {
                block.extend(buffer[at..][..look_ahead].iter().map(|sample| sample * gain));
            }
            limiter.process(&mut block);
            for (buffer, limited) in buffers.iter_mut().zip(block.chunks_exact(look_ahead)) {
                buffer[at..].iter_mut().zip(limited).for_each(|(to, it)| *to = it * self.headroom);
            }
        }
    }

    fn sounds(&self, layer: usize, report: Report) -> Result<bool, Error> {
        let mut performance = Performance::new(self.score, Some(layer))?;
        let mut buffers = vec![vec![0.0; MIN_CHUNK_LENGTH]; self.score.output.channels()];
        for first in (0..self.score.sample_frames).step_by(MIN_CHUNK_LENGTH) {
            let length = (self.score.sample_frames - first).min(MIN_CHUNK_LENGTH as u64) as usize;
            performance.play(&mut buffers, 0..length);
            if buffers.iter().flatten().any(|&sample| sample != 0.0) {
                return Ok(true);
            }
            report(first as f64 / self.score.sample_frames as f64)?;
        }
        Ok(false)
    }
}

fn sum_stems(buffers: &mut [Vec<f32>], channels: usize) {
    let (mix, stems) = buffers.split_at_mut(channels);
    if !stems.is_empty() {
        mix.iter_mut().for_each(|channel| channel.fill(0.0));
    }
    for (index, stem) in stems.iter().enumerate() {
        mix[index % channels].iter_mut().zip(stem).for_each(|(sum, sample)| *sum += sample);
    }
}
