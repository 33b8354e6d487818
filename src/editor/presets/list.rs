//! The browser's page: filters, the list, and the details of one preset.

use std::collections::BTreeMap;

use egui::{
    Align, Button, EventFilter, Id, Key, Label, Layout, Rect, RichText, Role, ScrollArea, Sense,
    Ui, vec2,
};

use super::dialog::Form;
use super::{Action, Browser, Entry};
use crate::Preset;
use crate::editor::document::Document;
use crate::editor::status::Status;
use crate::editor::theme;
use crate::editor::widgets::{PathInput, area, caption, card, chip, cut_left, cut_right, cut_top};
use crate::editor::widgets::{hint, name, text_input};

const ROW_HEIGHT: f32 = 28.0;
const LIST: &str = "preset list";

impl Browser {
    pub fn show(&mut self, ui: &mut Ui, document: &mut Document, status: &mut Status) {
        // Coming to this page finds the files that other instances have saved.
        let repaint = ui.ctx().cumulative_frame_nr();
        if self.shown_in.replace(repaint).is_none_or(|last| last.abs_diff(repaint) > 1)
            && !self.is_scanning()
        {
            self.rescan();
        }
        let mut rest = ui.max_rect();
        let mut side = cut_right(&mut rest, 208.0);
        if let Some(title) = document.left().map(Preset::title) {
            let back = Button::new(format!("Back to “{title}”")).truncate();
            let back = ui.place(cut_top(&mut side, theme::ROW_HEIGHT), back);
            name(&back, Role::Button, "Back to my sound");
            if back.on_hover_text("As it was before you began to browse").clicked() {
                document.go_back();
            }
        }
        let height = side.height() - 112.0;
        self.details(&mut card(ui, "", cut_top(&mut side, height)), document, status);
        self.sharing(&mut card(ui, "Share", side), document, status);
        self.tags(&mut card(ui, "Tags", cut_left(&mut rest, 124.0)));

        let ui = &mut card(ui, "", rest);
        ui.horizontal(|ui| self.filters(ui));
        let (listed, current) = (self.listed(), self.current(document));
        if listed.is_empty() {
            let text = if self.is_scanning() { "Reading presets…" } else { "No preset matches." };
            return hint(ui, rest, text);
        }
        ui.spacing_mut().item_spacing.y = 0.0;
        let mut list = ScrollArea::vertical().auto_shrink(false);
        if self.follow_arrows(ui, document, status) {
            let place = listed.iter().position(|&index| Some(index) == self.current(document));
            let middle =
                ROW_HEIGHT * (place.unwrap_or(0) as f32 + 0.5) - 0.5 * ui.available_height();
            list = list.vertical_scroll_offset(middle.max(0.0));
        }
        list.show_rows(ui, ROW_HEIGHT, listed.len(), |ui, rows| {
            for &index in &listed[rows] {
                if row(ui, &self.entries[index], current == Some(index)) {
                    self.pick(index, document, status);
                    ui.memory_mut(|memory| memory.request_focus(Id::unique(LIST)));
                }
            }
        });
    }

    /// Steps through the list, once a click has given it the focus. Returns whether it did.
    fn follow_arrows(&mut self, ui: &Ui, document: &mut Document, status: &mut Status) -> bool {
        let list = ui.interact(Rect::ZERO, Id::unique(LIST), Sense::focusable_noninteractive());
        let filter = EventFilter { vertical_arrows: true, ..EventFilter::default() };
        ui.memory_mut(|memory| memory.set_focus_lock_filter(list.id, filter));
        let presses = |key| ui.input(|input| input.num_presses(key)) as isize;
        let step =
            (presses(Key::ArrowDown) - presses(Key::ArrowUp)) * isize::from(list.has_focus());
        if step != 0 {
            self.step(step, document, status);
        }
        step != 0
    }

    fn filters(&mut self, ui: &mut Ui) {
        ui.spacing_mut().item_spacing.x = 2.0;
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            for (text, only) in [("User", Some(false)), ("Factory", Some(true)), ("All", None)] {
                if chip(ui, text, self.only_factory == only, theme::ACCENT).clicked() {
                    self.only_factory = only;
                }
            }
            ui.add_space(6.0);
            let search =
                ui.add(text_input(&mut self.search, "Search").desired_width(f32::INFINITY));
            name(&search, Role::TextInput, "Search");
        });
    }

    /// The commonest first.
    fn tags(&mut self, ui: &mut Ui) {
        let mut counts = BTreeMap::<&String, usize>::new();
        self.entries
            .iter()
            .flat_map(|it| &it.tags)
            .for_each(|it| *counts.entry(it).or_default() += 1);
        self.tag.take_if(|tag| !counts.contains_key(&*tag));
        let mut counts: Vec<_> = counts.into_iter().collect();
        counts.sort_by_key(|(_, count)| std::cmp::Reverse(*count));
        ui.spacing_mut().item_spacing.y = 0.0;
        ScrollArea::vertical().show(ui, |ui| {
            ui.with_layout(Layout::top_down_justified(Align::Min), |ui| {
                for (tag, _) in counts {
                    let is_chosen = self.tag.as_ref() == Some(tag);
                    let button = ui.add(Button::selectable(is_chosen, tag).truncate());
                    name(&button, Role::Button, &format!("Tag {tag}"));
                    if button.clicked() {
                        self.tag = (!is_chosen).then(|| tag.clone());
                    }
                }
            });
        });
    }

    fn details(&mut self, ui: &mut Ui, document: &mut Document, status: &mut Status) {
        let Some(entry) = self.current(document).map(|index| &self.entries[index]) else {
            return hint(ui, ui.max_rect(), "Click a preset to play it.");
        };
        let (mut rename, mut delete) = (false, false);
        ScrollArea::vertical().show(ui, |ui| {
            ui.heading(Preset::title_of(&entry.name));
            caption(ui, if entry.is_factory { "Factory preset" } else { "Your preset" });
            if !entry.is_factory {
                ui.horizontal(|ui| {
                    (rename, delete) =
                        (ui.button("Rename…").clicked(), ui.button("Delete…").clicked());
                });
            }
            match &entry.problem {
                Some(problem) => ui.colored_label(theme::ERROR, problem.to_string()),
                None => ui.label(&entry.description),
            };
            ui.label(RichText::new(entry.tags.join(" · ")).small().color(theme::ACCENT));
            entry.credits.iter().for_each(|credit| _ = caption(ui, credit));
        });
        let name = entry.name.clone();
        if rename {
            self.ask(Form::Rename { from: name.clone(), to: name });
        } else if delete {
            let asked = self.propose(Action::Delete(name), document, status);
            status.check(asked);
        }
    }

    fn sharing(&mut self, ui: &mut Ui, document: &Document, status: &mut Status) {
        ui.spacing_mut().button_padding.x = 4.0;
        let size = vec2(0.5 * (ui.available_width() - 6.0), theme::ROW_HEIGHT);
        let mut pair = |texts: [&str; 2]| {
            ui.horizontal(|ui| texts.map(|text| ui.add_sized(size, Button::new(text)).clicked()))
                .inner
        };
        match (pair(["Import…", "Export…"]), pair(["Copy text", "Paste text…"])) {
            ([true, _], _) => self.ask(Form::Import(PathInput::default())),
            ([_, true], _) => {
                let mut input = PathInput::default();
                let name = super::Folder::safe_name(document.preset.name());
                input.text = format!("~/{}.json", name.as_deref().unwrap_or("preset"));
                self.ask(Form::Export(input));
            }
            (_, [true, _]) => {
                ui.ctx().copy_text(document.preset.to_json());
                status.say("Copied the preset as text");
            }
            (_, [_, true]) => self.ask(Form::Paste(String::new())),
            _ => {}
        }
    }
}

/// Returns whether it was clicked.
fn row(ui: &mut Ui, entry: &Entry, is_current: bool) -> bool {
    let (rect, response) =
        ui.allocate_exact_size(vec2(ui.available_width(), ROW_HEIGHT), Sense::click());
    let owner = if entry.is_factory { "Factory" } else { "User" };
    let title = format!("{owner} preset {}", entry.name);
    name(&response, Role::Button, &title);
    if is_current || response.hovered() {
        let fill = if is_current { ui.visuals().selection.bg_fill } else { theme::RAISED };
        ui.painter().rect_filled(rect, 4.0, fill);
    }
    let shown = &entry.sounds[..entry.sounds.len().min(3)];
    for (place, sound) in shown.iter().enumerate() {
        let x = 14.0 + 5.0 * place as f32 - 2.5 * (shown.len() - 1) as f32;
        ui.painter().circle_filled(rect.left_center() + vec2(x, 0.0), 4.0, theme::colour_of(sound));
    }
    let inside = rect.with_min_x(rect.left() + 30.0).with_max_x(rect.right() - 6.0);
    let mut line = area(ui, &title, inside, Layout::left_to_right(Align::Center));
    let (ink, note) = match entry.problem {
        Some(_) => (theme::ERROR, "Does not load"),
        None => (theme::TEXT, &*entry.description),
    };
    let mut add = |text| line.add(Label::new(text).truncate().show_tooltip_when_elided(false));
    add(RichText::new(Preset::title_of(&entry.name)).color(ink));
    add(RichText::new(note).small().color(theme::DIM));
    response.clicked()
}
