//! Damage that knows the shape of numbers and words, and so mostly gets past a parser.

use std::ops::Range;

use crate::Param;
use crate::dsp::Random;
use crate::sounds::SOUNDS;

/// The ends of many ranges, and what lies beyond any.
const NUMBERS: [&str; 24] = [
    "0", "-0", "1", "-1", "0.95", "2", "4", "10", "20", "24", "100", "-200", "1000", "-1000",
    "2000", "20000", "1e6", "1e11", "3e38", "1e39", "0.001", "0.0001", "1e-7", "1e-44",
];
const FLOATS: [f32; 8] = [0.0, -1.0, 1e-44, 1e-3, 1e6, f32::MAX, f32::INFINITY, f32::NAN];

/// Makes one change to `bytes`, the same one for the same `seed`.
pub fn mutate(bytes: &mut Vec<u8>, seed: u64) {
    if bytes.is_empty() {
        return;
    }
    let random = &mut Random::new(seed);
    let at = random.below(bytes.len());
    let span = |length: usize| at..bytes.len().min(at + length);
    let is_number = |byte: u8| byte.is_ascii_digit() || b".-".contains(&byte);
    let is_word = |byte: u8| byte.is_ascii_lowercase() || byte == b'_';
    let is_text = !bytes.contains(&0);
    let (place, new): (_, Vec<u8>) = match random.below(16) {
        0..10 if is_text => (token(bytes, at, is_number), pick(&NUMBERS, random).into()),
        0..5 => (span(1), vec![random.bits() as u8]),
        5..10 => {
            let float = pick(&FLOATS, random);
            let mut new = pick(&[float.to_le_bytes(), float.to_be_bytes()], random).to_vec();
            new.truncate(span(4).len());
            (span(4), new)
        }
        10 => (token(bytes, at, is_word), name(random).into()),
        11 => {
            let other = token(bytes, random.below(bytes.len()), is_word);
            (token(bytes, at, is_word), bytes[other].into())
        }
        12 if is_text => (token(bytes, at, |byte| byte != b'\n'), Vec::new()),
        13 if is_text => {
            let line = token(bytes, at, |byte| byte != b'\n');
            (line.start..line.start, [&bytes[line], b"\n"].concat().repeat(1 << random.below(6)))
        }
        14 => (span(1 << random.below(16)), Vec::new()),
        _ => (span(1), vec![bytes[at] ^ 1 << random.below(8)]),
    };
    bytes.splice(place, new);
}

fn pick<T: Copy>(items: &[T], random: &mut Random) -> T {
    items[random.below(items.len())]
}

/// The name of a sound, a control or a parameter.
fn name(random: &mut Random) -> &'static str {
    let param = pick(&Param::all().collect::<Vec<_>>(), random);
    pick(&[pick(SOUNDS, random).name, param.control().id, param.id()], random)
}

/// The run of bytes of one kind that is at or after `at`.
fn token(bytes: &[u8], at: usize, is_kind: impl Fn(u8) -> bool) -> Range<usize> {
    let inside = at + bytes[at..].iter().take_while(|&&byte| !is_kind(byte)).count();
    let before = bytes[..inside].iter().rev().take_while(|&&byte| is_kind(byte)).count();
    inside - before..inside + bytes[inside..].iter().take_while(|&&byte| is_kind(byte)).count()
}
