//! A file chosen by typing its path or through the system's dialog.

use std::path::PathBuf;
use std::pin::Pin;
use std::task::{Context, Poll, Waker};

use egui::{Align, Id, Key, Layout, Role, Ui, vec2};
use nice_plug_egui::baseview::PlatformHandle;
use rfd::{AsyncFileDialog, FileHandle};

use super::{name, text_input};
use crate::Error;
use crate::editor::theme;

/// What an input asks for.
pub struct Files {
    pub title: &'static str,
    pub extensions: &'static [&'static str],
    pub is_new: bool,
}

impl Files {
    /// Linux's dialogs tell `.wav` from `.WAV`, which is what field recorders write.
    fn spellings(&self) -> Vec<String> {
        let capitals = self.extensions.iter().map(|it| it.to_uppercase());
        let capitals = capitals.filter(|_| cfg!(target_os = "linux"));
        self.extensions.iter().map(|it| it.to_string()).chain(capitals).collect()
    }
}

/// Makes `window` the parent of the dialogs that `show` opens. Without one they open behind a host's
/// plugin window, which stays on top.
pub fn with_dialog_parent(ui: &mut Ui, window: PlatformHandle, show: impl FnOnce(&mut Ui)) {
    ui.data_mut(|data| _ = data.insert_temp(Id::NULL, window));
    show(ui);
    // The handle keeps the display open, and a job may keep egui's data after the window closes.
    ui.data_mut(|data| data.remove::<PlatformHandle>(Id::NULL));
}

#[derive(Default)]
pub struct PathInput {
    pub text: String,
    /// Whether the last dialog returned no file. A system that has no file dialog gives the same
    /// answer.
    was_fruitless: bool,
    /// Polled once per repaint, so that an open dialog blocks neither the editor nor the host.
    dialog: Option<Pin<Box<dyn Future<Output = Option<FileHandle>> + Send>>>,
}

impl PathInput {
    /// Fills one row. Returns whether a path has just been picked, or entered with Return.
    pub fn show(&mut self, ui: &mut Ui, files: &Files) -> bool {
        let size = vec2(ui.available_width(), theme::ROW_HEIGHT);
        let row = ui.allocate_ui_with_layout(size, Layout::right_to_left(Align::Center), |ui| {
            let browse = ui.add_enabled(self.dialog.is_none(), egui::Button::new("Browse…"));
            name(&browse, Role::Button, &format!("Browse for {}", files.title));
            if browse.clicked() {
                self.browse(files, ui.data(|data| data.get_temp(Id::NULL)));
            }
            let hint = if self.was_fruitless {
                "No file came from the dialog. Type or paste a path"
            } else {
                "Type or paste a path, then press Return"
            };
            let input = ui.add(text_input(&mut self.text, hint).desired_width(f32::INFINITY));
            name(&input, Role::TextInput, files.title);
            input.lost_focus() && ui.input(|state| state.key_pressed(Key::Enter))
        });
        self.poll() || row.inner
    }

    /// Without the quotes that a file manager puts round a copied path, and with `~` spelt out.
    pub fn path(&self) -> PathBuf {
        let text = self.text.trim().trim_matches(['"', '\'']);
        match text.strip_prefix("~/").zip(std::env::home_dir()) {
            Some((rest, home)) => home.join(rest),
            None => text.into(),
        }
    }

    /// The path of a file to be written, which gets the `extension` if it has none.
    pub fn new_path(&self, extension: &str) -> Result<PathBuf, Error> {
        let path = self.path();
        if !path.is_absolute() || path.is_dir() {
            return Err(Error::new("give the whole path of a file, with its folder"));
        }
        Ok(if path.extension().is_none() { path.with_extension(extension) } else { path })
    }

    fn browse(&mut self, files: &Files, parent: Option<PlatformHandle>) {
        let mut dialog = AsyncFileDialog::new()
            .set_title(files.title)
            .add_filter(files.title, &files.spellings())
            .add_filter("Any file", &["*"]);
        if let Some(parent) = &parent {
            dialog = dialog.set_parent(parent);
        }
        let path = self.path();
        if let Some(folder) = path.parent().filter(|folder| folder.is_dir()) {
            dialog = dialog.set_directory(folder);
        }
        self.dialog = Some(if files.is_new {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            Box::pin(dialog.set_file_name(name).save_file())
        } else {
            Box::pin(dialog.pick_file())
        });
    }

    fn poll(&mut self) -> bool {
        let mut context = Context::from_waker(Waker::noop());
        let polled = self.dialog.as_mut().map(|dialog| dialog.as_mut().poll(&mut context));
        let Some(Poll::Ready(file)) = polled else { return false };
        (self.dialog, self.was_fruitless) = (None, file.is_none());
        file.map(|file| self.text = file.path().to_string_lossy().into()).is_some()
    }
}
