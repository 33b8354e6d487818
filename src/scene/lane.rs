//! Joins layers of one sound into a single one with an anchor for each, and edits its anchors.
//!
//! An anchor holds only a timbre and offsets. Its gains and rates are points on the layer's curves,
//! so the curves must be written anew whenever the anchors change.

use super::{Anchor, Anchors, Layer};
use crate::control::{Control, Curve, Unit};
use crate::dsp::math::amplitude_from_db;
use crate::sounds::INTENSITY;

/// The level in decibels that a lane is given, by intensity. It is about that of a lone timbre
/// under its sound's own curves.
const LEVELS_DB: [[f32; 2]; 4] = [[0.0, -30.0], [0.2, -12.5], [0.5, 0.0], [1.0, 10.0]];
/// Points on a curve are kept this far apart.
const CLOSEST: f32 = 0.002;

/// The level of a lane at `intensity`, in decibels against that at 0.5.
pub fn level_db(intensity: f32) -> f32 {
    Curve::linear(LEVELS_DB.to_vec()).at(intensity)
}

/// A layer with one timbre, and the intensity at which a lane is to sound as that layer now does.
#[derive(Clone)]
pub struct Member {
    pub intensity: f32,
    pub layer: Layer,
}

impl Member {
    /// `layer` as it is at its nearest anchor, and as much louder as the lane is at `intensity`.
    pub fn new(layer: &Layer, intensity: f32) -> Self {
        let mut layer = layer.as_nearest_anchor();
        let rise_db = level_db(intensity) - level_db(layer.values[INTENSITY]);
        layer.scale_level(&Curve::exponential(&[[0.5, amplitude_from_db(rise_db)]]));
        Self { intensity, layer }
    }

    /// The control at `index` as the sound takes it, at the layer's `own` intensity.
    fn heard(&self, index: usize, own: f32) -> f32 {
        let Layer { sound, values, curves, .. } = &self.layer;
        let factor = curves[index].as_ref().map_or(1.0, |curve| curve.at(own));
        let population = sound.control(index).id.strip_prefix("rate_");
        let is_absent = population.is_some_and(|name| {
            sound.populations.contains(&name) && !self.layer.timbre().events.contains_key(name)
        });
        if is_absent { 0.0 } else { sound.control(index).to_linear(values[index]) * factor }
    }

    /// Intensities of the lane below this member, or above it, each with the layer's own there.
    /// They follow the layer's curve for the control at `index`, to the end of the lane.
    fn beyond(&self, index: usize, is_above: bool) -> Vec<[f32; 2]> {
        let (at, own) = (self.intensity, self.layer.values[INTENSITY]);
        let (end, slope) = match is_above {
            true => (1.0, ((1.0 - own) / (1.0 - at)).min(1.0)),
            false => (0.0, own / at),
        };
        let bends = self.layer.curves[index].iter().flat_map(|curve| &curve.points);
        let lane = bends.map(|[bend, _]| at + (bend - own) / slope).chain([end]);
        lane.filter(|lane| (0.0..=1.0).contains(lane) && *lane != at && (*lane > at) == is_above)
            .map(|lane| [lane, own + (lane - at) * slope])
            .collect()
    }
}

impl Layer {
    /// A layer that sounds as each of the `members` does at that member's intensity. There must be
    /// at least one, all of one sound and in rising order. The one nearest to 0.5 gives the controls.
    pub fn join(members: &[Member]) -> Self {
        let from_middle = |member: &&Member| (member.intensity - 0.5).abs();
        let base = members.iter().min_by(|a, b| from_middle(a).total_cmp(&from_middle(b)));
        let mut layer = base.expect("a lane has a member").layer.clone();
        let anchor = |member: &Member| {
            let offset = |index: usize| (index, member.layer.values[index] - layer.values[index]);
            let offsets = (0..layer.values.len()).filter(|&at| Anchor::can_offset(layer.sound, at));
            Anchor {
                intensity: member.intensity,
                timbre: member.layer.timbre().clone(),
                offsets: offsets.map(offset).filter(|(_, offset)| *offset != 0.0).collect(),
            }
        };
        layer.anchors = match members {
            [lone] => lone.layer.anchors.clone(),
            _ => Anchors(members.iter().map(anchor).collect()),
        };
        for (index, control) in layer.sound.controls().enumerate() {
            if control.takes_curve() {
                layer.set_heard(index, control, heard_along(members, index));
            }
        }
        layer
    }

    /// Takes it apart into what [`Self::join`] would make it from.
    pub fn members(&self) -> Vec<Member> {
        if self.anchors.len() == 1 {
            return vec![Member { intensity: self.values[INTENSITY], layer: self.clone() }];
        }
        let member = |anchor: &Anchor| {
            let mut layer =
                Self { anchors: Anchors::single(anchor.timbre.clone()), ..self.clone() };
            layer.values[INTENSITY] = anchor.intensity;
            for &(index, offset) in &anchor.offsets {
                layer.values[index] = self.sound.control(index).clamp(self.values[index] + offset);
            }
            Member { intensity: anchor.intensity, layer }
        };
        self.anchors.iter().map(member).collect()
    }

    /// A layer with one timbre, which sounds as this one does at its nearest anchor.
    pub fn as_nearest_anchor(&self) -> Self {
        self.members().swap_remove(self.nearest_anchor()).layer
    }

    /// Multiplies the amplitude of all its parts by a curve over the intensity. The runoff is left,
    /// which is why this is not done with the common gain.
    pub fn scale_level(&mut self, factor: &Curve) {
        let own = self.sound.own_controls.iter().zip(&mut self.curves);
        for (_, curve) in own.filter(|(control, _)| control.unit == Unit::Gain) {
            let old = curve.take().unwrap_or(Curve::exponential(&[[0.5, 1.0]]));
            let places = factor.points.iter().chain(&old.points).map(|[place, _]| *place);
            let points = places.map(|place| [place, old.at(place) * factor.at(place)]).collect();
            *curve = Some(curve_through(points));
        }
    }

    /// Makes the control at `index` reach the sound as `heard`: pairs of intensity and linear value.
    fn set_heard(&mut self, index: usize, control: &Control, heard: Vec<[f32; 2]>) {
        let highest = heard.iter().fold(0.0, |highest: f32, [_, value]| highest.max(*value));
        let value = &mut self.values[index];
        if control.to_linear(*value) * Curve::LARGEST_FACTOR < highest {
            let rate = control.clamp(highest / Curve::LARGEST_FACTOR.sqrt());
            *value = if control.unit == Unit::Rate { rate } else { control.default };
        }
        let plain = control.to_linear(*value);
        let is_plain = highest == 0.0 || heard.iter().all(|[_, heard]| *heard == plain);
        let factors = heard.iter().map(|&[place, heard]| [place, heard / plain]);
        self.curves[index] = (!is_plain).then(|| curve_through(factors.collect()));
    }
}

#[cfg(feature = "editor")]
impl Layer {
    /// Moves an anchor as near to `intensity` as its neighbours allow. The curves move with it.
    pub fn move_anchor(&mut self, index: usize, intensity: f32) {
        let neighbour = |index: Option<usize>| Some(self.anchors.get(index?)?.intensity);
        let (low, high) = (neighbour(index.checked_sub(1)), neighbour(Some(index + 1)));
        let (low, high, from) =
            (low.unwrap_or(0.0), high.unwrap_or(1.0), self.anchors[index].intensity);
        let room = Anchors::CLOSEST.min(0.5 * (high - low));
        let to = intensity.min(high - room).max(low + room);
        self.anchors[index].intensity = to;
        let warp = Curve::linear(vec![[low, low], [from, to], [high, high]]);
        for curve in self.curves.iter_mut().flatten() {
            let moved = |&[place, factor]: &[f32; 2]| {
                [if (low..=high).contains(&place) { warp.at(place) } else { place }, factor]
            };
            let points = curve.points.iter().map(moved).collect();
            *curve = Curve { shape: curve.shape, ..curve_through(points) };
        }
    }

    /// Takes the anchors of `joined`, and all that goes with them. Its name, place and intensity stay.
    pub fn take_lane(&mut self, joined: Self) {
        for (index, control) in self.sound.controls().enumerate() {
            if control.takes_curve() || Anchor::can_offset(self.sound, index) {
                self.values[index] = joined.values[index];
            }
        }
        (self.curves, self.anchors) = (joined.curves, joined.anchors);
    }
}

/// Pairs of intensity and of the control at `index` as the sound is to take it there.
fn heard_along(members: &[Member], index: usize) -> Vec<[f32; 2]> {
    let mut points: Vec<_> = members
        .iter()
        .map(|it| [it.intensity, it.heard(index, it.layer.values[INTENSITY])])
        .collect();
    for (member, is_above) in
        members.first().zip(Some(false)).into_iter().chain(members.last().zip(Some(true)))
    {
        let beyond = member.beyond(index, is_above);
        points.extend(beyond.into_iter().map(|[lane, own]| [lane, member.heard(index, own)]));
    }
    points
}

/// A valid curve through `points`, in any order. Of those that crowd, the first are kept.
fn curve_through(points: Vec<[f32; 2]>) -> Curve {
    let mut kept: Vec<[f32; 2]> = Vec::new();
    for [place, factor] in points {
        if kept.len() < Curve::MAX_POINTS
            && kept.iter().all(|[other, _]| (other - place).abs() >= CLOSEST)
        {
            kept.push([place, factor.min(Curve::LARGEST_FACTOR)]);
        }
    }
    kept.sort_by(|a, b| a[0].total_cmp(&b[0]));
    Curve::exponential(&kept)
}
