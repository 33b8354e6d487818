//! The controls that belong to no layer, the output's files, OSC, and the window's zoom.

use egui::{ScrollArea, Ui};

use super::chooser::{Chooser, Slot};
use super::osc::OscInputs;
use crate::Param;
use crate::control::Control;
use crate::dsp::Random;
use crate::editor::status::Status;
use crate::editor::theme;
use crate::editor::widgets::{Files, Knob, card, chip, cut_left, cut_top, row_title};
use crate::scene::Globals;
use crate::scene::Scene;
use crate::session::{Session, WindowGeometry};

const ROW_HEIGHT: f32 = 120.0;
const HRTF: Slot = Slot {
    files: Files { title: "SOFA file", extensions: &["sofa"], is_new: false },
    path: |paths| &mut paths.hrtf,
};
const SPEAKERS: Slot = Slot {
    files: Files { title: "Speaker list", extensions: &["json"], is_new: false },
    path: |paths| &mut paths.speakers,
};

#[derive(Default)]
pub struct Output {
    hrtf: Chooser,
    speakers: Chooser,
    osc: OscInputs,
}

impl Output {
    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene, session: &Session, status: &mut Status) {
        let mut rest = ui.max_rect();
        for (left, right, share) in [("playing", "output", 0.55), ("reverb", "listener", 0.34)] {
            let mut row = cut_top(&mut rest, ROW_HEIGHT);
            let width = share * row.width();
            let first = cut_left(&mut row, width);
            knobs(&mut card(ui, left, first), left, scene);
            if left == "playing" {
                dice(ui, first, &mut scene.globals[Globals::INDEX.seed]);
            }
            knobs(&mut card(ui, right, row), right, scene);
        }
        ScrollArea::vertical().show(&mut card(ui, "Files, OSC and window", rest), |ui| {
            self.files(ui, session, status);
            self.osc.show(ui, session, status);
            zoom(ui);
            for notice in session.notices() {
                ui.colored_label(theme::WARNING, notice);
            }
        });
    }

    fn files(&mut self, ui: &mut Ui, session: &Session, status: &mut Status) {
        for (chooser, slot, help) in [
            (&mut self.hrtf, &HRTF, "Your own ears for the mode binaural"),
            (&mut self.speakers, &SPEAKERS, "The speakers for the mode custom"),
        ] {
            ui.horizontal(|ui| {
                row_title(ui, slot.files.title).on_hover_text(help);
                chooser.show(ui, slot, session, status);
            });
        }
    }
}

/// A button for a random seed, in the corner of the card at `rect`.
fn dice(ui: &mut Ui, rect: egui::Rect, seed: &mut f32) {
    let place = egui::Rect::from_min_size(
        rect.right_top() + egui::vec2(-86.0, 4.0),
        egui::vec2(80.0, 18.0),
    );
    let button = ui.place(
        place,
        egui::Button::new(egui::RichText::new("New seed").small()).small().truncate(),
    );
    if button.on_hover_text("Picks another take at random").clicked() {
        let mut random = Random::new(ui.input(|input| input.time).to_bits()).branch(*seed as u64);
        *seed = random.below(Param::SEED.max() as usize + 1) as f32;
    }
}

/// The card that a global control is on. One that is new lands among `playing`.
fn group_of(index: usize, control: &Control) -> &'static str {
    match control.id.split_once('_') {
        _ if [Globals::INDEX.output_mode, Globals::INDEX.master_gain, Globals::INDEX.lfe_send]
            .contains(&index) =>
        {
            "output"
        }
        Some(("macro" | "weather", _)) => "scene",
        Some((group @ ("reverb" | "listener"), _)) => group,
        Some(("shelter" | "air", _)) => "world",
        _ => "playing",
    }
}

fn knobs(ui: &mut Ui, group: &str, scene: &mut Scene) {
    let controls = Globals::LIST.iter().zip(&mut scene.globals).enumerate();
    let members = controls.filter(|(index, (control, _))| group_of(*index, control) == group);
    let knobs = members.map(|(_, (control, value))| {
        let label = control.id.trim_start_matches(group).trim_start_matches('_');
        (Knob::new(control, theme::ACCENT).label(label), value)
    });
    Knob::row(ui, knobs.collect());
}

fn zoom(ui: &mut Ui) {
    ui.horizontal(|ui| {
        row_title(ui, "Zoom");
        for zoom in WindowGeometry::ZOOMS {
            let is_chosen = ui.ctx().zoom_factor() == zoom;
            if chip(ui, &format!("{}%", 100.0 * zoom), is_chosen, theme::ACCENT).clicked() {
                ui.ctx().set_zoom_factor(zoom);
            }
        }
    });
}
