//! Renders that are stopped, or watched while they run.

use std::process::{Command, Stdio};
use std::time::Duration;
use std::{fs, io, thread};

use crate::workspace::Workspace;

#[test]
fn an_interrupted_render_or_bake_leaves_the_old_file_and_nothing_else() {
    let render = "render preset.json -o out.wav --seconds 10000";
    let bake = "bake world.json -o out.field --seconds 600";
    for (signal, arguments) in [("INT", render), ("TERM", render), ("INT", bake)] {
        let workspace = Workspace::new();
        workspace.write("out.wav", "an earlier render");
        workspace.write("out.field", "an earlier bake");
        workspace.write("world.json", crate::bake::WORLD);
        let before = workspace.files();
        let mut command = workspace.command(arguments);
        let mut render = command.stderr(Stdio::piped()).spawn().unwrap();
        while fs::read_dir(workspace.path(".")).unwrap().count() == before.len() {
            assert_eq!(render.try_wait().unwrap(), None);
            thread::sleep(Duration::from_millis(5));
        }
        let kill = format!("kill -{signal} {}", render.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        let output = render.wait_with_output().unwrap();
        assert_eq!(output.status.code(), Some(130));
        assert_eq!(String::from_utf8_lossy(&output.stderr), "error: interrupted\n");
        assert!(workspace.files() == before);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn memory_does_not_grow_with_the_length() {
    let workspace = Workspace::new();
    let mut command = workspace.command("render preset.json -o /dev/stdout --seconds 10000");
    let mut render = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut audio = render.stdout.take().unwrap();
    let [early, late] = [4 << 20, 60 << 20].map(|bytes| {
        let read = io::copy(&mut io::Read::take(&mut audio, bytes), &mut io::sink());
        assert_eq!(read.unwrap(), bytes);
        let status = fs::read_to_string(format!("/proc/{}/status", render.id())).unwrap();
        let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap();
        peak.trim_end_matches("kB").trim().parse::<u64>().unwrap()
    });
    drop(audio);
    assert_eq!(render.wait().unwrap().code(), Some(1), "a reader that leaves early is an error");
    assert!(late < early + 1024 && late < 200 << 10, "{early} kB at the start, {late} kB later");
}
