//! How many of a layer's events arrive in a second at each loudness.

use egui::{Color32, Ui};

use crate::dsp::math::db_from_power;
use crate::editor::theme;
use crate::editor::widgets::{Axis, Plot, caption, hint};
use crate::generate::{arriving_levels, grain_loudness};
use crate::placement::Transfer;
use crate::scene::Layer;
use crate::sounds::INTENSITY;
use crate::timbre::Loudness;

/// The plot reaches this far below and above the timbre's loudest event.
const REACH_DB: [f32; 2] = [90.0, 15.0];
/// Events a second in each decibel.
const RATES: [f32; 2] = [0.01, 100_000.0];
/// One for each decibel.
const POINTS: usize = (REACH_DB[0] + REACH_DB[1]) as usize + 1;
/// Each step of loudness is drawn as a triangle this far to each side, which joins a field's steps.
const BLUR_DB: f32 = 3.0;

/// `transfer` is `None` where nothing arrives. `note` is shown under the figures.
pub fn show(ui: &mut Ui, layer: &Layer, transfer: Option<Transfer>, note: &str, colour: Color32) {
    let designed = events(layer, &Transfer::IDENTITY);
    let Some(loudest) = designed.iter().map(|(db, _)| *db).reduce(f32::max) else {
        return hint(ui, ui.max_rect(), "This layer plays no events.");
    };
    let heard = transfer.map_or(Vec::new(), |transfer| events(layer, &transfer));
    let count: f32 = heard.iter().map(|(_, rate)| rate).sum();
    ui.label(transfer.map_or("Nothing arrives here".into(), |Transfer { power, .. }| {
        format!(
            "{} a second, at {:+.0} dB in all",
            Axis::figures(count),
            db_from_power(power).round() + 0.0
        )
    }));
    if !note.is_empty() {
        caption(ui, note);
    }

    let lowest = 5.0 * (loudest / 5.0).round() - REACH_DB[0];
    let rates = Axis::log(RATES, |rate| match Axis::figures(rate) {
        rate @ 1000.0.. => format!("{}k", rate / 1000.0),
        rate => rate.to_string(),
    });
    let plot = Plot::new(
        ui,
        "Heard loudness",
        Axis::decibels([lowest, lowest + (POINTS - 1) as f32]),
        rates,
    );
    let [designed, heard] = [designed, heard].map(|events| plot.spread(&curve(&events, lowest)));
    plot.line(designed, 1.0, theme::DIM);
    plot.shade(&heard, colour.gamma_multiply(0.4));
    plot.line(heard, 2.0, colour);
    plot.legend(&[("Per second and dB, as designed", theme::DIM), ("heard", colour)]);
}

/// Levels, each with the events a second that have it.
fn events(layer: &Layer, transfer: &Transfer) -> Vec<(f32, f32)> {
    let scaled = |quantity: &str, population: &str| {
        let index = layer.sound.control_index(&format!("{quantity}_{population}")).ok()?;
        let curve = layer.curves[index].as_ref().map(|curve| curve.at(layer.values[INTENSITY]));
        Some(
            layer.sound.controls().nth(index)?.to_linear(layer.values[index])
                * curve.unwrap_or(1.0),
        )
    };
    let population = |(name, loudness): (&str, &Loudness)| {
        let (gain, rate) = (scaled("gain", name)?, scaled("rate", name)?);
        let levels = arriving_levels(loudness, &transfer.arrivals);
        let shift = db_from_power(gain * gain * transfer.power);
        (gain * rate > 0.0)
            .then(|| levels.into_iter().map(move |(db, count)| (db + shift, count * rate)))
    };
    let grains = layer.timbre().grains.as_ref().and_then(|it| grain_loudness(it.collection()));
    let impacts = layer.timbre().events.iter().map(|(name, events)| (&name[..], &events.loudness));
    impacts.chain(grains.iter().map(|it| ("grains", it))).filter_map(population).flatten().collect()
}

fn curve(events: &[(f32, f32)], lowest_db: f32) -> [f32; POINTS] {
    let mut curve = [0.0; POINTS];
    for (db, rate) in events {
        let place = db - lowest_db;
        let points = curve.iter_mut().enumerate().skip((place - BLUR_DB) as usize);
        for (point, sum) in points.take(2 * BLUR_DB as usize + 1) {
            *sum += rate / BLUR_DB * (1.0 - (point as f32 - place).abs() / BLUR_DB).max(0.0);
        }
    }
    curve
}
