//! The bed's ERB envelope, to be drawn over the live spectrum.

use egui::{Align, Button, Layout, Ui};

use crate::dsp::math::{db_from_power, power_from_db};
use crate::dsp::{BANDS, Bands};
use crate::editor::live::Live;
use crate::editor::theme;
use crate::editor::widgets::{Axis, Plot};
use crate::scene::{Globals, Scene};
use crate::timbre::Knots;

/// The plot shows this much above the highest band and below the lowest, up to the widest range.
const MARGIN_DB: f32 = 8.0;
const WIDEST_DB: f32 = 90.0;
const STEP_DB: f32 = 10.0;

#[derive(Default)]
pub struct EnvelopeView {
    /// It follows the envelope, except during a drag.
    range_db: Option<[f32; 2]>,
    /// The levels from before the present run of edits, and those that the last edit left.
    edited: Option<[Knots; 2]>,
}

/// The output's band powers, without the gains and the distance of the layer at `index`.
pub fn live_bands(scene: &Scene, index: usize, live: &Live) -> Bands {
    let common = scene.layers[index].common();
    let gain = power_from_db(common.gain + Globals::read(&scene.globals).master_gain);
    live.bands * (common.distance.powi(2) / gain)
}

impl EnvelopeView {
    /// Reset and Smooth, from the right of a row.
    pub fn buttons(&mut self, ui: &mut Ui, levels: &mut Knots) {
        self.edited.take_if(|[_, last]| last != levels);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let reset = ui.add_enabled(self.edited.is_some(), Button::new("Reset"));
            if reset.on_hover_text("Go back to the envelope from before you drew").clicked() {
                self.edited.take().into_iter().for_each(|[first, _]| *levels = first);
            }
            if ui.button("Smooth").on_hover_text("Even out neighbouring bands").clicked() {
                let bands = levels.to_bands();
                let around =
                    |band: usize| bands[band.saturating_sub(1)] + bands[(band + 1).min(BANDS - 1)];
                self.set(levels, Bands::from_fn(|band| 0.5 * bands[band] + 0.25 * around(band)));
            }
        });
    }

    /// `live` and `recording` are band powers to draw behind it.
    pub fn plot(
        &mut self,
        ui: &mut Ui,
        levels: &mut Knots,
        colour: egui::Color32,
        live: &Bands,
        recording: Option<&Bands>,
    ) {
        let mut bands = levels.to_bands();
        let is_dragging = ui.input(|input| input.pointer.any_down());
        let range =
            *self.range_db.insert(self.range_db.filter(|_| is_dragging).unwrap_or(fit(&bands)));
        let plot = Plot::new(ui, "Bed levels", Axis::bands(), Axis::decibels(range));
        let live = plot.spread(&live.map(db_from_power).0);
        plot.shade(&live, theme::DIM.gamma_multiply(0.35));
        plot.line(live, 1.0, theme::DIM);
        let mut legend = vec![("ERB envelope", colour), ("Output", theme::DIM)];
        if let Some(recording) = recording {
            plot.line(plot.spread(&recording.map(db_from_power).0), 1.5, theme::RECORDING);
            legend.push(("Recording", theme::RECORDING));
        }
        plot.legend(&legend);
        if plot.envelope(&mut bands.0, colour) {
            self.set(levels, bands);
        }
    }

    fn set(&mut self, levels: &mut Knots, bands: Bands) {
        let before = std::mem::replace(levels, Knots(bands.to_vec()));
        let first = self.edited.take().map_or(before, |[first, _]| first);
        self.edited = Some([first, levels.clone()]);
    }
}

fn fit(levels: &Bands) -> [f32; 2] {
    let highest = levels.iter().fold(f32::MIN, |highest, db| db.max(highest));
    let lowest = levels.iter().fold(highest, |lowest, db| db.min(lowest));
    let top = (((highest + MARGIN_DB) / STEP_DB).ceil() * STEP_DB).min(20.0);
    [(((lowest - MARGIN_DB) / STEP_DB).floor() * STEP_DB).max(top - WIDEST_DB).max(-200.0), top]
}
