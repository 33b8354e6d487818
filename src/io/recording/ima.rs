//! IMA ADPCM, as WAV and Apple pack it.
//!
//! Symphonia multiplies where the standard shifts and adds, and so drifts by up to -48 dBFS.

#[rustfmt::skip]
const STEPS: [i32; 89] = [
    7, 8, 9, 10, 11, 12, 13, 14, 16, 17, 19, 21, 23, 25, 28, 31, 34, 37, 41, 45, 50, 55, 60, 66, 73,
    80, 88, 97, 107, 118, 130, 143, 157, 173, 190, 209, 230, 253, 279, 307, 337, 371, 408, 449, 494,
    544, 598, 658, 724, 796, 876, 963, 1060, 1166, 1282, 1411, 1552, 1707, 1878, 2066, 2272, 2499,
    2749, 3024, 3327, 3660, 4026, 4428, 4871, 5358, 5894, 6484, 7132, 7845, 8630, 9493, 10442, 11487,
    12635, 13899, 15289, 16818, 18500, 20350, 22385, 24623, 27086, 29794, 32767,
];
/// How each size of a code moves the index into [`STEPS`].
const MOVES: [isize; 8] = [-1, -1, -1, -1, 2, 4, 6, 8];
/// The bits of Apple's header that hold the index. The rest are the top of the last sample.
const INDEX_BITS: i16 = 0x7F;

/// The state of one channel.
#[derive(Clone, Copy, Default)]
pub(super) struct Ima {
    last: i32,
    index: usize,
}

impl Ima {
    /// One channel of a WAV block, in which the channels take turns of four bytes.
    pub fn wav(block: &[u8], channel: usize, channels: usize) -> impl Iterator<Item = f32> {
        let mut words = block.as_chunks::<4>().0.iter().skip(channel).step_by(channels);
        let [low, high, index, _] = words.next().copied().unwrap_or_default();
        let mut state = Self::new(i16::from_le_bytes([low, high]), index.into());
        let first = state.sample();
        std::iter::once(first).chain(codes(words.flatten()).map(move |code| state.expand(code)))
    }

    /// One channel's part of an Apple block.
    pub fn apple(&mut self, part: &[u8]) -> impl Iterator<Item = f32> {
        let (header, bytes) = part.split_first_chunk().unwrap_or((&[0; 2], &[]));
        let header = i16::from_be_bytes(*header);
        let stated = Self::new(header & !INDEX_BITS, (header & INDEX_BITS) as usize);
        // Where the header agrees with the last block, that block has the bits that the header lacks.
        if stated.index != self.index || (stated.last - self.last).abs() > INDEX_BITS.into() {
            *self = stated;
        }
        codes(bytes.iter()).map(|code| self.expand(code))
    }

    fn new(last: i16, index: usize) -> Self {
        Self { last: last.into(), index: index.min(STEPS.len() - 1) }
    }

    fn expand(&mut self, code: u8) -> f32 {
        let step = STEPS[self.index];
        let parts = (0..3).filter(|shift| code & (4 >> shift) != 0).map(|shift| step >> shift);
        let size = (step >> 3) + parts.sum::<i32>();
        let next = self.last + if code & 8 == 0 { size } else { -size };
        let index = self.index.saturating_add_signed(MOVES[usize::from(code & 7)]);
        *self = Self::new(next.clamp(i16::MIN.into(), i16::MAX.into()) as i16, index);
        self.sample()
    }

    fn sample(&self) -> f32 {
        self.last as f32 / 32_768.0
    }
}

fn codes<'a>(bytes: impl Iterator<Item = &'a u8>) -> impl Iterator<Item = u8> {
    bytes.flat_map(|byte| [byte & 0xF, byte >> 4])
}
