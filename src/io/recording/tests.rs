use std::fs;
use std::io::Cursor;

use super::*;

const FRAMES: usize = 20_000;

/// A stereo 16-bit WAV file, and the samples that it holds.
fn wav() -> (Vec<u8>, Vec<f32>) {
    let sample_format = hound::SampleFormat::Int;
    let spec =
        hound::WavSpec { channels: 2, sample_rate: 44_100, bits_per_sample: 16, sample_format };
    let samples = (0..2 * FRAMES).map(|index| (index * 7919) as i16);
    let mut bytes = Cursor::new(Vec::new());
    let mut writer = hound::WavWriter::new(&mut bytes, spec).unwrap();
    samples.clone().for_each(|sample| writer.write_sample(sample).unwrap());
    writer.finalize().unwrap();
    (bytes.into_inner(), samples.map(|sample| f32::from(sample) / 32_768.0).collect())
}

/// The samples and the warnings of a file with these bytes and the wrong extension.
fn decode(bytes: &[u8]) -> Result<(Vec<f32>, Vec<String>), Error> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("take.MP3");
    fs::write(&path, bytes).unwrap();
    let (mut recording, mut samples) = (Recording::open(&path)?, Vec::new());
    assert_eq!((recording.rate(), recording.channels()), (44_100, 2));
    while let Some(block) = recording.next_block()? {
        samples.extend(block);
    }
    Ok((samples, recording.warnings().to_vec()))
}

#[test]
fn a_whole_file_gives_its_samples_and_no_warning() {
    let (bytes, samples) = wav();
    assert!(decode(&bytes).unwrap() == (samples, Vec::new()));
}

#[test]
fn a_file_cut_short_gives_what_it_has_with_a_warning() {
    let (bytes, samples) = wav();
    let (decoded, warnings) = decode(&bytes[..bytes.len() - 4 * 5000]).unwrap();
    assert!(decoded == samples[..2 * (FRAMES - 5000)]);
    assert!(warnings[0].contains("cut short"), "{warnings:?}");
}

#[test]
fn a_header_that_was_never_finished_still_gives_every_sample() {
    let (mut bytes, samples) = wav();
    let data = bytes.windows(4).position(|id| id == b"data").unwrap();
    bytes[4..8].fill(0);
    bytes[data + 4..data + 8].fill(0);
    let (decoded, warnings) = decode(&bytes).unwrap();
    assert!(decoded == samples && warnings.len() == 1);
}

#[test]
fn what_is_no_recording_is_refused_by_name() {
    let (bytes, _) = wav();
    for (bytes, cause) in
        [(&b""[..], "empty"), (b"some text", "known format"), (&bytes[..30], "header")]
    {
        let message = decode(bytes).unwrap_err().to_string();
        assert!(message.contains("take.MP3: ") && message.contains(cause), "{message}");
    }
}
