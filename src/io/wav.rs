//! 32-bit float WAV output.
//!
//! Written here because hound cannot set the channel mask and has to seek, which a pipe cannot.

use std::path::Path;

use super::AtomicFile;
use crate::{Error, Output};

const SAMPLE_BYTES: u16 = 4;
const SAMPLE_BITS: u16 = 32;
const FORMAT_EXTENSIBLE: u16 = 0xFFFE;
/// The GUID `KSDATAFORMAT_SUBTYPE_IEEE_FLOAT`.
const SUBTYPE_FLOAT: [u8; 16] = [3, 0, 0, 0, 0, 0, 16, 0, 128, 0, 0, 170, 0, 56, 155, 113];
const HEADER_BYTES: u32 = 80;

/// Streams a 32-bit float WAV file whose length is known in advance.
///
/// The file appears on [`finish`](Self::finish), as with [`AtomicFile`].
pub struct WavWriter {
    file: AtomicFile,
    channels: usize,
    frames_left: u64,
    bytes: Vec<u8>,
}

impl WavWriter {
    /// Starts a file of `frames` frames. Fails at once if that would pass the format's 4 GB.
    pub fn create(path: &Path, rate: u32, output: &Output, frames: u64) -> Result<Self, Error> {
        let channels = output.channels();
        let header = header(rate, channels as u16, output.channel_mask(), frames)
            .map_err(|error| error.at(path.display()))?;
        let mut file = AtomicFile::create(path)?;
        file.write(&header)?;
        Ok(Self { file, channels, frames_left: frames, bytes: Vec::new() })
    }

    /// Appends frames, given as one slice per channel, all of one length.
    pub fn write(&mut self, channels: &[impl AsRef<[f32]>]) -> Result<(), Error> {
        let frames = channels.first().map_or(0, |channel| channel.as_ref().len());
        if channels.len() != self.channels
            || channels.iter().any(|channel| channel.as_ref().len() != frames)
            || frames as u64 > self.frames_left
        {
            return Err(Error::new("the samples do not fit the WAV file's channels and length"));
        }
        self.frames_left -= frames as u64;
        self.bytes.clear();
        for frame in 0..frames {
            for channel in channels {
                self.bytes.extend(channel.as_ref()[frame].to_le_bytes());
            }
        }
        self.file.write(&self.bytes)
    }

    /// Puts the file in place. Fails if frames are missing.
    pub fn finish(self) -> Result<(), Error> {
        match self.frames_left {
            0 => self.file.commit(),
            missing => Err(Error::new(format!("the WAV file lacks its last {missing} frames"))),
        }
    }
}

fn header(rate: u32, channels: u16, channel_mask: u32, frames: u64) -> Result<Vec<u8>, Error> {
    let frame_bytes = channels * SAMPLE_BYTES;
    let bytes_per_second = rate.checked_mul(frame_bytes.into()).filter(|&bytes| bytes > 0);
    let bytes_per_second = bytes_per_second
        .ok_or_else(|| Error::new(format!("a WAV file cannot have a rate of {rate} Hz")))?;
    let max_frames = (u32::MAX - HEADER_BYTES) / u32::from(frame_bytes);
    if frames > max_frames.into() {
        return Err(Error::new(format!(
            "a WAV file holds at most 4 GB, which is {} seconds at this rate and layout",
            max_frames / rate
        )));
    }
    let frames = frames as u32;
    let data_bytes = frames * u32::from(frame_bytes);

    let extension = [&SAMPLE_BITS.to_le_bytes()[..], &channel_mask.to_le_bytes(), &SUBTYPE_FLOAT];
    let extension = extension.concat();
    let format = [
        &FORMAT_EXTENSIBLE.to_le_bytes()[..],
        &channels.to_le_bytes(),
        &rate.to_le_bytes(),
        &bytes_per_second.to_le_bytes(),
        &frame_bytes.to_le_bytes(),
        &SAMPLE_BITS.to_le_bytes(),
        &(extension.len() as u16).to_le_bytes(),
        &extension,
    ];
    let format = format.concat();
    let chunk = |id: &[u8], length: u32, body: &[u8]| [id, &length.to_le_bytes(), body].concat();
    let chunks = [
        chunk(b"RIFF", HEADER_BYTES - 8 + data_bytes, b"WAVE"),
        chunk(b"fmt ", format.len() as u32, &format),
        chunk(b"fact", 4, &frames.to_le_bytes()),
        chunk(b"data", data_bytes, &[]),
    ];
    Ok(chunks.concat())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn another_reader_understands_every_channel_count() {
        for channels in 1..=16 {
            let header = header(96_000, channels, 0x3F, 7).unwrap();
            assert_eq!(header.len(), HEADER_BYTES as usize);
            assert_eq!(header[40..44], [0x3F, 0, 0, 0]);
            let reader = hound::WavReader::new(header.as_slice()).unwrap();
            let spec = reader.spec();
            assert_eq!((spec.channels, spec.sample_rate, reader.duration()), (channels, 96_000, 7));
            assert_eq!(spec.sample_format, hound::SampleFormat::Float);
        }
    }

    #[test]
    fn the_size_limit_is_exact() {
        let most = u64::from(u32::MAX - HEADER_BYTES) / 8;
        assert!(header(48_000, 2, 3, most).is_ok());
        assert!(header(48_000, 2, 3, most + 1).unwrap_err().to_string().contains("11184 seconds"));
    }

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
