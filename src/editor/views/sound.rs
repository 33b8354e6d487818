//! A layer's controls, laid out from its sound's table, over its envelope and the panorama.

use std::sync::Arc;

use egui::{Align, Align2, Layout, Rect, Role, ScrollArea, Ui, vec2};

use super::Panorama;
use super::envelope::{EnvelopeView, live_bands};
use super::placer::{self, Placer};
use crate::control::Control;
use crate::editor::live::Live;
use crate::editor::widgets::{
    Axis, Knob, Size, area, caption, card, chip, cut_left, cut_right, cut_top, name,
    primary_button, text_input,
};
use crate::editor::{theme, words};
use crate::generate::firing::{KEY_TRACKING, VARIATION};
use crate::placement::Common;
use crate::scene::{Layer, Scene};
use crate::session::Session;
use crate::sounds::{INTENSITY, Sound};

const MAIN_HEIGHT: f32 = 216.0;
const COMMON_HEIGHT: f32 = 96.0;
const MIN_PICTURE_HEIGHT: f32 = 70.0;
const MIN_ENVELOPE_HEIGHT: f32 = 140.0;
const PANORAMA_SHARE: f32 = 0.4;
const HERO_WIDTH: f32 = 156.0;
const KNOB_GAP: f32 = 6.0;
const PART_WIDTHS: [f32; 2] = [75.0, 92.0];
/// What the main card needs beside its columns of knobs, which is mostly the intensity's room.
const MAIN_MARGIN: f32 = 198.0;
const DETAIL_ID: &str = "detail";

/// A control with its place among a layer's values.
type Slot = (usize, &'static Control);

#[derive(Default)]
pub struct SoundView {
    envelope: EnvelopeView,
    shows_spectrogram: bool,
}

impl SoundView {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        scene: &mut Scene,
        index: usize,
        live: &Live,
        session: &Session,
        panorama: &mut Panorama,
    ) {
        if panorama.is_large {
            return panorama.show(ui, ui.max_rect(), live);
        }
        let mut rest = show_controls(ui, scene, index, live, session);
        if rest.height() < MIN_PICTURE_HEIGHT {
            return;
        }
        let width = PANORAMA_SHARE * rest.width();
        panorama.show(ui, cut_right(&mut rest, width), live);
        let (heard, ui) = (live_bands(scene, index, live), &mut card(ui, "", rest));
        let layer = &mut scene.layers[index];
        let stored = layer.timbre().bed.as_ref().map(|bed| bed.levels.clone());
        if let Some(stored) = stored.filter(|_| rest.height() >= MIN_ENVELOPE_HEIGHT) {
            let (mut levels, colour) = (stored.clone(), theme::colour_of(layer.sound));
            ui.horizontal(|ui| {
                for (title, is_spectrogram) in [("Envelope", false), ("Spectrogram", true)] {
                    if chip(ui, title, self.shows_spectrogram == is_spectrogram, colour).clicked() {
                        self.shows_spectrogram = is_spectrogram;
                    }
                }
                if !self.shows_spectrogram {
                    self.envelope.buttons(ui, &mut levels);
                }
            });
            if !self.shows_spectrogram {
                self.envelope.plot(ui, &mut levels, colour, &heard, None);
                if levels != stored {
                    Arc::make_mut(layer.timbre_mut())
                        .bed
                        .iter_mut()
                        .for_each(|bed| bed.levels = levels.clone());
                }
                return;
            }
        }
        let seconds = live.spectrogram_seconds();
        let time = Axis::linear([-seconds, 0.0], 2.0, |seconds| format!("{seconds:.0} s"));
        live.spectrogram.show(ui, "Live spectrogram", time);
    }
}

/// Returns the room that is left below them.
fn show_controls(
    ui: &mut Ui,
    scene: &mut Scene,
    index: usize,
    live: &Live,
    session: &Session,
) -> Rect {
    let (key, placer) = (scene.key(index), Placer::of_layers(scene, session)[index]);
    let layer = &mut scene.layers[index];
    let moved: Vec<_> = (0..layer.values.len()).map(|at| live.moved.value(key, at)).collect();
    let mut rest = ui.max_rect();
    let mut top = cut_top(&mut rest, MAIN_HEIGHT);
    let parts = parts_of(layer.sound);
    // A sound's scales stand beside the intensity if there is room, and otherwise in a row below.
    let mut main = main_slots(layer.sound);
    let across = |columns: usize| MAIN_MARGIN + columns as f32 * (Size::Small.cell().x + KNOB_GAP);
    let has_room = top.width() >= across(3) + parts.len() as f32 * PART_WIDTHS[0] + 20.0;
    let scales: Vec<_> =
        main.extract_if(.., |(_, control)| !has_room && control.is_scale()).collect();
    if !parts.is_empty() {
        let wanted = parts.len() as f32 * PART_WIDTHS[1] + 20.0;
        let width =
            wanted.min(top.width() - across(main.len().div_ceil(2).min(2 + usize::from(has_room))));
        show_parts(&mut card(ui, "", cut_right(&mut top, width)), layer, &parts, &moved);
    }
    show_main(ui, top, layer, main, &moved);
    if !scales.is_empty() {
        show_scales(ui, cut_top(&mut rest, COMMON_HEIGHT), layer, &scales, &moved);
    }
    if layer.sound.is_one_shot()
        && show_firing(ui, cut_top(&mut rest, COMMON_HEIGHT), layer, &moved)
    {
        session.fire(key);
    }
    show_common(ui, cut_top(&mut rest, COMMON_HEIGHT), layer, &moved, placer);
    rest
}

/// The part that a control such as `gain_leaves` belongs to, and what it sets there.
fn part_of(control: &Control) -> Option<(&'static str, &'static str)> {
    control.id.split_once('_').filter(|(quantity, _)| ["gain", "rate"].contains(quantity))
}

fn parts_of(sound: &Sound) -> Vec<(&'static str, Vec<Slot>)> {
    let mut parts: Vec<(&str, Vec<Slot>)> = Vec::new();
    for slot in sound.own_controls.iter().enumerate() {
        let Some((_, part)) = part_of(slot.1) else { continue };
        match parts.iter_mut().find(|(known, _)| *known == part) {
            Some((_, slots)) => slots.push(slot),
            None => parts.push((part, vec![slot])),
        }
    }
    // The detail fills the free place under the bed's gain.
    let detail = sound.own_controls.iter().enumerate().find(|(_, control)| control.id == DETAIL_ID);
    let bed = parts.iter_mut().find(|(part, slots)| slots.len() == 1 && *part != "tones");
    bed.into_iter().for_each(|(_, slots)| slots.extend(detail));
    parts
}

/// The controls that stand beside the intensity.
fn main_slots(sound: &'static Sound) -> Vec<Slot> {
    let own = sound.own_controls.len();
    let is_main = |&(index, control): &Slot| match index.checked_sub(own) {
        Some(shared) => [Common::INDEX.gain, Common::INDEX.brightness].contains(&shared),
        None => {
            index != INTENSITY
                && Some(index) != sound.perspective()
                && part_of(control).is_none()
                && control.id != DETAIL_ID
                && !fires(sound, index)
        }
    };
    sound.controls().enumerate().filter(is_main).collect()
}

fn show_main(ui: &mut Ui, rect: Rect, layer: &mut Layer, main: Vec<Slot>, moved: &[Option<f32>]) {
    let (sound, colour) = (layer.sound, theme::colour_of(layer.sound));
    ui.painter().rect_filled(rect, theme::RADIUS, theme::CARD);
    let mut rest = rect.shrink(10.0);

    // The first arrangement that fits. The intensity is centred in what it leaves.
    let room = rest.width() - HERO_WIDTH - theme::GAP;
    let across = |size: Size, rows: usize| {
        let width = |row: &[Slot]| row.iter().map(|slot| size.width_of(slot.1) + KNOB_GAP).sum();
        main.chunks(main.len().div_ceil(rows)).map(width).fold(0.0, f32::max)
    };
    let (size, rows) = [(Size::Large, 1), (Size::Large, 2)]
        .into_iter()
        .find(|&(size, rows)| across(size, rows) <= room)
        .unwrap_or((Size::Small, 2));
    let width = across(size, rows).min(room);
    let hero = cut_left(&mut rest, HERO_WIDTH + 0.6 * (room - width));
    let mut column = area(ui, "hero", hero, Layout::top_down(Align::Center));
    let input = text_input(&mut layer.name, "")
        .hint_text(egui::RichText::new(words::title(sound.name)).font(theme::heading()))
        .font(theme::heading())
        .text_color(colour)
        .frame(egui::Frame::NONE)
        .align(Align2::CENTER_CENTER)
        .char_limit(60);
    let input = column.add(input.desired_width(hero.width())).on_hover_text("Name this layer");
    name(&input, Role::TextInput, "Layer name");
    let intensity = Knob::new(&sound.own_controls[INTENSITY], colour).size(Size::Hero);
    column.add_space(4.0);
    intensity.moved_to(moved[INTENSITY]).show(&mut column, &mut layer.values[INTENSITY]);

    let height = rows as f32 * (size.cell().y + KNOB_GAP);
    let block = rest.shrink2(vec2(0.0, (0.5 * (rest.height() - height)).max(0.0)));
    let block = block.with_max_x(block.left() + width);
    let ui = &mut area(ui, "main", block, Layout::top_down(Align::Min));
    ScrollArea::vertical().show(ui, |ui| {
        ui.horizontal_wrapped(|ui| {
            for (index, control) in main {
                let knob = Knob::new(control, colour).size(size).moved_to(moved[index]);
                knob.show(ui, &mut layer.values[index]);
            }
        });
    });
}

fn show_scales(ui: &mut Ui, rect: Rect, layer: &mut Layer, scales: &[Slot], moved: &[Option<f32>]) {
    ui.painter().rect_filled(rect, theme::RADIUS, theme::CARD);
    let ui = &mut area(ui, "scales", rect.shrink(10.0), Layout::left_to_right(Align::Min));
    for &(index, control) in scales {
        let knob = Knob::new(control, theme::colour_of(layer.sound)).moved_to(moved[index]);
        knob.show(ui, &mut layer.values[index]);
    }
}

fn show_parts(ui: &mut Ui, layer: &mut Layer, parts: &[(&str, Vec<Slot>)], moved: &[Option<f32>]) {
    let colour = theme::colour_of(layer.sound);
    let width = (ui.available_width() / parts.len() as f32).floor().max(PART_WIDTHS[0]);
    ScrollArea::horizontal().show(ui, |ui| {
        let size = vec2(parts.len() as f32 * width, ui.available_height());
        let (_, whole) = ui.allocate_space(size);
        for (place, (part, slots)) in parts.iter().enumerate() {
            let corner = whole.min + vec2(place as f32 * width, 0.0);
            let mut rect = Rect::from_min_size(corner, vec2(width, size.y));
            if place > 0 {
                ui.painter().vline(rect.left(), rect.y_range(), (1.0, theme::RAISED));
            }
            let head = cut_top(&mut rect, 20.0).center();
            let font = if width < 84.0 { theme::small() } else { theme::body() };
            ui.painter().text(head, Align2::CENTER_CENTER, words::title(part), font, colour);
            let mut column = area(ui, part, rect, Layout::top_down(Align::Center));
            for &(index, control) in slots {
                let quantity = part_of(control).map_or(control.id, |(quantity, _)| quantity);
                Knob::new(control, colour)
                    .label(quantity)
                    .moved_to(moved[index])
                    .show(&mut column, &mut layer.values[index]);
            }
        }
    });
}

/// Whether the sound's own control at `index` belongs in the row for firing.
fn fires(sound: &Sound, index: usize) -> bool {
    let is_shared = [KEY_TRACKING.id, VARIATION.id].contains(&sound.own_controls[index].id);
    sound.firing.is_some_and(|firing| is_shared || firing.reads(index))
}

/// Returns whether its button was clicked.
fn show_firing(ui: &mut Ui, rect: Rect, layer: &mut Layer, moved: &[Option<f32>]) -> bool {
    let (sound, colour) = (layer.sound, theme::colour_of(layer.sound));
    ui.painter().rect_filled(rect, theme::RADIUS, theme::CARD);
    let mut rest = rect.shrink(10.0);
    let side = &mut area(ui, "hit", cut_left(&mut rest, 52.0), Layout::top_down(Align::Min));
    caption(side, "FIRING");
    let button = side.add(primary_button("Hit")).on_hover_text("Play it once, as a note does");
    let own = sound.own_controls.iter().zip(&mut layer.values).enumerate();
    let knobs = own.filter(|(index, _)| fires(sound, *index));
    let knobs = knobs.map(|(index, (control, value))| {
        (Knob::new(control, colour).moved_to(moved[index]), value)
    });
    Knob::row(&mut area(ui, "firing", rest, Layout::top_down(Align::Min)), knobs.collect());
    button.clicked()
}

fn show_common(
    ui: &mut Ui,
    rect: Rect,
    layer: &mut Layer,
    moved: &[Option<f32>],
    placer: Option<Placer>,
) {
    let colour = theme::colour_of(layer.sound);
    ui.painter().rect_filled(rect, theme::RADIUS, theme::CARD);
    let mut rest = rect.shrink(10.0);
    let has_path = layer.trajectory.is_some();
    // A trajectory's knobs need the title's room in the smallest window.
    if !has_path {
        caption(
            &mut area(ui, "place", cut_left(&mut rest, 40.0), Layout::top_down(Align::Min)),
            "PLACE",
        );
    }
    let perspective = layer.sound.perspective();
    let [first, end] =
        [Common::INDEX.width, Common::INDEX.falloff].map(|it| layer.sound.common_index(it));
    let is_of_place = |index| (first..end).contains(&index) || Some(index) == perspective;
    let all = layer.sound.controls().zip(&mut layer.values).zip(moved).enumerate();
    let knobs = (all.filter_map(|(index, knob)| is_of_place(index).then_some(knob)))
        .filter(|((control, _), _)| has_path || !control.id.starts_with("path_"))
        .map(|((control, value), moved)| {
            (placer::knob(control, colour, placer).moved_to(*moved), value)
        });
    Knob::row(&mut area(ui, "common", rest, Layout::top_down(Align::Min)), knobs.collect());
}
