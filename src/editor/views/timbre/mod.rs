//! What a layer is made of, a page for each part of its timbre.

mod bed;
mod cycles;
mod impacts;
mod place;
mod population;
mod swells;
mod tones;
mod values;

use std::sync::Arc;

use egui::{Button, Color32, Ui};

use super::envelope::{EnvelopeView, live_bands};
use crate::dsp::Bands;
use crate::dsp::math::db_from_power;
use crate::editor::live::Live;
use crate::editor::widgets::{Axis, Plot, chip};
use crate::editor::{theme, words};
use crate::scene::{Layer, Scene};
use crate::timbre::{Knots, Part, Timbre};

const LEVELS_DB: [f32; 2] = [-110.0, -10.0];

#[derive(Clone, PartialEq)]
enum Page {
    Bed,
    Gusts,
    Swells,
    Tones,
    Cycles,
    Population(String),
    Detail,
    Image,
    /// Every number in the timbre, which also reaches the parts that have no page.
    Values,
}

#[derive(Default)]
pub struct TimbreView {
    page: Option<Page>,
    /// The flutter, swell, tone, cycle or impact that the page shows.
    item: usize,
    values: values::Values,
    envelope: EnvelopeView,
}

/// How a layer's plots look.
struct Look {
    colour: Color32,
    /// Spectra to draw over, as mean squares before the layer's gain.
    live: Bands,
    recording: Option<Bands>,
}

impl TimbreView {
    /// `recording` is the spectrum of the last analysis, at the level of its timbre.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        scene: &mut Scene,
        index: usize,
        live: &Live,
        recording: Option<Bands>,
    ) {
        let live = live_bands(scene, index, live);
        let layer = &mut scene.layers[index];
        let look = Look { colour: theme::colour_of(layer.sound), live, recording };

        let page = self.choose_page(ui, layer, look.colour);
        let (rect, item, old) =
            (ui.available_rect_before_wrap(), &mut self.item, &**layer.timbre());
        let with = |change: &dyn Fn(&mut Timbre)| {
            let mut timbre = old.clone();
            change(&mut timbre);
            timbre
        };
        let edited = match &page {
            Page::Bed => (old.bed.as_ref())
                .and_then(|it| {
                    edited(it, |bed| bed::bed(ui, rect, bed, item, &look, &mut self.envelope))
                })
                .map(|bed| with(&|timbre| timbre.bed = Some(bed.clone()))),
            Page::Gusts => (old.gusts.as_ref())
                .and_then(|it| edited(it, |gusts| bed::gusts(ui, rect, gusts, &look)))
                .map(|gusts| with(&|timbre| timbre.gusts = Some(gusts.clone()))),
            Page::Swells => (old.swells.as_ref())
                .and_then(|it| edited(it, |swells| swells::show(ui, rect, swells, item, &look)))
                .map(|swells| with(&|timbre| timbre.swells = Some(swells.clone()))),
            Page::Population(name) => (old.events.get(name))
                .and_then(|it| edited(it, |it| population::show(ui, rect, it, item, &look)))
                .map(|it| with(&|timbre| _ = timbre.events.insert(name.clone(), it.clone()))),
            Page::Tones => edited(&old.tones, |it| tones::show(ui, rect, it, item, &look))
                .map(|tones| Timbre { tones, ..old.clone() }),
            Page::Cycles => edited(&old.cycles, |it| cycles::show(ui, rect, it, item, &look))
                .map(|cycles| Timbre { cycles, ..old.clone() }),
            Page::Detail => (old.detail.as_ref())
                .and_then(|it| edited(it, |detail| place::detail(ui, rect, detail, &look)))
                .map(|detail| Timbre { detail: Some(detail), ..old.clone() }),
            Page::Image => edited(&old.image, |image| place::image(ui, rect, image, &look))
                .map(|image| Timbre { image, ..old.clone() }),
            Page::Values => self.values.show(ui, rect, layer.timbre()),
        };
        edited.into_iter().for_each(|timbre| *layer.timbre_mut() = Arc::new(timbre));
    }

    fn choose_page(&mut self, ui: &mut Ui, layer: &Layer, colour: Color32) -> Page {
        let (mut pages, timbre) = (Vec::new(), &**layer.timbre());
        pages.extend(timbre.bed.is_some().then(|| (Page::Bed, "Bed".into())));
        pages.extend(timbre.gusts.is_some().then(|| (Page::Gusts, "Gusts".into())));
        pages.extend(timbre.swells.is_some().then(|| (Page::Swells, "Swells".into())));
        pages.extend(
            timbre.events.keys().map(|it| (Page::Population(it.clone()), words::title(it))),
        );
        if layer.sound.plays(Part::Periodic) {
            pages.extend([(Page::Tones, "Tones".into()), (Page::Cycles, "Cycles".into())]);
        }
        pages.extend(timbre.detail.is_some().then(|| (Page::Detail, "Detail".into())));
        pages.extend(layer.sound.plays(Part::Place).then(|| (Page::Image, "Image".into())));
        pages.push((Page::Values, "All values".into()));
        let known = pages.iter().find(|(page, _)| Some(page) == self.page.as_ref());
        let mut chosen = known.unwrap_or(&pages[0]).0.clone();
        ui.horizontal(|ui| {
            for (page, title) in pages {
                if chip(ui, &title, page == chosen, colour).clicked() {
                    (chosen, self.page, self.item) = (page.clone(), Some(page), 0);
                }
            }
        });
        chosen
    }
}

/// Lets `show` change a copy of `part`, and returns the copy if it did.
fn edited<T: Clone + PartialEq>(part: &T, show: impl FnOnce(&mut T)) -> Option<T> {
    let mut copy = part.clone();
    show(&mut copy);
    (copy != *part).then_some(copy)
}

impl Look {
    /// Band levels in dBFS, to be drawn over the live spectrum and the recording's.
    fn levels(&self, ui: &mut Ui, title: &str, levels: &mut Knots) {
        let plot = Plot::new(ui, title, Axis::bands(), Axis::decibels(LEVELS_DB));
        let live = plot.spread(&self.live.map(db_from_power).0);
        plot.shade(&live, theme::DIM.gamma_multiply(0.35));
        plot.line(live, 1.0, theme::DIM);
        let mut legend = vec![("Envelope", self.colour), ("Output", theme::DIM)];
        if let Some(recording) = &self.recording {
            plot.line(plot.spread(&recording.map(db_from_power).0), 1.5, theme::RECORDING);
            legend.push(("Recording", theme::RECORDING));
        }
        plot.legend(&legend);
        self.draw(&plot, levels);
    }

    /// Any other quantity across the bands.
    fn bands(&self, ui: &mut Ui, title: &str, axis: Axis, knots: &mut Knots) {
        self.draw(&Plot::new(ui, title, Axis::bands(), axis), knots);
    }

    fn draw(&self, plot: &Plot, knots: &mut Knots) {
        let mut bands = knots.to_bands();
        if plot.envelope(&mut bands.0, self.colour) {
            knots.0 = bands.to_vec();
        }
    }
}

/// Picks one of `count` things by its number from 1. With a `none`, that name stands before them.
fn stepper(ui: &mut Ui, noun: &str, item: &mut usize, count: usize, none: Option<&str>) {
    let (offset, places) = (usize::from(none.is_none()), count + usize::from(none.is_some()));
    *item = (*item).min(places.saturating_sub(1));
    ui.horizontal(|ui| {
        for (sign, word, step) in [("‹", "Previous", places.saturating_sub(1)), ("›", "Next", 1)]
        {
            let button = ui.button(sign);
            crate::editor::widgets::name(&button, egui::Role::Button, &format!("{word} {noun}"));
            if button.clicked() {
                *item = (*item + step) % places.max(1);
            }
        }
        match none.filter(|_| *item == 0) {
            Some(none) => ui.label(none),
            None if count == 0 => ui.label(format!("No {noun}s")),
            None => ui.label(format!("{} {} of {count}", words::title(noun), *item + offset)),
        };
    });
}

/// Whether the user has asked to add one to a list of `count` things, and whether to remove one.
fn add_or_remove(ui: &mut Ui, noun: &str, count: usize, max: usize) -> (bool, bool) {
    let buttons = ui.horizontal(|ui| {
        let adds = ui.add_enabled(count < max, Button::new(format!("Add {noun}"))).clicked();
        let remove = ui.add_enabled(count > 0, Button::new("Remove"));
        crate::editor::widgets::name(&remove, egui::Role::Button, &format!("Remove {noun}"));
        (adds, remove.clicked())
    });
    buttons.inner
}
