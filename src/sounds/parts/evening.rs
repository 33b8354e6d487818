//! Evens out the bed's flutter when a listener hears many parts of the source at once.

use crate::dsp::Bands;
use crate::dsp::math::lerp;
use crate::sounds::hearing::Shape;

/// What changes more slowly than this is taken to be common to the whole source, as a shower is.
const COMMON_SECONDS: f32 = 1.0;

/// The flutter's recent mean, while it is being evened out.
#[derive(Default)]
pub struct Evening(Option<Bands>);

impl Evening {
    /// The power of `n` parts that flutter by themselves swings `√n` times less about the same mean.
    pub fn apply(&mut self, flutter: Bands, shape: &Shape, seconds: f32) -> Bands {
        let parts = if shape.scale > 1.0 { shape.even_scale() } else { 1.0 };
        if parts <= 1.0 {
            self.0 = None;
            return flutter;
        }
        let (stride, swing) = (seconds / COMMON_SECONDS, parts.sqrt().recip());
        let mean = self.0.unwrap_or(flutter).zip(&flutter, |mean, now| lerp(mean, now, stride));
        self.0.insert(mean).zip(&flutter, |mean, now| lerp(mean, now, swing))
    }
}
