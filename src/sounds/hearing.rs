//! How a layer's events reach the listener: the event loudness density of Zhang et al. (2019).

use super::Control;
use crate::Arrivals;
use crate::dsp::math::{exp2, power_from_db};

/// A sound has the near-to-far control if it lists this among its own.
pub const PERSPECTIVE: Control =
    Control::share("perspective", 0.5, "From a few close events to a distant murmur");

/// What an end of the perspective's travel does.
struct End {
    shift_db: f32,
    scale_octaves: f32,
    breadth_octaves: f32,
    air_metres: f32,
}

/// Close up, a few events stand out from the rest.
const NEAR: End = End { shift_db: 2.0, scale_octaves: -1.5, breadth_octaves: 0.1, air_metres: 0.0 };
/// Far off, a wide stretch of the source is all about as distant, so its events are many and alike.
const FAR: End =
    End { shift_db: -12.0, scale_octaves: 5.0, breadth_octaves: -1.0, air_metres: 50.0 };

/// All that the way to the listener does to a layer, apart from its direction.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hearing {
    /// The shift, as a factor on the power of the whole layer.
    pub power: f32,
    /// How much air takes away treble.
    pub air_metres: f32,
    pub shape: Shape,
}

/// How a layer's power is shared out among its events. No shape changes that power.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shape {
    /// How many events arrive for each one that the rate asks for.
    pub scale: f32,
    /// A factor on the decibels between the timbre's own events.
    pub breadth: f32,
    /// The share of arrivals in each step of loudness, from the loudest down.
    pub shares: [f32; Arrivals::BINS],
    pub step_db: f32,
}

impl Hearing {
    /// As the timbre has it.
    pub const PLAIN: Self = Self { power: 1.0, air_metres: 0.0, shape: Shape::PLAIN };

    /// The same from another [`PERSPECTIVE`]. Its default changes nothing.
    #[must_use]
    pub fn in_perspective(self, perspective: f32) -> Self {
        let away = 2.0 * (perspective - PERSPECTIVE.default);
        let (end, share) = (if away < 0.0 { NEAR } else { FAR }, away.abs());
        Self {
            power: self.power * power_from_db(share * end.shift_db),
            air_metres: self.air_metres + share * share * end.air_metres,
            shape: Shape {
                scale: self.shape.scale * exp2(share * end.scale_octaves),
                breadth: self.shape.breadth * exp2(share * end.breadth_octaves),
                ..self.shape
            },
        }
    }
}

impl Shape {
    /// Each event arrives once, and none is favoured.
    pub const PLAIN: Self = {
        let mut shares = [0.0; Arrivals::BINS];
        shares[0] = 1.0;
        Self { scale: 1.0, breadth: 1.0, shares, step_db: 0.0 }
    };

    /// The arrivals at a place in a field, from a source that emits this many events for each one
    /// that the rate asks for. Something must arrive.
    pub fn of(arrivals: &Arrivals, emitted: f32) -> Self {
        let density = arrivals.density();
        let shares = arrivals.densities.map(|part| part / density);
        Self { scale: emitted * density, breadth: 1.0, shares, step_db: Arrivals::BIN_DB }
    }

    /// The scale at which equally loud arrivals would be as grainy, which is to say have the same
    /// kurtosis.
    pub fn even_scale(&self) -> f32 {
        let fall = power_from_db(-self.step_db);
        let moment = |fall: f32| self.shares.iter().rfold(0.0, |sum, share| share + fall * sum);
        self.scale * moment(fall).powi(2) / moment(fall * fall)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_default_perspective_changes_no_bit() {
        assert_eq!(Hearing::PLAIN.in_perspective(PERSPECTIVE.default), Hearing::PLAIN);
    }
}
