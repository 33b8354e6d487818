//! The questions that the browser asks before it touches a file.

use egui::{Align, Event, Id, Key, Layout, Modal, Role, Ui};

use super::{Action, Browser, Folder};
use crate::editor::document::Document;
use crate::editor::status::Status;
use crate::editor::theme;
use crate::editor::widgets::{Files, PathInput, caption, name, primary_button, text_input};
use crate::io::{Recipe, load_preset};
use crate::{Error, Preset};

const IMPORT: Files =
    Files { title: "Preset to import", extensions: &["json", "wav"], is_new: false };
const EXPORT: Files = Files { title: "File to export to", extensions: &["json"], is_new: true };

pub struct Dialog {
    form: Form,
    /// Why the last answer was refused.
    problem: Option<Error>,
}

pub enum Form {
    Save {
        /// The preset to save, if not the open one.
        other: Option<Box<Preset>>,
        name: String,
        description: String,
        tags: String,
    },
    Rename {
        from: String,
        to: String,
    },
    Import(PathInput),
    Export(PathInput),
    /// Holds the text once it has been pasted.
    Paste(String),
    Confirm {
        question: String,
        verb: &'static str,
        action: Action,
        /// What "Keep both" would do in its place.
        beside: Option<Box<Action>>,
    },
}

impl Browser {
    /// Asks for the name of the `open` preset, or of an `other` one.
    pub fn ask_to_save(&mut self, open: &Preset, other: Option<Preset>) {
        let Preset { name, description, tags, .. } = other.as_ref().unwrap_or(open).clone();
        let (other, tags) = (other.map(Box::new), tags.join(", "));
        self.ask(Form::Save { other, name, description, tags });
    }

    pub(super) fn ask(&mut self, form: Form) {
        self.dialog = Some(Dialog { form, problem: None });
    }

    pub fn show_dialog(&mut self, ui: &Ui, document: &mut Document, status: &mut Status) {
        let Some(mut dialog) = self.dialog.take() else { return };
        let frame = egui::Frame::popup(ui.style()).inner_margin(18.0).corner_radius(theme::RADIUS);
        let modal = Modal::new(Id::unique("dialog")).frame(frame);
        let shown = modal.show(ui.ctx(), |ui| dialog.show(ui));
        if shown.inner {
            match self.answer(&dialog.form, document, status) {
                Ok(()) => return,
                Err(problem) => dialog.problem = Some(problem),
            }
        }
        if !shown.should_close() {
            self.dialog = Some(dialog);
        }
    }

    /// Does `action`, or first asks whether to.
    pub(super) fn propose(
        &mut self,
        action: Action,
        document: &mut Document,
        status: &mut Status,
    ) -> Result<(), Error> {
        match self.question(&action) {
            Some((question, verb)) => self.ask(Form::Confirm {
                question,
                verb,
                beside: self.beside(&action).map(Box::new),
                action,
            }),
            None => status.say(self.perform(action, document)?),
        }
        Ok(())
    }

    fn answer(
        &mut self,
        form: &Form,
        document: &mut Document,
        status: &mut Status,
    ) -> Result<(), Error> {
        let action = match form {
            Form::Save { other, name, description, tags } => {
                let tags = tags.split(',').map(|tag| tag.trim().to_lowercase());
                Action::Save(Preset {
                    name: Folder::safe_name(name)?,
                    description: description.trim().into(),
                    tags: tags.filter(|tag| !tag.is_empty()).collect(),
                    ..other.as_deref().unwrap_or(&document.preset).clone()
                })
            }
            Form::Rename { from, to } => {
                Action::Rename { from: from.clone(), to: Folder::safe_name(to)? }
            }
            Form::Import(input) => {
                let path = input.path();
                let preset = if Recipe::is_wav(&path) {
                    Recipe::load(&path)?.into_preset()
                } else {
                    load_preset(&path)?
                };
                let name =
                    Folder::safe_name(&path.file_stem().unwrap_or_default().to_string_lossy())?;
                Action::Save(Preset { name, ..preset })
            }
            Form::Export(input) => {
                let path = input.new_path("json")?;
                if !path.extension().is_some_and(|it| it.eq_ignore_ascii_case("json")) {
                    let cause =
                        "a preset's file ends in .json; for sound, use Export audio at the top";
                    return Err(Error::new(cause));
                }
                Action::Export(path)
            }
            Form::Paste(text) => {
                let preset =
                    Preset::from_json(text).map_err(|error| error.at("the pasted text"))?;
                status.say(if document.paste(preset) {
                    "Pasted a preset"
                } else {
                    "That preset is open already"
                });
                return Ok(());
            }
            Form::Confirm { action, .. } => {
                return self.perform(action.clone(), document).map(|done| status.say(done));
            }
        };
        self.propose(action, document, status)
    }
}

impl Dialog {
    /// Returns whether it has been answered.
    fn show(&mut self, ui: &mut Ui) -> bool {
        ui.set_width(420.0);
        let (title, verb) = match &self.form {
            Form::Save { .. } => ("Save preset", Some("Save preset")),
            Form::Rename { .. } => ("Rename preset", Some("Rename")),
            Form::Import(_) => ("Import a preset", Some("Import")),
            Form::Export(_) => ("Export this preset", Some("Export")),
            Form::Paste(_) => ("Paste a preset", None),
            Form::Confirm { verb, .. } => ("Are you sure?", Some(*verb)),
        };
        ui.heading(title);
        ui.add_space(4.0);
        let mut is_answered = self.form.show(ui);
        if let Some(problem) = &self.problem {
            ui.colored_label(theme::ERROR, problem.to_string());
        }
        ui.add_space(8.0);
        let size = egui::vec2(ui.available_width(), theme::ROW_HEIGHT);
        ui.allocate_ui_with_layout(size, Layout::right_to_left(Align::Center), |ui| {
            is_answered |= verb.is_some_and(|verb| ui.add(primary_button(verb)).clicked());
            if let Form::Confirm { action, beside: Some(beside), .. } = &mut self.form
                && ui.button("Keep both").clicked()
            {
                (*action, is_answered) = (Action::clone(beside), true);
            }
            if ui.button("Cancel").clicked() {
                ui.close();
            }
        });
        is_answered
    }
}

impl Form {
    fn show(&mut self, ui: &mut Ui) -> bool {
        match self {
            Self::Save { name, description, tags, .. } => {
                line(ui, "Name", name)
                    | line(ui, "Description", description)
                    | line(ui, "Tags, with commas between", tags)
            }
            Self::Rename { to, .. } => line(ui, "Name", to),
            Self::Import(input) => input.show(ui, &IMPORT),
            Self::Export(input) => input.show(ui, &EXPORT),
            Self::Paste(text) => {
                let keys = if cfg!(target_os = "macos") { "Cmd+V" } else { "Ctrl+V" };
                ui.label(format!("Copy a preset's text, then press {keys} here."));
                // The framework delivers a paste as typed text, only longer than one key's.
                let pasted = |event: &Event| match event {
                    Event::Paste(it) | Event::Text(it) if it.chars().count() > 1 => {
                        Some(it.clone())
                    }
                    _ => None,
                };
                ui.input(|input| input.events.iter().find_map(pasted))
                    .map(|it| *text = it)
                    .is_some()
            }
            Self::Confirm { question, .. } => {
                ui.label(&*question);
                false
            }
        }
    }
}

/// Returns whether Return was pressed in it. The first input takes the focus.
fn line(ui: &mut Ui, title: &str, text: &mut String) -> bool {
    caption(ui, title);
    let input = ui.add(text_input(text, "").desired_width(f32::INFINITY));
    name(&input, Role::TextInput, title);
    let is_entered = input.lost_focus() && ui.input(|state| state.key_pressed(Key::Enter));
    if ui.memory(|memory| memory.focused().is_none()) && !input.lost_focus() {
        input.request_focus();
    }
    is_entered
}
