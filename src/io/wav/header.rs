//! The chunks around a WAV file's samples, as RIFF or, past 4 GB, as RF64 (EBU Tech 3306).

use super::{Encoding, WavFormat};
use crate::Error;

const FORMAT_PCM: u16 = 1;
const FORMAT_FLOAT: u16 = 3;
const FORMAT_EXTENSIBLE: u16 = 0xFFFE;
/// A format's number followed by this is its GUID.
const GUID_END: [u8; 14] = [0, 0, 0, 0, 16, 0, 128, 0, 0, 170, 0, 56, 155, 113];
/// In RF64, a size that is to be found in the `ds64` chunk.
const SEE_DS64: u32 = u32::MAX;
const MIDDLE_C: u32 = 60;

/// The bytes that go before the samples, and those that go after them.
pub fn around_samples(
    format: &WavFormat,
    chunks: &[([u8; 4], Vec<u8>)],
    sample_frames: u64,
) -> Result<[Vec<u8>; 2], Error> {
    let data_bytes = sample_frames.saturating_mul(format.sample_frame_bytes().into());
    let mut after = vec![0; (data_bytes % 2) as usize];
    if format.loops {
        after.extend(loop_markers(format.rate, sample_frames)?);
    }
    let mut described = description(format, sample_frames)?;
    described.extend(chunks.iter().flat_map(|(id, body)| chunk(id, body)));
    let size = data_bytes.saturating_add((4 + described.len() + 8 + after.len()) as u64);
    let start = |id: &[u8; 4], size: u32| [*id, size.to_le_bytes()].concat();
    let before = match u32::try_from(size) {
        Ok(size) if size != SEE_DS64 => {
            [start(b"RIFF", size), b"WAVE".into(), described, start(b"data", data_bytes as u32)]
        }
        _ => {
            const DS64_BYTES: u64 = 36;
            let sizes =
                [size.saturating_add(DS64_BYTES), data_bytes, sample_frames].map(u64::to_le_bytes);
            let ds64 = chunk(b"ds64", &[sizes.as_flattened(), &[0; 4]].concat());
            let form = [b"WAVE".into(), ds64].concat();
            [start(b"RF64", SEE_DS64), form, described, start(b"data", SEE_DS64)]
        }
    };
    Ok([before.concat(), after])
}

fn description(format: &WavFormat, sample_frames: u64) -> Result<Vec<u8>, Error> {
    let WavFormat { rate, channels, channel_mask, encoding, .. } = *format;
    let bytes_per_second =
        rate.checked_mul(format.sample_frame_bytes().into()).filter(|&bytes| bytes > 0);
    let bytes_per_second = bytes_per_second
        .ok_or_else(|| Error::new(format!("a WAV file cannot have a rate of {rate} Hz")))?;
    let (is_float, bits) = (encoding == Encoding::Float, 8 * encoding.bytes());
    // Some game tools read nothing but the plain form.
    let is_plain = !is_float && channels <= 2;
    let mut format_chunk = [
        &(if is_plain { FORMAT_PCM } else { FORMAT_EXTENSIBLE }).to_le_bytes()[..],
        &channels.to_le_bytes(),
        &rate.to_le_bytes(),
        &bytes_per_second.to_le_bytes(),
        &format.sample_frame_bytes().to_le_bytes(),
        &bits.to_le_bytes(),
    ]
    .concat();
    if !is_plain {
        let kind = (if is_float { FORMAT_FLOAT } else { FORMAT_PCM }).to_le_bytes();
        let extension = [&bits.to_le_bytes()[..], &channel_mask.to_le_bytes(), &kind, &GUID_END];
        let extension = extension.concat();
        format_chunk.extend((extension.len() as u16).to_le_bytes().into_iter().chain(extension));
    }
    let mut chunks = chunk(b"fmt ", &format_chunk);
    if is_float {
        chunks.extend(chunk(
            b"fact",
            &u32::try_from(sample_frames).unwrap_or(SEE_DS64).to_le_bytes(),
        ));
    }
    Ok(chunks)
}

/// One forward loop over the whole file: `smpl` for samplers and game engines, and a region of a
/// cue point with a length for editors.
fn loop_markers(rate: u32, sample_frames: u64) -> Result<Vec<u8>, Error> {
    const CUE: u32 = 1;
    let sample_frames = u32::try_from(sample_frames).map_err(|_| {
        Error::new(format!("loop markers reach {} seconds at this rate", u32::MAX / rate.max(1)))
    })?;
    let words =
        |words: &[u32]| words.iter().flat_map(|word| word.to_le_bytes()).collect::<Vec<_>>();
    let nanoseconds = 1_000_000_000 / rate.max(1);
    let sampler = words(&[0, 0, nanoseconds, MIDDLE_C, 0, 0, 0, 1, 0]);
    let whole_file = words(&[CUE, 0, 0, sample_frames.saturating_sub(1), 0, 0]);
    let cue = words(&[1, CUE, 0, u32::from_le_bytes(*b"data"), 0, 0, 0]);
    let length = chunk(b"ltxt", &words(&[CUE, sample_frames, u32::from_le_bytes(*b"rgn "), 0, 0]));
    let label = chunk(b"labl", &[&CUE.to_le_bytes()[..], b"Loop\0"].concat());
    let region = [b"adtl".into(), length, label].concat();
    let sampler = [sampler, whole_file].concat();
    Ok([chunk(b"smpl", &sampler), chunk(b"cue ", &cue), chunk(b"LIST", &region)].concat())
}

fn chunk(id: &[u8; 4], body: &[u8]) -> Vec<u8> {
    [id, &(body.len() as u32).to_le_bytes(), body, &[0][..body.len() % 2]].concat()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn format(channels: u16, encoding: Encoding) -> WavFormat {
        WavFormat { rate: 96_000, channels, channel_mask: 0x3F, encoding, loops: false }
    }

    #[test]
    fn another_reader_understands_every_channel_count_and_depth() {
        for channels in 1..=16 {
            for encoding in [Encoding::Float, Encoding::Int16, Encoding::Int24] {
                let [header, _] = around_samples(&format(channels, encoding), &[], 7).unwrap();
                let reader = hound::WavReader::new(header.as_slice()).unwrap();
                let spec = reader.spec();
                assert_eq!((spec.channels, spec.sample_rate), (channels, 96_000));
                assert_eq!((reader.duration(), spec.bits_per_sample), (7, 8 * encoding.bytes()));
                let is_float = spec.sample_format == hound::SampleFormat::Float;
                assert_eq!(is_float, encoding == Encoding::Float);
                assert!(channels <= 2 || header[40..44] == [0x3F, 0, 0, 0]);
            }
        }
    }

    #[test]
    fn a_float_file_gives_its_length_in_a_fact_chunk() {
        let [header, _] = around_samples(&format(2, Encoding::Float), &[], 7).unwrap();
        assert!(header.windows(12).any(|bytes| bytes == b"fact\x04\0\0\0\x07\0\0\0"));
    }

    #[test]
    fn the_first_length_that_riff_cannot_hold_is_rf64() {
        let format = format(2, Encoding::Float);
        let max = u64::from(u32::MAX - 72) / 8;
        assert_eq!(&around_samples(&format, &[], max).unwrap()[0][..4], b"RIFF");
        let [header, _] = around_samples(&format, &[], max + 1).unwrap();
        assert_eq!(&header[..20], b"RF64\xff\xff\xff\xffWAVEds64\x1c\0\0\0");
        let size = |at: usize| u64::from_le_bytes(header[at..at + 8].try_into().unwrap());
        let data = 8 * (max + 1);
        assert_eq!([20, 28, 36].map(size), [header.len() as u64 - 8 + data, data, max + 1]);
        assert!(header.ends_with(b"data\xff\xff\xff\xff"));
    }

    #[test]
    fn an_odd_length_is_padded_before_the_markers_and_counted() {
        let format = WavFormat { loops: true, ..format(1, Encoding::Int24) };
        let [before, after] = around_samples(&format, &[], 3).unwrap();
        assert_eq!(&after[..5], b"\0smpl");
        assert_eq!(before[4..8], ((before.len() + 9 + after.len() - 8) as u32).to_le_bytes());
    }
}
