//! Tells which kinds of sound a recording holds.
//!
//! A linear discriminant `model` scores each kind by the `features` of a sound. Thunder or insects
//! are given a layer of their own if what is left without them is weather.

mod features;
#[cfg(test)]
mod learn;
mod model;

use std::ops::Range;

use super::cochlea::Cochlea;
use super::input::{Excerpt, trim};
use super::kind::Kind;
use super::separate;
use crate::dsp::math::db_from_power;
use model::Model;

/// What is left must have this many decibels in the treble or the middle bands, against the power
/// that was taken. Fainter than that, it is only the recording's own noise.
const RAIN_UNDER_THUNDER_DB: f32 = -30.0;
const WEATHER_UNDER_INSECTS_DB: f32 = -8.0;
const TREBLE_BANDS: Range<usize> = 16..27;
const MIDDLE_BANDS: Range<usize> = 8..17;
/// A shorter recording does not show what goes on under a roll or a song.
const SHORTEST_SPLIT_SECONDS: f32 = 4.0;

pub struct Recognized {
    /// Each with its part of the recording, the main one first.
    pub sounds: Vec<(&'static Kind, Excerpt)>,
    /// A kind that is nearly as likely as a lone sound's.
    pub runner_up: Option<&'static Kind>,
}

pub fn sounds(excerpt: &Excerpt) -> Recognized {
    let (kind, runner_up) = kind_of(excerpt);
    let is_long = excerpt.seconds() >= SHORTEST_SPLIT_SECONDS;
    match is_long
        .then(|| thunder_over_rain(excerpt, kind).or_else(|| insects_over_weather(excerpt)))
    {
        Some(Some(mut sounds)) => {
            sounds.sort_by_key(|(own, _)| own.name != kind.name);
            Recognized { sounds: sounds.into(), runner_up: None }
        }
        _ => Recognized { sounds: vec![(kind, excerpt.clone())], runner_up },
    }
}

pub fn kind_of(excerpt: &Excerpt) -> (&'static Kind, Option<&'static Kind>) {
    let (name, runner_up) = Model::learnt().classify(&features_of(excerpt));
    (named(name), runner_up.map(named))
}

/// Without the fades, which would pass for the swell of a wave.
fn features_of(excerpt: &Excerpt) -> Vec<f32> {
    let mut steady = Excerpt { partner: None, ..excerpt.clone() };
    trim::remove_fades(&mut steady, named("waves").fade_db);
    features::of(&steady.samples, steady.rate)
}

fn named(name: &str) -> &'static Kind {
    Kind::find(name).expect("the model has only known kinds")
}

fn thunder_over_rain(excerpt: &Excerpt, whole: &Kind) -> Option<[(&'static Kind, Excerpt); 2]> {
    if !matches!(whole.name, "thunder" | "rain" | "stream" | "wind" | "waves" | "texture") {
        return None;
    }
    let [rolls, rest] = separate::rolls(excerpt)?;
    // Rain that is too far off for single drops could be anything, but under thunder it is rain.
    let is_rain = level_db(&rest, TREBLE_BANDS, &rolls) > RAIN_UNDER_THUNDER_DB
        && (whole.name == "thunder" || matches!(kind_of(&rest).0.name, "rain" | "stream"));
    (is_rain && kind_of(&rolls).0.name == "thunder")
        .then(|| [(named("rain"), rest), (named("thunder"), rolls)])
}

fn insects_over_weather(excerpt: &Excerpt) -> Option<[(&'static Kind, Excerpt); 2]> {
    let [songs, rest] = separate::songs(excerpt)?;
    let is_heard = level_db(&rest, MIDDLE_BANDS, &songs) > WEATHER_UNDER_INSECTS_DB;
    let under = is_heard.then(|| kind_of(&rest).0).filter(|kind| kind.is_weather)?;
    (kind_of(&songs).0.name == "insects").then(|| [(under, rest), (named("insects"), songs)])
}

/// The level of these `bands` of the `rest`, against all that was `taken`.
fn level_db(rest: &Excerpt, bands: Range<usize>, taken: &Excerpt) -> f32 {
    let mut cochlea = Cochlea::new(rest.samples.len(), rest.rate);
    let [rest, taken] = [rest, taken].map(|part| cochlea.hear(&part.samples).mean_powers());
    db_from_power(rest[bands].iter().sum::<f32>() / taken.sum())
}
