//! The ring of a bubble in water (van den Doel 2005).

/// The amplitude's rate of decay, per second, for a bubble of this pitch.
pub fn damping(hz: f32) -> f32 {
    // A bubble of radius r metres rings at 3/r hertz.
    let radius = 3.0 / hz;
    0.13 / radius + 0.0072 * radius.powf(-1.5)
}
