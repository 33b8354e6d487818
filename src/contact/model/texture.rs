//! The surface template: a generator, the slip filter, and how motion drives them.

use serde::{Deserialize, Serialize};

use super::{Generator, Ramp};
use crate::error::{Error, check_range};

/// One ingredient of the sound of sliding or rolling on a surface.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Texture {
    /// The source of the signal.
    pub generator: Generator,
    /// An amplitude, by the greater of the slip speed and the contact speed.
    pub gain_by_speed: Ramp,
    /// A further amplitude, by the normal force in newtons.
    pub gain_by_force: Ramp,
    /// The slip filter's corner in hertz, by the slip speed. A softer partner lowers it.
    pub cutoff_by_slip: Ramp,
    /// Multiplies the corner, by the normal force.
    pub cutoff_by_force: Ramp,
    /// The slip filter's order, from 1 to 4.
    pub order: u8,
    /// The share of the contact speed that counts as slip: near 1 for what gives way underneath.
    pub rolling: f32,
    /// The corner of a first-order high-pass filter, after the slip filter.
    pub lowest_hz: f32,
    /// The time in which the surface's own motion falls to 1/e, once it is left alone.
    pub settle_ms: f32,
    /// The amplitude at which it is heard directly.
    pub direct: f32,
    /// The amplitude at which it drives its own body's resonator.
    pub to_own: f32,
    /// The amplitude at which it drives the other body's resonator.
    pub to_other: f32,
}

impl Default for Texture {
    fn default() -> Self {
        Self {
            generator: Generator::Bumps(Default::default()),
            gain_by_speed: [[0.0, 0.0], [0.1, 0.008], [1.0, 0.03], [10.0, 0.1]].into(),
            gain_by_force: [[0.0, 0.0], [0.1, 0.3], [1.0, 1.0], [10.0, 3.0], [100.0, 6.0]].into(),
            cutoff_by_slip: [[0.0, 300.0], [0.3, 4000.0], [2.0, 14_000.0]].into(),
            cutoff_by_force: [[0.0, 1.0]].into(),
            order: 2,
            rolling: 0.03,
            lowest_hz: 60.0,
            settle_ms: 0.0,
            direct: 0.0,
            to_own: 1.0,
            to_other: 1.0,
        }
    }
}

impl Texture {
    pub(super) fn check(&self) -> Result<(), Error> {
        self.generator.check().map_err(|error| error.at("generator"))?;
        self.gain_by_speed.check("gain_by_speed", 100.0)?;
        self.gain_by_force.check("gain_by_force", 100.0)?;
        self.cutoff_by_slip.check("cutoff_by_slip", 1e5)?;
        self.cutoff_by_force.check("cutoff_by_force", 100.0)?;
        check_range("order", self.order.into(), 1.0..=4.0)?;
        check_range("rolling", self.rolling, 0.0..=1.0)?;
        check_range("lowest_hz", self.lowest_hz, 10.0..=20_000.0)?;
        check_range("settle_ms", self.settle_ms, 0.0..=2000.0)?;
        check_range("direct", self.direct, 0.0..=10.0)?;
        check_range("to_own", self.to_own, 0.0..=10.0)?;
        check_range("to_other", self.to_other, 0.0..=10.0)
    }
}
