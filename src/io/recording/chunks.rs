//! Finds the format and the samples in a WAV, AIFF or CAF file.
//!
//! Symphonia believes the lengths in a header and reads neither RF64 nor RIFX. Field recorders
//! write RF64, and one that loses power leaves lengths that are zero, stale or too long.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};

/// Format chunks take tens of bytes; the rest of a longer one is padding.
const MAX_FORMAT_BYTES: u64 = 1024;
/// Days of ALAC.
const MAX_TABLE_BYTES: u64 = 32 << 20;
/// Real files have a dozen chunks. A file of zeros would seem to have millions.
const MAX_CHUNKS: usize = 4096;
/// Less than this after the samples is taken for padding.
const MAX_STRAY_BYTES: u64 = 1024;
/// A chunk after the samples may be cut short itself, if it claims no more than cover art takes.
const MAX_CUT_NOTE_BYTES: u64 = 16 << 20;

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Container {
    #[default]
    Wav,
    BigEndianWav,
    Aiff,
    Aifc,
    Caf,
}

#[derive(Default)]
pub(super) struct Chunks {
    pub container: Container,
    /// The content of the chunk that describes the samples.
    pub format: Vec<u8>,
    /// What a CAF file tells its decoder, and the sizes of its packets.
    pub cookie: Vec<u8>,
    pub packet_table: Vec<u8>,
    /// Where the samples start, and how many bytes of them are really there.
    pub start: u64,
    pub length: u64,
    /// The header does not describe the samples that follow it.
    pub cut_short: bool,
}

impl Chunks {
    /// Gives `None` for a file of another kind.
    pub fn find(file: &mut File) -> io::Result<Option<Self>> {
        let head = read_at(file, 0, 12)?;
        let container = match (head.get(..4), head.get(8..)) {
            (Some(b"RIFF" | b"RF64" | b"BW64"), Some(b"WAVE")) => Container::Wav,
            (Some(b"RIFX"), Some(b"WAVE")) => Container::BigEndianWav,
            (Some(b"FORM"), Some(b"AIFF")) => Container::Aiff,
            (Some(b"FORM"), Some(b"AIFC")) => Container::Aifc,
            (Some(b"caff"), Some(b"desc")) => Container::Caf,
            _ => return Ok(None),
        };
        let size = file.metadata()?.len();
        let mut chunks = Self { container, ..Self::default() };
        let (start, claimed) = chunks.walk(file, size)?;
        let present = size.saturating_sub(start);
        // A CAF file has no length while it is being recorded. A WAV file has none if it was piped.
        let declared = claimed.unwrap_or(if container == Container::Caf { 0 } else { present });
        let cut_short = match present.checked_sub(declared) {
            None => true,
            Some(0) => false,
            Some(_) if declared == 0 => true,
            Some(..=MAX_STRAY_BYTES) => false,
            Some(rest) => {
                let after = read_at(file, start + declared, 16)?;
                // There may be a pad byte first.
                let starts_notes =
                    |at| container.starts_notes(after.get(at..).unwrap_or(&[]), rest);
                !(after.starts_with(&[0; 8]) || starts_notes(0) || starts_notes(1))
            }
        };
        let length = if cut_short { present } else { declared };
        Ok(Some(Self { start, length, cut_short, ..chunks }))
    }

    /// Gives where the samples start, and how many bytes the header claims, if it claims any.
    fn walk(&mut self, file: &mut File, size: u64) -> io::Result<(u64, Option<u64>)> {
        let container = self.container;
        let is_caf = container == Container::Caf;
        let (mut next, header_bytes, alignment) = if is_caf { (8, 12, 1) } else { (12, 8, 2) };
        let (mut samples, mut long_length) = (None, None);
        for _ in 0..MAX_CHUNKS {
            let start = next + header_bytes;
            if start > size || (!is_caf && !self.format.is_empty() && samples.is_some()) {
                break;
            }
            let header = read_at(file, next, header_bytes)?;
            let Some((id, length)) = header.split_first_chunk() else { break };
            // All ones stand for "up to the end of the file".
            let is_known = length.iter().any(|&byte| byte != u8::MAX);
            let length = container.number(length);
            let after = |lead: u64| (start + lead, is_known.then(|| length.saturating_sub(lead)));
            match id {
                b"fmt " | b"COMM" | b"desc" => {
                    self.format = read_at(file, start, length.min(MAX_FORMAT_BYTES))?;
                }
                b"kuki" => self.cookie = read_at(file, start, length.min(MAX_FORMAT_BYTES))?,
                b"pakt" if self.packet_table.is_empty() => {
                    self.packet_table = read_at(file, start, length.min(MAX_TABLE_BYTES))?
                }
                b"ds64" => long_length = Some(container.number(&read_at(file, start + 8, 8)?)),
                b"data" if is_caf => samples = samples.or(Some(after(4))),
                b"data" => samples = Some((start, after(0).1.or(long_length))),
                b"SSND" => samples = Some(after(8 + container.number(&read_at(file, start, 4)?))),
                _ => {}
            }
            next = start + length.min(size).next_multiple_of(alignment);
        }
        samples
            .filter(|_| !self.format.is_empty())
            .ok_or_else(|| io::Error::other("the header is damaged or incomplete"))
    }
}

impl Container {
    /// An unsigned number of up to eight bytes, in this container's order.
    pub fn number(self, bytes: &[u8]) -> u64 {
        let append = |number: u64, byte: &u8| number << 8 | u64::from(*byte);
        match self {
            Self::Wav => bytes.iter().rev().fold(0, append),
            _ => bytes.iter().fold(0, append),
        }
    }

    /// Whether the last `rest` bytes of a file, which start with `bytes`, are a chunk or a tag and
    /// not more samples. Loud samples often look like letters, so the length must make sense too.
    fn starts_notes(self, bytes: &[u8], rest: u64) -> bool {
        let Some(header) = bytes.get(..if self == Self::Caf { 12 } else { 8 }) else {
            return false;
        };
        let (id, length) = header.split_at(4);
        let is_chunk = id.iter().all(|byte| (b' '..=b'z').contains(byte))
            && self.number(length) <= rest.max(MAX_CUT_NOTE_BYTES);
        is_chunk || header.starts_with(b"ID3") || header.starts_with(b"APETAGEX")
    }
}

/// Whether the boxes of an MP4 file claim more than the file holds.
pub(super) fn is_cut_mp4(file: &mut File) -> io::Result<bool> {
    let (size, mut next) = (file.metadata()?.len(), 0);
    for _ in 0..MAX_CHUNKS {
        let header = read_at(file, next, 16)?;
        let length = match header.as_chunks::<4>().0 {
            [_, id, ..] if next == 0 && id != b"ftyp" => break,
            [[0, 0, 0, 1], _, _, _] => Container::Caf.number(&header[8..]),
            [length, _, ..] if *length != [0; 4] => u32::from_be_bytes(*length).into(),
            _ => break,
        };
        if length > size - next {
            return Ok(true);
        }
        next += length;
    }
    Ok(false)
}

/// Up to `count` bytes.
pub(super) fn read_at(file: &mut File, start: u64, count: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.seek(SeekFrom::Start(start))?;
    file.take(count).read_to_end(&mut bytes).map(|_| bytes)
}
