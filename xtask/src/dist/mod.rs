//! Packs a release: the bundles, the programs, the manual, and the licences and credits.

mod credits;
mod licences;

use std::env::consts::{ARCH, EXE_SUFFIX, OS};
use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use cargo_metadata::{CargoOpt, MetadataCommand};

use crate::bundle;
use crate::install::copy_tree;

/// With it, one build gives the plugins and both programs.
const FEATURE: &str = "app";
const PROGRAMS: [&str; 2] = ["squall", "squall-app"];
const MAC_TARGETS: [&str; 2] = ["x86_64-apple-darwin", "aarch64-apple-darwin"];
/// From the checkout, with all that the manual links to.
const TEXTS: [&str; 6] =
    ["LICENSE", "README.md", "docs", "examples", "schemas", "assets/README.md"];

/// Builds for this machine, or if `is_universal` for both kinds of Mac. `options` are those of
/// `cargo build`.
pub fn run(is_universal: bool, options: &[&str]) -> Result<()> {
    ensure!(!is_universal || OS == "macos", "a universal build needs macOS");
    let task = if is_universal { "bundle-universal" } else { "bundle" };
    let options = bundle::in_profile(options);
    let profile = if options.contains(&"--release") { "release" } else { "debug" };
    let bundled = bundle::build(
        &[vec![task, "squall", "--locked", "--features", FEATURE], options].concat(),
    )?;

    let features = CargoOpt::SomeFeatures(vec![FEATURE.into()]);
    let metadata = MetadataCommand::new().features(features).exec()?;
    let version = &metadata.root_package().context("the workspace has no package")?.version;
    let name = format!("squall-{version}-{OS}-{}", if is_universal { "universal" } else { ARCH });
    let root = metadata.workspace_root.as_std_path();
    let target = metadata.target_directory.as_std_path();

    let dist = target.join("dist");
    fs::create_dir_all(&dist)?;
    let scratch = tempfile::tempdir_in(&dist)?;
    let folder = scratch.path().join(&name);
    for (from, names) in [(&*bundled, &bundle::NAMES[..]), (root, &TEXTS)] {
        names.iter().try_for_each(|name| copy(&from.join(name), &folder.join(name)))?;
    }
    for program in PROGRAMS.map(|program| format!("{program}{EXE_SUFFIX}")) {
        let built = |under: &Path| under.join(profile).join(&program);
        if is_universal {
            let halves = MAC_TARGETS.map(|triple| built(&target.join(triple)));
            let whole = folder.join(&program);
            output_of(Command::new("lipo").arg("-create").args(halves).arg("-output").arg(whole))?;
        } else {
            copy(&built(target), &folder.join(&program))?;
        }
    }
    fs::write(folder.join("CREDITS.md"), credits::text(&root.join("presets"))?)?;
    let triples = if is_universal { &MAC_TARGETS[..] } else { &[] };
    fs::write(folder.join("THIRD-PARTY-LICENSES.txt"), licences::text(&metadata, triples)?)?;

    // Windows has come with a tar that writes zip files since 2018.
    let archive = format!("{name}.{}", if cfg!(windows) { "zip" } else { "tar.gz" });
    output_of(Command::new("tar").args(["-a", "-cf", &archive, &name]).current_dir(&scratch))?;
    fs::rename(scratch.path().join(&archive), dist.join(&archive))?;
    println!("{}", dist.join(archive).display());
    Ok(())
}

fn copy(from: &Path, to: &Path) -> Result<()> {
    to.parent().map_or(Ok(()), fs::create_dir_all)?;
    copy_tree(from, to).with_context(|| format!("cannot copy {}", from.display()))
}

fn output_of(command: &mut Command) -> Result<String> {
    let program = command.get_program().display().to_string();
    let output = command.output().with_context(|| format!("cannot run {program}"))?;
    ensure!(output.status.success(), "{program}: {}", String::from_utf8_lossy(&output.stderr));
    Ok(String::from_utf8(output.stdout)?)
}
