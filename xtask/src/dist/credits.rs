//! Gathers the credits of the built-in ears and the factory presets.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use serde_json::Value;

const OPENING: &str = "\
# Credits

## Ears

The built-in head-related impulse responses are derived from the KEMAR dummy head measurements by
Bill Gardner and Keith Martin, copyright 1994 MIT Media Laboratory. They are free to use, provided
that the authors are cited.

## Presets

A fitted preset holds figures measured from its recordings, and none of their audio.

";

/// Each credit in the folder of `presets`, with those that carry it.
pub fn text(presets: &Path) -> Result<String> {
    let mut carriers: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
    for entry in fs::read_dir(presets)? {
        let entry = entry?;
        let (file, path) = (entry.file_name(), entry.path());
        let Some(name) = file.to_str().and_then(|file| file.strip_suffix(".json")) else {
            continue;
        };
        let preset: Value = serde_json::from_slice(&fs::read(&path)?)
            .with_context(|| format!("cannot read {}", path.display()))?;
        for credit in preset["credits"].as_array().into_iter().flatten().filter_map(Value::as_str) {
            carriers.entry(credit.into()).or_default().insert(format!("`{name}`"));
        }
    }
    let line = |(credit, names)| format!("- {}: {credit}\n", Vec::from_iter(names).join(", "));
    let lines: BTreeSet<String> = carriers.into_iter().map(line).collect();
    Ok(OPENING.to_owned() + &String::from_iter(lines))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_credit_stands_once_with_every_preset_that_carries_it() {
        let folder = tempfile::tempdir().unwrap();
        for (file, json) in [
            ("rain.json", r#"{"credits": ["A, CC0"]}"#),
            ("storm.json", r#"{"credits": ["A, CC0", "B, CC-BY"]}"#),
            ("gong.json", "{}"),
            ("notes.txt", "no preset"),
        ] {
            fs::write(folder.path().join(file), json).unwrap();
        }
        let text = text(folder.path()).unwrap();
        assert_eq!(&text[OPENING.len()..], "- `rain`, `storm`: A, CC0\n- `storm`: B, CC-BY\n");
    }
}
