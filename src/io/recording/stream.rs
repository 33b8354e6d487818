//! Symphonia's demuxer and decoder for the audio track of one file.

use std::fs::File;
use std::io::ErrorKind;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

use symphonia::core::codecs::audio::{AudioCodecId, AudioDecoder, well_known as codecs};
use symphonia::core::errors::Error as DecodeError;
use symphonia::core::formats::{FormatReader, TrackType, probe::Hint};
use symphonia::core::io::{MediaSource, MediaSourceStream, ReadOnlySource};

use super::chunks::bare_stream;
use crate::Error;
use crate::io::system_error;

const FORMATS: &str = "WAV, AIFF, FLAC, Ogg Vorbis, MP3, CAF and M4A";
const CUT_SHORT: &str = "the file is cut short, and what is left cannot be decoded";

/// What came of reading one packet.
pub(super) enum Step {
    Audio {
        rate: u32,
        channels: usize,
    },
    /// This packet is lost, but later ones may be good.
    Damaged,
    /// The file ends in the middle of something, or nothing more can be made of it.
    Broken,
    /// Another stream follows, as in Ogg files that were joined end to end.
    NewStream,
    End,
}

pub(super) struct Stream {
    reader: Box<dyn FormatReader>,
    decoder: Box<dyn AudioDecoder>,
    track: u32,
    /// The length by the header.
    pub frames: Option<u64>,
    /// An MP3 without a length tag has its length guessed from the bit rate.
    pub length_is_exact: bool,
    /// The header already shows that the recording did not end properly.
    pub cut_short: bool,
}

impl Stream {
    pub fn open(path: &Path) -> Result<Self, Error> {
        // A panic in a third-party parser must not take a host down with it.
        catch_unwind(|| Self::probe(path))
            .unwrap_or_else(|_| Err(Error::new("the file is damaged")))
    }

    /// Decodes the next packet into `samples`, interleaved.
    pub fn step(&mut self, samples: &mut Vec<f32>) -> Result<Step, Error> {
        match catch_unwind(AssertUnwindSafe(|| self.decode(samples))) {
            Ok(Ok(step)) => Ok(step),
            Ok(Err(DecodeError::ResetRequired)) => Ok(Step::NewStream),
            Ok(Err(DecodeError::IoError(error))) if error.raw_os_error().is_some() => {
                Err(system_error(error))
            }
            Ok(Err(_)) | Err(_) => Ok(Step::Broken),
        }
    }

    fn probe(path: &Path) -> Result<Self, Error> {
        let mut file = File::open(path).map_err(system_error)?;
        let metadata = file.metadata().map_err(system_error)?;
        if metadata.is_dir() {
            return Err(Error::new("is a folder, not a recording"));
        }
        if metadata.is_file() && metadata.len() == 0 {
            return Err(Error::new("the file is empty"));
        }
        // A pipe cannot be searched for chunks, so it goes to symphonia as it is.
        let bare = if metadata.is_file() { bare_stream(&mut file) } else { Ok(None) };
        let (source, cut_short, swapped): (Box<dyn MediaSource>, _, _) =
            match bare.map_err(system_error)? {
                Some(it) => (Box::new(ReadOnlySource::new(it.bytes)), it.cut_short, it.swapped),
                None => (Box::new(file), false, false),
            };
        let source = MediaSourceStream::new(source, Default::default());
        let reader = symphonia::default::get_probe()
            .probe(&Hint::new(), source, Default::default(), Default::default())
            .map_err(explain)?;

        let no_audio = || Error::new("the file has no audio track");
        let track = reader.default_track(TrackType::Audio).ok_or_else(no_audio)?;
        let parameters = track.codec_params.as_ref().and_then(|it| it.audio());
        let mut parameters = parameters.ok_or_else(no_audio)?.clone();
        if swapped {
            parameters.codec = big_endian(parameters.codec);
        }
        if parameters.codec == codecs::CODEC_ID_OPUS {
            return Err(Error::new("Opus is not supported; convert the file to WAV or FLAC"));
        }
        let decoder = symphonia::default::get_codecs()
            .make_audio_decoder(&parameters, &Default::default())
            .map_err(explain)?;
        let length_is_exact = parameters.codec != codecs::CODEC_ID_MP3 || track.delay.is_some();
        let (track, frames) = (track.id, track.num_frames.filter(|&frames| frames > 0));
        Ok(Self { reader, decoder, track, frames, length_is_exact, cut_short })
    }

    fn decode(&mut self, samples: &mut Vec<f32>) -> Result<Step, DecodeError> {
        while let Some(packet) = self.reader.next_packet()? {
            if packet.track_id != self.track {
                continue;
            }
            let Ok(audio) = self.decoder.decode(&packet) else { return Ok(Step::Damaged) };
            if audio.frames() > 0 {
                audio.copy_to_vec_interleaved(samples);
                let spec = audio.spec();
                return Ok(Step::Audio { rate: spec.rate(), channels: spec.channels().count() });
            }
        }
        Ok(Step::End)
    }
}

fn big_endian(codec: AudioCodecId) -> AudioCodecId {
    match codec {
        codecs::CODEC_ID_PCM_S16LE => codecs::CODEC_ID_PCM_S16BE,
        codecs::CODEC_ID_PCM_S24LE => codecs::CODEC_ID_PCM_S24BE,
        codecs::CODEC_ID_PCM_S32LE => codecs::CODEC_ID_PCM_S32BE,
        codecs::CODEC_ID_PCM_F32LE => codecs::CODEC_ID_PCM_F32BE,
        codecs::CODEC_ID_PCM_F64LE => codecs::CODEC_ID_PCM_F64BE,
        other => other,
    }
}

fn explain(error: DecodeError) -> Error {
    match error {
        DecodeError::IoError(error) if error.kind() == ErrorKind::UnexpectedEof => {
            Error::new(CUT_SHORT)
        }
        DecodeError::Unsupported(what) if what.contains("missing moov") => Error::new(CUT_SHORT),
        DecodeError::IoError(error) => system_error(error),
        DecodeError::Unsupported(what) if what.contains("probe") => {
            Error::new(format!("not a recording in a known format (Squall reads {FORMATS})"))
        }
        DecodeError::Unsupported(what) => Error::new(format!(
            "unsupported encoding ({what}); convert the file to PCM WAV or FLAC"
        )),
        other => Error::new(format!("the file is damaged ({other})")),
    }
}
