//! Lists the files in `presets`, so that a factory preset is added by adding its file.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=presets");
    println!("cargo::rustc-check-cfg=cfg(fuzzing)");
    let mut names = Vec::new();
    for entry in fs::read_dir("presets")? {
        let file = entry?.file_name();
        names.extend(file.to_str().and_then(|file| file.strip_suffix(".json")).map(str::to_owned));
    }
    names.sort();
    let entry = |name: &String| {
        let path = format!("/presets/{name}.json");
        format!("({name:?}, include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), {path:?}))),")
    };
    let folder = env::var_os("OUT_DIR").map(PathBuf::from).unwrap_or_default();
    let list: String = names.iter().map(entry).collect();
    fs::write(Path::new(&folder).join("factory.rs"), format!("&[{list}]"))
}
