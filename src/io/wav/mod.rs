//! WAV output.
//!
//! Written here because hound cannot set the channel mask and has to seek, which a pipe cannot.

mod encoding;
mod header;

use std::path::Path;

pub use encoding::Encoding;

use super::AtomicFile;
use crate::dsp::Random;
use crate::{Error, Output};

/// All that a WAV file's header says, but its length.
#[derive(Clone, Copy)]
pub struct WavFormat {
    rate: u32,
    channels: u16,
    channel_mask: u32,
    encoding: Encoding,
    loops: bool,
}

impl WavFormat {
    /// With `loops`, markers say that the whole file is a loop.
    pub fn new(rate: u32, output: &Output, encoding: Encoding, loops: bool) -> Self {
        let (channels, channel_mask) = (output.channels() as u16, output.channel_mask());
        Self { rate, channels, channel_mask, encoding, loops }
    }

    fn sample_frame_bytes(&self) -> u16 {
        self.channels * self.encoding.bytes()
    }
}

/// Writes a WAV file, whose length is known in advance, a block at a time.
///
/// The file appears on [`finish`](Self::finish), as with [`AtomicFile`].
pub struct WavWriter {
    file: AtomicFile,
    format: WavFormat,
    dither: Random,
    sample_frames_left: u64,
    bytes: Vec<u8>,
    /// What follows the samples.
    ending: Vec<u8>,
}

impl WavWriter {
    /// Starts a 32-bit float file of this many sample frames.
    pub fn create(
        path: &Path,
        rate: u32,
        output: &Output,
        sample_frames: u64,
    ) -> Result<Self, Error> {
        Self::create_as(
            path,
            WavFormat::new(rate, output, Encoding::Float, false),
            &[],
            sample_frames,
            0,
        )
    }

    /// Starts a file of any format, with these ids and bodies of further chunks before the samples.
    /// Files that will be mixed should differ in `dither_seed`.
    pub fn create_as(
        path: &Path,
        format: WavFormat,
        chunks: &[([u8; 4], Vec<u8>)],
        sample_frames: u64,
        dither_seed: u64,
    ) -> Result<Self, Error> {
        let [start, ending] = header::around_samples(&format, chunks, sample_frames)
            .map_err(|error| error.at(path.display()))?;
        let mut file = AtomicFile::create(path)?;
        file.write(&start)?;
        let dither = Random::new(dither_seed).named("dither");
        Ok(Self {
            file,
            format,
            dither,
            sample_frames_left: sample_frames,
            bytes: Vec::new(),
            ending,
        })
    }

    /// Appends sample frames, given as one slice per channel, all of one length.
    pub fn write(&mut self, channels: &[impl AsRef<[f32]>]) -> Result<(), Error> {
        let sample_frames = channels.first().map_or(0, |channel| channel.as_ref().len());
        if channels.len() != usize::from(self.format.channels)
            || channels.iter().any(|channel| channel.as_ref().len() != sample_frames)
            || sample_frames as u64 > self.sample_frames_left
        {
            return Err(Error::new("the samples do not fit the WAV file's channels and length"));
        }
        self.sample_frames_left -= sample_frames as u64;
        self.bytes.clear();
        for sample_frame in 0..sample_frames {
            for channel in channels {
                let sample = channel.as_ref()[sample_frame];
                self.format.encoding.append(sample, &mut self.dither, &mut self.bytes);
            }
        }
        self.file.write(&self.bytes)
    }

    /// Puts the file in place. Fails if sample frames are missing.
    pub fn finish(mut self) -> Result<(), Error> {
        match self.sample_frames_left {
            0 => self.file.write(&self.ending).and_then(|()| self.file.commit()),
            missing => Err(Error::new(format!("the WAV file lacks its last {missing} frames"))),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_of_the_wrong_shape_is_never_published() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("out.wav");
        let mut wav = WavWriter::create(&path, 48_000, &crate::Layout::Stereo.into(), 2).unwrap();
        assert!(wav.write(&[[0.0; 2]]).is_err());
        assert!(wav.write(&[[0.0; 3]; 2]).is_err());
        wav.write(&[[0.0]; 2]).unwrap();
        assert!(wav.finish().is_err());
        assert!(!path.exists());
    }
}
