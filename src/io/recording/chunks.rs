//! Reduces a WAV or AIFF file to its format and its samples.
//!
//! Symphonia believes the lengths in a header and reads neither RF64 nor RIFX. Field recorders
//! write RF64, and one that loses power leaves lengths that are zero or too long.

use std::fs::File;
use std::io::{self, Cursor, Read, Seek, SeekFrom};

/// Stands for "up to the end of the file" in a chunk header.
const UNKNOWN_LENGTH: u32 = u32::MAX;
/// Format chunks take tens of bytes; the rest of a longer one is padding.
const MAX_FORMAT_BYTES: u64 = 1024;
/// Real files have a dozen chunks. A file of zeros would seem to have millions.
const MAX_CHUNKS: usize = 4096;
/// Sizes of the numbers in an extensible WAV format chunk, for turning their bytes around.
const FORMAT_FIELD_BYTES: [usize; 12] = [2, 2, 4, 4, 2, 2, 2, 2, 4, 4, 2, 2];
// WAV format tags.
const PCM: u8 = 1;
const A_LAW: u8 = 6;
const MU_LAW: u8 = 7;

/// A well-formed stream with nothing but the format and the samples that are really there.
pub(super) struct BareStream {
    pub bytes: io::Chain<Cursor<Vec<u8>>, io::Take<File>>,
    /// The header did not describe the samples that follow it.
    pub cut_short: bool,
    /// The samples are big-endian although the stream is a WAV.
    pub swapped: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Container {
    Wav,
    BigEndianWav,
    Aiff,
}

/// Where the samples start and how many bytes the header claims, if it claims any.
struct Samples {
    start: u64,
    declared: Option<u64>,
}

/// Gives `None`, and rewinds the file, if it is neither WAV nor AIFF.
pub(super) fn bare_stream(file: &mut File) -> io::Result<Option<BareStream>> {
    let mut head = Vec::new();
    file.take(12).read_to_end(&mut head)?;
    let container = match (head.get(..4), head.get(8..)) {
        (Some(b"RIFF" | b"RF64" | b"BW64"), Some(b"WAVE")) => Container::Wav,
        (Some(b"RIFX"), Some(b"WAVE")) => Container::BigEndianWav,
        (Some(b"FORM"), Some(b"AIFF" | b"AIFC")) => Container::Aiff,
        _ => return file.rewind().map(|()| None),
    };
    let (mut format, samples) = find_chunks(file, container)?;
    let swapped = container == Container::BigEndianWav;
    if swapped {
        swap_fields(&mut format);
    }
    if container != Container::Aiff {
        regularize(&mut format);
    }

    let present = file.metadata()?.len().saturating_sub(samples.start);
    let declared = samples.declared.unwrap_or(present);
    let cut_short = declared > present || (declared == 0 && present > 0);
    let length = if cut_short { present } else { declared };
    let header = match container {
        Container::Aiff => header([b"FORM", &head[8..], b"COMM", b"SSND"], &format, length),
        _ => header([b"RIFF", b"WAVE", b"fmt ", b"data"], &format, length),
    };
    file.seek(SeekFrom::Start(samples.start))?;
    let bytes = Cursor::new(header).chain(file.try_clone()?.take(length));
    Ok(Some(BareStream { bytes, cut_short, swapped }))
}

fn find_chunks(file: &mut File, container: Container) -> io::Result<(Vec<u8>, Samples)> {
    let (mut format, mut samples, mut long_length) = (None, None, None);
    for _ in 0..MAX_CHUNKS {
        let (Ok(id), Ok(length)) = (read_array(file), read_array(file)) else { break };
        let length = match container {
            Container::Wav => u32::from_le_bytes(length),
            _ => u32::from_be_bytes(length),
        };
        let start = file.stream_position()?;
        match &id {
            b"fmt " | b"COMM" => {
                let mut bytes = Vec::new();
                file.take(MAX_FORMAT_BYTES.min(length.into())).read_to_end(&mut bytes)?;
                bytes.resize(bytes.len().next_multiple_of(2), 0);
                format = Some(bytes);
            }
            b"ds64" => {
                file.seek_relative(8)?;
                long_length = read_array(file).ok().map(u64::from_le_bytes);
            }
            b"data" => {
                let declared =
                    if length == UNKNOWN_LENGTH { long_length } else { Some(length.into()) };
                samples = Some(Samples { start, declared });
            }
            b"SSND" => {
                let Ok(offset) = read_array(file) else { break };
                let skip = 8 + u64::from(u32::from_be_bytes(offset));
                let declared = Some(u64::from(length).saturating_sub(skip));
                samples = Some(Samples { start: start + skip, declared });
            }
            _ => {}
        }
        if format.is_some() && samples.is_some() {
            break;
        }
        file.seek(SeekFrom::Start(start + u64::from(length).next_multiple_of(2)))?;
    }
    format.zip(samples).ok_or_else(|| io::Error::other("the header is damaged or incomplete"))
}

fn header([file_id, form, format_id, samples_id]: [&[u8]; 4], format: &[u8], data: u64) -> Vec<u8> {
    let aiff = file_id == b"FORM";
    let length = |bytes: u64| {
        let bytes = u32::try_from(bytes).unwrap_or(UNKNOWN_LENGTH);
        if aiff { bytes.to_be_bytes() } else { bytes.to_le_bytes() }
    };
    // AIFF puts an offset and a block size ahead of its samples.
    let lead: &[u8] = if aiff { &[0; 8] } else { &[] };
    let (format_bytes, sample_bytes) = (format.len() as u64, lead.len() as u64 + data);
    let total = length(20 + format_bytes + sample_bytes);
    let format_chunk = [format_id, &length(format_bytes), format].concat();
    [file_id, &total, form, &format_chunk, samples_id, &length(sample_bytes), lead].concat()
}

fn swap_fields(mut format: &mut [u8]) {
    for bytes in FORMAT_FIELD_BYTES {
        let Some(field) = format.split_off_mut(..bytes) else { break };
        field.reverse();
    }
}

/// Rewrites legal WAV format chunks that symphonia refuses into equivalent ones that it reads.
fn regularize(format: &mut Vec<u8>) {
    match format.as_mut_slice() {
        // Samples of 12 or 20 bits sit at the top of whole bytes, so they read as 16 or 24.
        [PCM, 0, _, _, _, _, _, _, _, _, _, _, _, _, bits @ 1..32, ..] => {
            *bits = bits.next_multiple_of(8);
        }
        [A_LAW | MU_LAW, 0, ..] => format.resize(18, 0),
        _ => {}
    }
}

fn read_array<const N: usize>(file: &mut File) -> io::Result<[u8; N]> {
    let mut bytes = [0; N];
    file.read_exact(&mut bytes).map(|()| bytes)
}
