//! The one place that turns a file into text.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::system_error;
use crate::Error;

/// Room for about a million rows of automation.
pub(super) const MAX_MEGABYTES: usize = 32;

/// Reads a text file in UTF-8 or UTF-16, with or without a byte-order mark.
///
/// Every line of the result ends in a plain `\n`. Legacy code pages cannot be told apart, so they
/// are refused, as are binary files and files over 32 MB.
pub(super) fn read_text(path: &Path) -> Result<String, Error> {
    read_bytes(path).and_then(|bytes| decode(&bytes)).map_err(|error| error.at(path.display()))
}

/// As [`read_text`], for a format in which only comments and names can be in a legacy code page.
pub(super) fn read_text_loosely(path: &Path) -> Result<String, Error> {
    let read = |bytes: Vec<u8>| {
        decode(&bytes).or_else(|_| decode(String::from_utf8_lossy(&bytes).as_bytes()))
    };
    read_bytes(path).and_then(read).map_err(|error| error.at(path.display()))
}

/// For a file that is read twice, or whose path comes from a saved project or a world. One that
/// names a pipe would hang the host.
pub(super) fn plain_file(path: &Path) -> Result<&Path, Error> {
    let cause = match std::fs::metadata(path) {
        Ok(metadata) if metadata.is_file() => return Ok(path),
        Ok(metadata) if metadata.is_dir() => Error::new("is a folder, not a file"),
        Ok(_) => Error::new("is not a plain file"),
        Err(error) => system_error(error),
    };
    Err(cause.at(path.display()))
}

pub(super) fn read_bytes(path: &Path) -> Result<Vec<u8>, Error> {
    read_up_to(path, MAX_MEGABYTES)
}

pub(super) fn read_up_to(path: &Path, megabytes: usize) -> Result<Vec<u8>, Error> {
    if path.is_dir() {
        return Err(Error::new("is a folder, not a file"));
    }
    let limit = megabytes << 20;
    let mut bytes = Vec::new();
    let file = File::open(path).map_err(system_error)?;
    let is_too_long = file.metadata().is_ok_and(|it| it.len() > limit as u64);
    if is_too_long
        || file.take(limit as u64 + 1).read_to_end(&mut bytes).map_err(system_error)? > limit
    {
        return Err(Error::new(format!(
            "larger than the {megabytes} MB limit for this kind of file"
        )));
    }
    Ok(bytes)
}

pub(crate) fn decode(bytes: &[u8]) -> Result<String, Error> {
    // Without a mark, UTF-16 shows in the zero half of its first character, if that is Latin.
    let text = match bytes {
        [0xFF, 0xFE, ..] | [1..=0xFF, 0, ..] => decode_utf16(bytes, u16::from_le_bytes)?,
        [0xFE, 0xFF, ..] | [0, 1..=0xFF, ..] => decode_utf16(bytes, u16::from_be_bytes)?,
        _ if bytes.contains(&0) => return Err(not_text()),
        _ => decode_utf8(bytes)?,
    };
    if text.contains('\0') {
        return Err(not_text());
    }
    // Some Windows tools end a file with Ctrl-Z.
    let text = text.trim_start_matches('\u{FEFF}').trim_end_matches('\u{1A}');
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}

fn decode_utf8(bytes: &[u8]) -> Result<String, Error> {
    str::from_utf8(bytes).map(str::to_owned).map_err(|error| {
        let line = 1 + bytes[..error.valid_up_to()].iter().filter(|&&byte| byte == b'\n').count();
        Error::new(format!(
            "line {line}: the text is in a legacy code page or damaged; save the file as UTF-8"
        ))
    })
}

fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Error> {
    let (pairs, []) = bytes.as_chunks() else { return Err(not_text()) };
    let characters = char::decode_utf16(pairs.iter().copied().map(unit));
    characters.collect::<Result<_, _>>().map_err(|_| not_text())
}

fn not_text() -> Error {
    Error::new("not a text file in UTF-8 or UTF-16")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_unicode_encoding_and_line_ending_gives_the_same_text() {
        for text in ["a\r\nforêt 🌧\r", "\u{FEFF}a\nforêt 🌧\n"] {
            let little = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
            let big = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
            for bytes in [text.as_bytes().to_vec(), little, big] {
                assert_eq!(decode(&bytes).unwrap(), "a\nforêt 🌧\n");
            }
        }
    }

    #[test]
    fn a_legacy_code_page_is_refused_with_its_line() {
        let message = decode(b"one\nfor\xEAt").unwrap_err().to_string();
        assert!(message.starts_with("line 2:") && message.contains("UTF-8"), "{message}");
    }

    #[test]
    fn binary_and_utf32_are_not_text() {
        for bytes in [&b"RIFF\xA4\0\0\0WAVE"[..], b"\xFF\xFE\0\0a\0\0\0", b"a\0b"] {
            assert!(decode(bytes).unwrap_err().to_string().contains("not a text file"));
        }
    }

    #[test]
    fn an_oversized_file_is_refused() {
        let file = tempfile::NamedTempFile::new().unwrap();
        file.as_file().set_len((MAX_MEGABYTES as u64 + 1) << 20).unwrap();
        assert!(read_text(file.path()).unwrap_err().to_string().contains("32 MB"));
    }
}
