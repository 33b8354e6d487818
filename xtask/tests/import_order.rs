//! A module imports only from the rows above its own in the table of `docs/architecture.md`.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

/// Only the shells, in the last row, may use these.
const SHELL_CRATES: [&str; 4] = ["clap::", "egui::", "nice_plug::", "nice_plug_egui::"];

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|letter: char| !letter.is_alphanumeric() && letter != '_')
        .filter(|it| !it.is_empty())
}

/// The row of each module, and of each item that the crate's root exports from one.
fn rows() -> HashMap<String, usize> {
    let page = fs::read_to_string(root().join("docs/architecture.md")).unwrap();
    let table = page.lines().skip_while(|line| !line.starts_with("| `src/`")).skip(2);
    let mut rows = HashMap::new();
    for (row, line) in table.take_while(|line| line.starts_with('|')).enumerate() {
        let names = words(line.split('|').nth(1).unwrap()).filter(|&word| word != "rs");
        rows.extend(names.map(|name| (name.to_owned(), row)));
    }
    for export in code(&root().join("src/lib.rs")).split("pub use ").skip(1) {
        let mut names = words(export.split(';').next().unwrap());
        let row = rows[names.next().unwrap()];
        rows.extend(names.map(|name| (name.to_owned(), row)));
    }
    rows
}

/// Without comments, and without the tests at its end, which may use anything.
fn code(path: &Path) -> String {
    let text = fs::read_to_string(path).unwrap();
    let lines = text.lines().take_while(|line| *line != "mod tests {");
    lines.filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n")
}

/// The first name of each path that follows `prefix`, as in `a::b` or `{a::{b, c}, d}`.
fn first_names<'a>(code: &'a str, prefix: &str) -> Vec<&'a str> {
    let mut names = Vec::new();
    for rest in code.split(prefix).skip(1) {
        names.extend(words(rest).next());
        let mut depth = 0;
        for (at, letter) in rest.char_indices() {
            depth += i32::from(letter == '{') - i32::from(letter == '}');
            if depth == 0 {
                break;
            }
            if letter == ',' && depth == 1 && !rest[at + 1..].trim_start().starts_with('}') {
                names.extend(words(&rest[at..]).next());
            }
        }
    }
    names
}

fn sources(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let paths =
        paths.filter(|path| !path.file_stem().unwrap().to_string_lossy().ends_with("tests"));
    let paths = paths.flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] });
    paths.filter(|path| path.extension().is_some_and(|it| it == "rs")).collect()
}

#[test]
fn every_module_imports_only_from_above() {
    let (rows, source, mut faults) = (rows(), root().join("src"), Vec::new());
    for path in sources(&source) {
        let place = path.strip_prefix(&source).unwrap().with_extension("");
        let parts: Vec<_> = place.iter().map(|part| part.to_str().unwrap()).collect();
        if ["lib", "bin"].contains(&parts[0]) {
            continue;
        }
        let row = *rows.get(parts[0]).unwrap_or_else(|| panic!("{} is not in the table", parts[0]));
        let (code, depth) = (code(&path), parts.iter().filter(|&&part| part != "mod").count());
        let mut used = first_names(&code, "crate::");
        used.extend(first_names(&code, &"super::".repeat(depth)));
        used.retain(|name| rows.get(*name).is_none_or(|other| *other > row));
        used.extend(SHELL_CRATES.iter().filter(|name| row < rows["bin"] && code.contains(*name)));
        faults.extend(used.iter().map(|name| format!("{} uses {name}", place.display())));
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn every_form_of_import_is_seen() {
    let code = "use crate::{a::{x, y}, B,\n};\nuse crate::c::{x, y};\nlet z = crate::d::f(x, y);";
    assert_eq!(first_names(code, "crate::"), ["a", "B", "c", "d"]);
}
