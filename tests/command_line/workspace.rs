//! A temporary folder in which to run the program.

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output};

use tempfile::TempDir;

pub const PRESET: &str = include_str!("../fixtures/preset-v1.json");

/// The RMS level.
pub fn level_db(samples: &[f32]) -> f32 {
    10.0 * (samples.iter().map(|it| it * it).sum::<f32>() / samples.len() as f32).log10()
}

pub struct Workspace(TempDir);

impl Workspace {
    /// Holds `preset.json`.
    pub fn new() -> Self {
        let workspace = Self(tempfile::tempdir().unwrap());
        workspace.write("preset.json", PRESET);
        workspace
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    /// Every file with its content, hidden ones too.
    pub fn files(&self) -> Vec<(PathBuf, Vec<u8>)> {
        let paths = fs::read_dir(&self.0).unwrap().map(|entry| entry.unwrap().path());
        let mut files: Vec<_> = paths.map(|path| (path.clone(), fs::read(path).unwrap())).collect();
        files.sort();
        files
    }

    /// The program, with `arguments` split at spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_squall"));
        command.current_dir(&self.0).args(arguments.split(' '));
        command
    }

    pub fn run(&self, arguments: &str) -> Output {
        self.command(arguments).output().unwrap()
    }

    /// The interleaved samples of a float WAV file.
    pub fn samples(&self, name: &str) -> Vec<f32> {
        let samples = hound::WavReader::open(self.path(name)).unwrap().into_samples();
        samples.map(Result::unwrap).collect()
    }

    /// Renders to `out.wav`, and returns its samples.
    #[track_caller]
    pub fn render(&self, arguments: &str) -> Vec<f32> {
        self.output(&format!("render {arguments} -o out.wav"));
        self.samples("out.wav")
    }

    /// The one line with which a command fails.
    #[track_caller]
    pub fn refusal(&self, arguments: &str) -> String {
        let output = self.run(arguments);
        let message = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.code() == Some(1) && message.lines().count() == 1, "{message}");
        message
    }

    /// What a command prints, which must succeed without complaint.
    #[track_caller]
    pub fn output(&self, arguments: &str) -> String {
        let output = self.run(arguments);
        assert!(output.status.success() && output.stderr.is_empty(), "{arguments}: {output:?}");
        String::from_utf8(output.stdout).unwrap()
    }
}
