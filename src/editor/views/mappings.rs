//! What a layer's intensity drives, and through which curve.

use egui::{Align, Button, Layout, RichText, ScrollArea, Ui};

use super::curve;
use crate::control::{Curve, Interpolation, Unit};
use crate::editor::widgets::{Axis, Knob, Plot, Size, caption, card, chip, cut_left, cut_top};
use crate::editor::{theme, words};
use crate::scene::{Anchors, Layer};
use crate::sounds::INTENSITY;

/// The factors that the plot spans. Its foot stands for zero.
const FACTORS: [f32; 2] = [0.001, 30.0];

#[derive(Default)]
pub struct Mappings {
    /// The id of the control whose curve is shown.
    chosen: &'static str,
}

impl Mappings {
    pub fn show(&mut self, ui: &mut Ui, layer: &mut Layer) {
        let (sound, colour) = (layer.sound, theme::colour_of(layer.sound));
        let driven: Vec<_> = sound.controls().enumerate().filter(|it| it.1.takes_curve()).collect();
        let chosen = driven.iter().find(|(_, control)| control.id == self.chosen);
        let Some(&(index, control)) = chosen.or(driven.first()) else { return };
        let source = &sound.own_controls[INTENSITY];

        let mut rest = ui.max_rect();
        let mut side = cut_left(&mut rest, 168.0);
        // Otherwise the strip of anchors above sets the intensity.
        if Anchors::check_sound(sound).is_err() {
            card(ui, "", cut_top(&mut side, 108.0)).vertical_centered(|ui| {
                Knob::new(source, colour).size(Size::Large).show(ui, &mut layer.values[INTENSITY]);
            });
        }
        ScrollArea::vertical().show(&mut card(ui, "Drives", side), |ui| {
            ui.with_layout(Layout::top_down_justified(Align::Min), |ui| {
                ui.spacing_mut().item_spacing.y = 0.0;
                for &(other, control) in &driven {
                    let ink = if layer.curves[other].is_some() { theme::TEXT } else { theme::DIM };
                    let text = RichText::new(words::title(control.id)).color(ink);
                    let row = ui.add(Button::selectable(other == index, text).truncate());
                    if row.on_hover_text(control.help).clicked() {
                        self.chosen = control.id;
                    }
                }
            });
        });

        let title = format!("How {} moves {}", source.id, words::title(control.id));
        let ui = &mut card(ui, &title, rest);
        // With several anchors the curves hold their rates and levels, so none is the usual one.
        let usual = match layer.anchors.len() {
            1 => Layer::new(sound, layer.timbre().clone()).curves.swap_remove(index),
            _ => layer.curves[index].clone(),
        };
        ui.horizontal(|ui| buttons(ui, &mut layer.curves[index], usual, colour));
        caption(ui, "Drag a point. Double-click to add one, and right-click one to remove it.");
        let describe: fn(f32) -> String = match control.unit {
            Unit::Rate | Unit::Share => |factor| format!("×{}", Axis::figures(factor)),
            _ => |factor| format!("{:.0} dB", (20.0 * factor.log10()).round() + 0.0),
        };
        let across = Axis::linear([0.0, 1.0], 0.25, |intensity| format!("{intensity:.2}"));
        let plot = Plot::new(ui, "Curve", across, Axis::log(FACTORS, describe));
        for other in layer.curves.iter().flatten() {
            plot.line(curve::trace(&plot, other), 1.0, colour.gamma_multiply(0.18));
        }
        let intensity = layer.values[INTENSITY];
        let now = plot.place(intensity, 1.0).x;
        plot.painter.vline(now, plot.rect().y_range(), (1.0, theme::DIM));
        match &mut layer.curves[index] {
            Some(shown) => {
                curve::edit(ui, &plot, shown, colour);
                let now = format!("Now {}", describe(shown.at(intensity).max(FACTORS[0])));
                plot.legend(&[(&now, theme::TEXT)]);
            }
            None => plot.line(plot.spread(&[1.0, 1.0]), 1.5, theme::DIM),
        }
    }
}

fn buttons(ui: &mut Ui, slot: &mut Option<Curve>, usual: Option<Curve>, colour: egui::Color32) {
    if let Some(curve) = slot {
        for (text, shape) in
            [("Exponential", Interpolation::Exponential), ("Linear", Interpolation::Linear)]
        {
            if chip(ui, text, curve.shape == shape, colour).clicked() {
                curve.shape = shape;
            }
        }
    } else if ui.button("Add curve").clicked() {
        *slot = Some(Curve::exponential(&[[0.0, 1.0], [0.5, 1.0], [1.0, 1.0]]));
    }
    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        if ui.add_enabled(slot.is_some(), Button::new("Remove curve")).clicked() {
            *slot = None;
        }
        let reset = ui.add_enabled(*slot != usual, Button::new("Reset"));
        if reset.on_hover_text("Go back to this sound's usual curve").clicked() {
            *slot = usual;
        }
    });
}
