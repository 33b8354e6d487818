mod compressed;
mod writing;

use super::*;
use writing::{Pcm, RATE, STEREO_16};

#[derive(Debug)]
struct Decoded {
    rate: u32,
    channels: usize,
    samples: Vec<f32>,
    warnings: Vec<String>,
}

/// A file with these bytes, an awkward name and the wrong extension.
fn decode(bytes: &[u8]) -> Result<Decoded, Error> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("forêt take.MP3");
    std::fs::write(&path, bytes).unwrap();
    let (mut recording, mut samples) = (Recording::open(&path)?, Vec::new());
    while let Some(block) = recording.next_block()? {
        samples.extend(block);
    }
    let Recording { rate, channels, .. } = recording;
    Ok(Decoded { rate, channels, samples, warnings: recording.warnings() })
}

#[track_caller]
fn assert_holds(bytes: &[u8], pcm: Pcm, warnings: usize) {
    let it = decode(bytes).unwrap();
    assert_eq!(
        (it.rate, it.channels, it.warnings.len()),
        (RATE, pcm.channels, warnings),
        "{pcm:?}"
    );
    assert!(it.samples == pcm.samples(), "{pcm:?}");
}

#[test]
fn every_container_depth_and_byte_order_gives_the_samples() {
    for (bytes, is_float) in [(1, false), (2, false), (3, false), (4, false), (4, true), (8, true)]
    {
        for (channels, is_big) in [(1, false), (3, true), (6, false)] {
            let pcm = Pcm { channels, bytes, is_float, is_big };
            assert_holds(&pcm.wav(), pcm, 0);
            assert_holds(&pcm.caf(), pcm, 0);
            match (is_float, is_big) {
                (false, true) => assert_holds(&pcm.aiff(""), pcm, 0),
                (false, false) => assert_holds(&pcm.aiff("sowt"), pcm, 0),
                (true, true) => assert_holds(&pcm.aiff(&format!("FL{}", 8 * bytes)), pcm, 0),
                (true, false) => assert_holds(&pcm.rf64(), pcm, 0),
            }
        }
    }
}

#[test]
fn seventh_order_ambisonics_is_read_and_too_many_channels_are_refused() {
    let pcm = Pcm { channels: 64, ..STEREO_16 };
    assert_holds(&pcm.rf64(), pcm, 0);
    let refusal = decode(&Pcm { channels: 129, bytes: 1, ..pcm }.wav()).unwrap_err();
    assert!(refusal.to_string().contains("129 channels"), "{refusal}");
}

#[test]
fn a_recorders_notes_are_passed_over_wherever_they_are() {
    let pcm = Pcm { channels: 1, bytes: 3, ..STEREO_16 };
    let notes = [pcm.chunk("bext", &[b'x'; 603]), pcm.chunk("iXML", &b"<TRACK/>".repeat(301))];
    let (format, data) = (pcm.wav_format(None), pcm.chunk("data", &pcm.data()));
    let mut chunks = [notes.concat(), format, data];
    for _ in 0..chunks.len() {
        assert_holds(&pcm.riff(&chunks), pcm, 0);
        chunks.rotate_left(1);
    }
}

#[test]
fn samples_of_24_bits_are_found_at_either_end_of_four_bytes() {
    let pcm = Pcm { bytes: 4, ..STEREO_16 };
    let read = |sample: u32| {
        let data = pcm.chunk("data", &sample.to_le_bytes().repeat(2));
        decode(&pcm.riff(&[pcm.wav_format(Some(24)), data])).unwrap().samples[0] * 8_388_608.0
    };
    assert_eq!([0xFFFF_A000, 0x00FF_FFA0, 0xFFFF_FFA0].map(read), [-96.0; 3]);
}

#[test]
fn a_file_cut_short_gives_its_whole_frames_with_a_warning() {
    let (pcm, samples) = (STEREO_16, STEREO_16.samples());
    for bytes in [pcm.wav(), pcm.rf64(), pcm.caf(), pcm.aiff("sowt")] {
        let padding = usize::from(bytes.starts_with(b"FORM"));
        let it = decode(&bytes[..bytes.len() - padding - 4 * 1000 + 1]).unwrap();
        assert!(it.samples == samples[..samples.len() - 2 * 1000]);
        assert!(it.warnings[0].contains("cut short"), "{:?}", it.warnings);
    }
}

#[test]
fn a_header_that_was_never_finished_still_gives_every_sample() {
    let pcm = STEREO_16;
    for (mut bytes, length) in
        [(pcm.wav(), &[0_u8; 4][..]), (pcm.wav(), &[0, 8, 0, 0]), (pcm.caf(), &[0xFF; 8])]
    {
        let start = 4 + bytes.windows(4).position(|id| id == b"data").unwrap();
        bytes[start..start + length.len()].copy_from_slice(length);
        assert_holds(&bytes, pcm, 1);
    }
}

#[test]
fn samples_after_a_stale_length_never_pass_for_a_chunk_nor_a_tag_for_samples() {
    let (pcm, whole) = (STEREO_16, STEREO_16.riff(&[STEREO_16.wav_format(None)]));
    let letters = b"loud".repeat(2000);
    let stale = [&whole[..], b"data\0\x01\0\0", &letters].concat();
    let it = decode(&stale).unwrap();
    assert_eq!((it.samples.len(), it.warnings.len()), (4000, 1));

    for notes in [&b"ID3\x03\0\0\0\0\x3E\x40"[..], b"APETAGEX", b"iXML\0\0\x01\0"] {
        assert_holds(&[&pcm.wav()[..], notes, &letters].concat(), pcm, 0);
    }
}

#[test]
fn damage_is_reported_without_reading_to_the_end() {
    let pcm = Pcm { bytes: 4, is_float: true, ..STEREO_16 };
    let data = pcm.chunk("data", &[&f32::NAN.to_le_bytes().repeat(2)[..], &pcm.data()].concat());
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, pcm.riff(&[pcm.wav_format(None), data])).unwrap();
    let warnings = Recording::open(file.path()).unwrap().warnings();
    assert!(warnings[0].ends_with("samples were silenced (2)"), "{warnings:?}");
}

#[cfg(unix)]
#[test]
fn a_pipe_is_refused_without_waiting_for_it() {
    let folder = tempfile::tempdir().unwrap();
    let pipe = folder.path().join("pipe");
    assert!(std::process::Command::new("mkfifo").arg(&pipe).status().unwrap().success());
    let message = Recording::open(&pipe).err().unwrap().to_string();
    assert!(message.ends_with("pipe: is not a plain file"), "{message}");
}

#[test]
fn what_is_no_recording_is_refused_by_name() {
    let (wav, unknown) = (STEREO_16.wav(), STEREO_16.aiff("MAC3"));
    for (bytes, cause) in [
        (&b""[..], "empty"),
        (b"some text", "known format"),
        (&wav[..30], "header"),
        (&unknown, "unsupported encoding (AIFC `mac3`)"),
    ] {
        let message = decode(bytes).unwrap_err().to_string();
        assert!(message.contains("take.MP3: ") && message.contains(cause), "{message}");
    }
}

#[test]
fn no_byte_of_a_header_makes_it_panic() {
    let pcm = Pcm { channels: 1, ..STEREO_16 };
    for whole in [pcm.wav(), pcm.rf64(), pcm.caf(), pcm.aiff("ima4")] {
        for (at, byte) in (0..100).flat_map(|at| [(at, 0), (at, 0x11), (at, 0xFF)]) {
            let mut bytes = whole[..400].to_vec();
            bytes[at] = byte;
            // This message is all that is left of a panic.
            let panicked = |error: Error| error.to_string().ends_with("the file is damaged");
            assert!(!decode(&bytes).is_err_and(panicked), "{}", bytes[..100].escape_ascii());
        }
    }
}
