//! From a datagram to its messages, and from signals to a datagram.

use rosc::{OscBundle, OscMessage, OscPacket, OscTime, OscType};

use super::addresses::ROOT;
use crate::{Error, Signals};

const BUNDLE_TAG: &[u8] = b"#bundle\0";
const TIME_TAG_BYTES: usize = 8;
const IMMEDIATELY: OscTime = OscTime { seconds: 0, fractional: 1 };
/// The decoder recurses without limit, through bundles and when it drops arrays. These two keep a
/// packet from overflowing the stack.
const DEEPEST_BUNDLE: usize = 8;
const LONGEST_MESSAGE_BYTES: usize = 1024;

/// Every message of a packet, in order, or none if any part of it is malformed.
pub fn decode(bytes: &[u8]) -> Result<Vec<OscMessage>, Error> {
    let mut messages = Vec::new();
    unpack(bytes, 0, &mut messages).map_err(|cause| Error::new(cause).at("malformed packet"))?;
    Ok(messages)
}

fn unpack(bytes: &[u8], depth: usize, messages: &mut Vec<OscMessage>) -> Result<(), String> {
    const CUT_SHORT: &str = "a bundle is cut short";
    let Some(bundle) = bytes.strip_prefix(BUNDLE_TAG) else {
        messages.push(message(bytes)?);
        return Ok(());
    };
    if depth == DEEPEST_BUNDLE {
        return Err(format!("bundles are nested more than {DEEPEST_BUNDLE} deep"));
    }
    let mut rest = bundle.get(TIME_TAG_BYTES..).ok_or(CUT_SHORT)?;
    while !rest.is_empty() {
        let (size, after) = rest.split_first_chunk().ok_or(CUT_SHORT)?;
        let size = u32::from_be_bytes(*size) as usize;
        let (element, after) = after.split_at_checked(size).ok_or(CUT_SHORT)?;
        unpack(element, depth + 1, messages)?;
        rest = after;
    }
    Ok(())
}

fn message(bytes: &[u8]) -> Result<OscMessage, String> {
    if !bytes.starts_with(b"/") {
        return Err("it is neither a message nor a bundle".into());
    }
    if bytes.len() > LONGEST_MESSAGE_BYTES {
        return Err(format!("a message is longer than {LONGEST_MESSAGE_BYTES} bytes"));
    }
    match rosc::decoder::decode_udp(bytes) {
        Ok((_, OscPacket::Message(message))) => Ok(message),
        _ => Err("a message is cut short or has an unknown type".into()),
    }
}

/// One bundle, with a message for each signal of the layer called `label`.
pub fn encode(label: &str, signals: Signals) -> Vec<u8> {
    let Signals { intensity, level, energy, gust, spawn_rate, swell, onsets } = signals;
    let named = [
        ("intensity", OscType::Float(intensity)),
        ("level", OscType::Float(level)),
        ("energy", OscType::Float(energy)),
        ("gust", OscType::Float(gust)),
        ("spawn_rate", OscType::Float(spawn_rate)),
        ("swell", OscType::Float(swell)),
        ("onsets", OscType::Int(onsets as i32)),
    ];
    let content = named.map(|(name, value)| {
        let addr = format!("{ROOT}/signal/{label}/{name}");
        OscPacket::Message(OscMessage { addr, args: vec![value] })
    });
    let bundle = OscBundle { timetag: IMMEDIATELY, content: content.into() };
    rosc::encoder::encode(&OscPacket::Bundle(bundle)).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dsp::Random;

    fn nested(depth: usize) -> Vec<u8> {
        (0..depth).fold(b"/a\0\0,\0\0\0".to_vec(), |inner, _| {
            [BUNDLE_TAG, &[0; TIME_TAG_BYTES], &(inner.len() as u32).to_be_bytes(), &inner].concat()
        })
    }

    #[test]
    fn deep_bundles_and_deep_arrays_are_refused() {
        assert_eq!(decode(&nested(DEEPEST_BUNDLE)).unwrap()[0].addr, "/a");
        for depth in [DEEPEST_BUNDLE + 1, 3000] {
            assert!(decode(&nested(depth)).unwrap_err().to_string().contains("nested"));
        }
        let arrays = format!("/a\0\0,{}{}\0\0\0", "[".repeat(30_000), "]".repeat(30_000));
        assert!(decode(arrays.as_bytes()).unwrap_err().to_string().contains("longer"));
    }

    #[test]
    fn a_damaged_packet_never_panics_and_one_cut_within_a_message_gives_nothing() {
        let whole = encode("rain", Signals::default());
        let counts = (0..=whole.len()).filter_map(|length| decode(&whole[..length]).ok());
        assert!(counts.map(|messages| messages.len()).eq(0..=7));
        let mut random = Random::new(1);
        let refused = (0..20_000).filter(|_| {
            let mut damaged = whole.clone();
            (0..3).for_each(|_| damaged[random.below(whole.len())] = random.bits() as u8);
            decode(&damaged).is_err()
        });
        assert!(refused.count() > 5000);
    }
}
