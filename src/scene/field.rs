//! Which layer plays each source of a baked field, and how the field's figures are scaled for it.

use std::sync::Arc;

use super::Scene;
use crate::dsp::math::{amplitude_from_db, power_from_db};
use crate::sounds::hearing::{Hearing, Shape};
use crate::{Arrivals, Error, Field};

/// Places are tried on a lattice with this many to a side, out to this far from the source.
const SURVEY_STEPS: [usize; 3] = [9, 9, 5];
const SURVEY_METRES: f32 = 1.25;
/// A place counts as beside the source if its level is this close to the one at 1 m.
const BESIDE_DB: f32 = 3.0;
/// Further than this there is no treble left to lose.
const MOST_AIR_METRES: f32 = 1000.0;

impl Scene {
    /// Plays the scene in a baked world, in place of any other.
    ///
    /// Each source of the field is played by the layer that [`Self::find_layer`] finds for its name.
    /// That layer then has the level, the texture and the directions that the field gives at the
    /// listener. At 1 m from the source it is as loud and as grainy as it is without a field.
    #[must_use]
    pub fn with_field(self, field: impl Into<Arc<Field>>) -> Self {
        Self { field: Some(field.into()), ..self }
    }

    /// For each source of the field, the place of the layer that plays it, or why none does.
    pub fn field_layers(&self) -> Vec<Result<usize, Error>> {
        let sources = self.field.iter().flat_map(|field| field.sources());
        self.cast("field", sources.map(|source| source.name()))
    }

    /// Each layer that plays a source, by its place.
    pub(crate) fn field_parts(&self) -> Vec<(usize, FieldPart)> {
        let played = self.field_layers().into_iter().enumerate();
        let part = |(source, layer): (usize, Result<usize, Error>)| {
            Some((layer.ok()?, FieldPart::new(self.field.clone()?, source)))
        };
        played.filter_map(part).collect()
    }
}

/// One source of a field, calibrated so that a layer sounds as designed beside it.
pub struct FieldPart {
    field: Arc<Field>,
    source: usize,
    /// How many events the source emits for each one that the layer's rates ask for.
    emitted: f32,
}

impl FieldPart {
    /// A timbre's rates count the events that stand out beside the source, and a long river emits many
    /// more than that.
    pub fn new(field: Arc<Field>, source: usize) -> Self {
        let about = &field.sources()[source];
        let ([low, high], [wide, deep, tall]) = (about.bounds(), SURVEY_STEPS);
        let places = (0..wide * deep * tall).map(|at| {
            let steps = [at % wide, at / wide % deep, at / (wide * deep)];
            std::array::from_fn(|axis| {
                let span = high[axis] - low[axis] + 2.0 * SURVEY_METRES;
                let along = steps[axis] as f32 / (SURVEY_STEPS[axis] - 1) as f32;
                low[axis] - SURVEY_METRES + span * along
            })
        });
        let heard = places.filter(|&at| !field.is_solid(at)).map(|at| field.arrivals(source, at));
        let is_beside = |heard: &Arrivals| {
            !heard.is_silent() && (heard.power_db() - about.reference_power_db()).abs() < BESIDE_DB
        };
        let mut densities: Vec<f32> =
            heard.filter(is_beside).map(|it| Shape::of(&it, 1.0).even_scale()).collect();
        densities.sort_by(f32::total_cmp);
        let emitted = densities.get(densities.len() / 2).map_or(1.0, |median| median.recip());
        Self { field, source, emitted }
    }

    /// Safe on the audio thread.
    pub fn arrivals(&self, position: [f32; 3]) -> Arrivals {
        self.field.arrivals(self.source, position)
    }

    /// `None` if nothing arrives.
    pub fn hearing(&self, arrivals: &Arrivals) -> Option<Hearing> {
        let source = &self.field.sources()[self.source];
        let metres = amplitude_from_db(source.reference_mean_db() - arrivals.mean_db());
        (!arrivals.is_silent()).then(|| Hearing {
            power: power_from_db(arrivals.power_db() - source.reference_power_db()),
            air_metres: (metres - 1.0).clamp(0.0, MOST_AIR_METRES),
            shape: Shape::of(arrivals, self.emitted),
        })
    }
}
