//! One damped sinusoid, fitted by least squares.

use realfft::num_complex::Complex64;

/// It is followed for this many decay times, to 70 dB down.
const REACH: f64 = 8.0;

/// The real part of `amplitude · exp(exponent · n)` at sample `n`.
#[derive(Clone, Copy)]
pub struct Partial {
    pub amplitude: Complex64,
    /// Minus the damping, and the angular frequency, per sample.
    pub exponent: Complex64,
}

#[derive(Clone, Copy)]
pub struct Bounds {
    /// The greatest amplitude at the last sample. A partial that outlasts a faded recording would
    /// ring on in the preset.
    pub last_amplitude: f64,
    /// The least and greatest of each part of the exponent.
    pub damping: [f64; 2],
    pub frequency: [f64; 2],
}

impl Partial {
    /// Adds `sign` times itself to `samples`.
    pub fn add_to(&self, samples: &mut [f64], sign: f64) {
        let (step, mut value) = (self.exponent.exp(), self.amplitude * sign);
        let length = self.length(samples);
        for sample in &mut samples[..length] {
            *sample += value.re;
            value *= step;
        }
    }

    /// Over `length` samples.
    pub fn energy(&self, length: usize) -> f64 {
        let damping = -self.exponent.re;
        -self.amplitude.norm_sqr() * (-2.0 * damping * length as f64).exp_m1() / (4.0 * damping)
    }

    /// Takes Gauss-Newton steps towards the best fit to `samples`.
    pub fn refine(&mut self, samples: &[f64], bounds: Bounds, steps: usize) {
        self.amplitude += self.correction(samples).0;
        for _ in 0..steps {
            let (_, [offset, slope]) = self.correction(samples);
            // A step is only good within about the width of the peak.
            let width = (-self.exponent.re).max(2.0 / samples.len() as f64);
            let change = slope / self.amplitude;
            if !change.is_finite() {
                break;
            }
            let share = (0.6 * width / change.norm()).min(1.0);
            let wanted = self.exponent + change * share;
            let to_end =
                (self.amplitude.norm() / bounds.last_amplitude).ln() / samples.len() as f64;
            self.exponent = Complex64::new(
                -(-wanted.re).max(to_end).clamp(bounds.damping[0], bounds.damping[1]),
                wanted.im.clamp(bounds.frequency[0], bounds.frequency[1]),
            );
            self.amplitude += offset * share;
            if change.norm() < 1e-3 * width {
                break;
            }
        }
        self.amplitude += self.correction(samples).0;
    }

    /// What to add to the amplitude: a constant alone, and else a constant and a slope in time.
    ///
    /// The equations leave out the mirror image at negative frequencies, but the error that they
    /// act on is exact, so repeating them still ends at the least squares.
    fn correction(&self, samples: &[f64]) -> (Complex64, [Complex64; 2]) {
        let (step, mut basis) = (self.exponent.exp(), Complex64::ONE);
        let (mut projections, mut moments) = ([Complex64::ZERO; 2], [0.0; 3]);
        for (at, sample) in samples[..self.length(samples)].iter().enumerate() {
            let (time, weight) = (at as f64, basis.norm_sqr());
            let error = basis.conj() * (2.0 * (sample - (self.amplitude * basis).re));
            projections = [projections[0] + error, projections[1] + error * time];
            let [sum, first, second] = moments;
            moments = [sum + weight, first + weight * time, second + weight * time * time];
            basis *= step;
        }
        let ([plain, timed], [sum, first, second]) = (projections, moments);
        let determinant = sum * second - first * first;
        let line = [plain * second - timed * first, timed * sum - plain * first];
        (plain / sum, line.map(|term| term / determinant))
    }

    fn length(&self, samples: &[f64]) -> usize {
        ((REACH / -self.exponent.re) as usize).min(samples.len())
    }
}
