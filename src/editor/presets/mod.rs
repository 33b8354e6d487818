//! The preset browser, and the user's own presets.

mod dialog;
mod folder;
mod library;
mod list;

use std::path::PathBuf;

use egui::{ComboBox, Role, Ui};
pub use folder::Folder;

use super::document::Document;
use super::job::Job;
use super::status::Status;
use super::widgets::name;
use crate::io::save_preset;
use crate::sounds::Sound;
use crate::{Error, Preset};
use dialog::Dialog;
use library::Entry;

pub struct Browser {
    folder: Folder,
    entries: Vec<Entry>,
    scan: Option<Job<Vec<Entry>>>,
    search: String,
    tag: Option<String>,
    /// Shows only the factory's presets, or only the user's.
    only_factory: Option<bool>,
    /// The name of the entry that was last picked, and whether it is the factory's.
    picked: Option<(String, bool)>,
    /// The number of the repaint in which the list was last shown.
    shown_in: Option<u64>,
    dialog: Option<Dialog>,
}

/// A change to files.
#[derive(Clone)]
enum Action {
    /// Writes among the user's presets, and loads unless that would replace unsaved changes.
    Save(Preset),
    Rename {
        from: String,
        to: String,
    },
    Delete(String),
    Export(PathBuf),
}

impl Browser {
    pub fn new(folder: Folder) -> Self {
        let mut browser = Self {
            folder,
            entries: Vec::new(),
            scan: None,
            search: String::new(),
            tag: None,
            only_factory: None,
            picked: None,
            shown_in: None,
            dialog: None,
        };
        browser.rescan();
        browser
    }

    pub fn poll(&mut self, status: &mut Status) {
        if let Some(entries) = Job::finish(&mut self.scan).and_then(|it| status.check(it)) {
            self.entries = entries;
        }
    }

    pub fn is_scanning(&self) -> bool {
        self.scan.is_some()
    }

    /// A menu of the presets that hold nothing but `sound`. Returns the one that was just picked.
    pub fn menu(&self, ui: &mut Ui, title: &str, sound: &Sound) -> Option<Result<Preset, Error>> {
        let fits = |entry: &&Entry| matches!(entry.sounds[..], [only] if only == sound);
        let menu =
            ComboBox::from_id_salt(title).height(400.0).selected_text(title).show_ui(ui, |ui| {
                let mut picked = None;
                for entry in self.entries.iter().filter(fits) {
                    if ui
                        .selectable_label(false, Preset::title_of(&entry.name))
                        .on_hover_text(&entry.description)
                        .clicked()
                    {
                        picked = Some(entry.load(&self.folder));
                    }
                }
                picked
            });
        name(&menu.response, Role::ComboBox, title);
        menu.inner.flatten()
    }

    /// Loads the preset `step` places on among those that the list shows, passing broken ones.
    pub fn step(&mut self, step: isize, document: &mut Document, status: &mut Status) {
        let mut listed = self.listed();
        listed.retain(|&index| self.entries[index].problem.is_none());
        let current = self.current(document);
        let next = match listed.iter().position(|&index| Some(index) == current) {
            Some(place) => place as isize + step,
            None => step.min(0),
        };
        if !listed.is_empty() {
            self.pick(listed[next.rem_euclid(listed.len() as isize) as usize], document, status);
        }
    }

    fn rescan(&mut self) {
        let folder = self.folder.clone();
        self.scan = Some(Job::start(move |progress| library::scan(&folder, progress)));
    }

    /// The indices of the entries that pass the filters.
    fn listed(&self) -> Vec<usize> {
        let passes = |entry: &Entry| {
            self.only_factory.is_none_or(|wanted| entry.is_factory == wanted)
                && self.tag.as_ref().is_none_or(|tag| entry.tags.contains(tag))
                && entry.matches(&self.search)
        };
        (0..self.entries.len()).filter(|&index| passes(&self.entries[index])).collect()
    }

    /// The entry that was picked, unless another preset has since come by undo or from the host.
    fn current(&self, document: &Document) -> Option<usize> {
        let is_playing = |entry: &Entry| entry.name == document.preset.name;
        let is_picked = |entry: &Entry| {
            (self.picked.as_ref())
                .is_some_and(|it| (&it.0, it.1) == (&entry.name, entry.is_factory))
                && (entry.problem.is_some() || is_playing(entry))
        };
        self.entries.iter().position(is_picked).or_else(|| self.entries.iter().position(is_playing))
    }

    fn pick(&mut self, index: usize, document: &mut Document, status: &mut Status) {
        let entry = &mut self.entries[index];
        self.picked = Some((entry.name.clone(), entry.is_factory));
        let loaded = entry.load(&self.folder);
        entry.problem = loaded.as_ref().err().cloned();
        status.clear();
        status.check(loaded).into_iter().for_each(|preset| document.browse(preset));
    }

    /// What to ask before `action`, and the button that agrees, if it would destroy a file.
    fn question(&self, action: &Action) -> Option<(String, &'static str)> {
        let replace = |name: &str| (format!("“{name}” already exists. Replace it?"), "Replace");
        match action {
            Action::Save(Preset { name, .. }) => self.folder.holds(name).then(|| replace(name)),
            Action::Rename { from, to } => {
                (from != to && self.folder.holds(to)).then(|| replace(to))
            }
            Action::Delete(name) => Some((format!("Delete “{name}” for good?"), "Delete for good")),
            Action::Export(path) => path.exists().then(|| replace(&path.to_string_lossy())),
        }
    }

    /// `action` under the first name that is free, if it would replace one of the user's presets.
    fn beside(&self, action: &Action) -> Option<Action> {
        let Action::Save(preset) = action else { return None };
        let name = (2..)
            .map(|number| format!("{} {number}", preset.name))
            .find(|it| !self.folder.holds(it))?;
        Some(Action::Save(Preset { name, ..preset.clone() }))
    }

    /// Returns a line on what was done.
    fn perform(&mut self, action: Action, document: &mut Document) -> Result<String, Error> {
        let done = match action {
            Action::Save(preset) => {
                self.folder.save(&preset)?;
                let saved = format!("Saved “{}”", preset.name);
                if document.is_modified() && preset.scene != document.preset.scene {
                    format!("{saved}. The open preset has unsaved changes, so it stays open")
                } else {
                    self.picked = Some((preset.name.clone(), false));
                    document.load(preset);
                    saved
                }
            }
            Action::Rename { from, to } => {
                self.folder.rename(&from, &to)?;
                if document.preset.name == from {
                    document.preset.name = to.clone();
                }
                self.picked = Some((to.clone(), false));
                format!("Renamed “{from}” to “{to}”")
            }
            Action::Delete(name) => {
                self.folder.delete(&name).map(|()| format!("Deleted “{name}”"))?
            }
            Action::Export(path) => {
                save_preset(&path, &document.preset)?;
                format!("Exported to {}", path.display())
            }
        };
        self.rescan();
        Ok(done)
    }
}
