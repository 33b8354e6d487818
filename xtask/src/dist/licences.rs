//! Gathers the licences of the crates and fonts that a release is built from.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, io};

use anyhow::Result;
use cargo_metadata::{Metadata, Package};

use super::{FEATURE, output_of};

const OPENING: &str = "\
Squall is built from Rust's standard library (MIT OR Apache-2.0) and from these crates, unchanged.
The source of each is at https://crates.io/crates/NAME/VERSION.

After the list come the licence texts that the crates carry, each one once. A crate that carries none
is under the standard text of the licence that it names: see https://spdx.org/licenses.

";
const FILE_NAMES: [&str; 6] = ["license", "licence", "unlicense", "copying", "copyright", "notice"];

/// For a build for these target `triples`, or with none for this machine.
pub fn text(metadata: &Metadata, triples: &[&str]) -> Result<String> {
    let mut text = OPENING.to_owned();
    let mut carriers: BTreeMap<String, Vec<&str>> = BTreeMap::new();
    for package in linked(metadata, triples)? {
        let licence = package.license.as_deref().unwrap_or("see its text");
        writeln!(text, "{} {}: {licence}", package.name, package.version)?;
        for source in package.authors.iter().chain(&package.repository) {
            writeln!(text, "    {source}")?;
        }
        let folder = package.manifest_path.with_file_name("").into_std_path_buf();
        let declared = package.license_file().map(Into::into);
        for file in licence_files(&folder, false)?.into_iter().chain(declared) {
            let licence = String::from_utf8_lossy(&fs::read(file)?).trim().replace("\r\n", "\n");
            carriers.entry(licence).or_default().push(&package.name);
        }
    }
    for (licence, mut names) in carriers {
        names.dedup();
        writeln!(text, "\n{:=<100}\nFrom {}:\n\n{licence}", "", names.join(", "))?;
    }
    Ok(text)
}

/// The metadata alone would count the features that only tests turn on.
fn linked<'a>(metadata: &'a Metadata, triples: &[&str]) -> Result<Vec<&'a Package>> {
    let mut tree = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    tree.args(["tree", "--locked", "--package", "squall", "--features", FEATURE]);
    tree.args(["--edges", "normal,no-proc-macro", "--prefix", "none", "--format", "{p} "]);
    let tree = output_of(tree.args(triples.iter().flat_map(|triple| ["--target", triple])))?;
    let is_linked = |package: &&Package| {
        let start = format!("{} v{} ", package.name, package.version);
        package.source.is_some() && tree.lines().any(|line| line.starts_with(&start))
    };
    Ok(metadata.packages.iter().filter(is_linked).collect())
}

/// The files that are named like licences, all in a folder that is, and the notes beside fonts.
fn licence_files(folder: &Path, takes_all: bool) -> io::Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let (name, path) = (entry.file_name().to_string_lossy().to_lowercase(), entry.path());
        let is_named = FILE_NAMES.iter().any(|start| name.starts_with(start));
        if path.is_dir() {
            files.extend(licence_files(&path, is_named)?);
        } else if takes_all
            || (is_named && !name.ends_with(".rs"))
            || (folder.ends_with("fonts") && name.ends_with(".txt"))
        {
            files.push(path);
        }
    }
    Ok(files)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn licences_are_found_wherever_crates_keep_them() {
        let folder = tempfile::tempdir().unwrap();
        let wanted = ["COPYING", "LICENSES/MIT.txt", "fonts/OFL.txt", "src/tables/LICENSE-UNICODE"];
        for name in wanted.iter().chain(&["README.md", "fonts/Hack.ttf", "src/license.rs"]) {
            let path = folder.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, "").unwrap();
        }
        let mut found = licence_files(folder.path(), false).unwrap();
        found.sort();
        assert_eq!(found, wanted.map(|name| folder.path().join(name)));
    }
}
