//! A trajectory's curve, measured so that it can be followed at an even speed.

use std::f32::consts::TAU;

use super::{Figure, Trajectory};
use crate::space::{Direction, Vector};

/// The chords by which the length of each span is measured.
const CHORDS: usize = 16;
/// Nearer points count as one, and no track is shorter, so that no speed is divided by zero.
const SHORTEST: f32 = 1e-3;

pub struct Track {
    course: Course,
    is_reversed: bool,
    pub length: f32,
}

enum Course {
    Circle {
        centre: Vector,
        radius: Vector,
    },
    /// The control points of cubic Bézier spans, and the length up to the end of each chord.
    Spline {
        spans: Vec<[Vector; 4]>,
        lengths: Vec<f32>,
    },
}

impl Track {
    pub fn new(trajectory: &Trajectory) -> Self {
        let points: Vec<_> = trajectory.points.iter().copied().map(Vector::from).collect();
        let (course, length) = if trajectory.shape == Figure::Circle {
            let radius = Vector { z: 0.0, ..points[1] - points[0] };
            (Course::Circle { centre: points[1] - radius, radius }, TAU * radius.length())
        } else {
            let spans = spans_through(points, trajectory.shape.is_closed());
            let (mut lengths, mut length) = (Vec::new(), 0.0);
            for span in &spans {
                let end = |chord: usize| bezier(span, chord as f32 / CHORDS as f32).0;
                for chord in 0..CHORDS {
                    length += (end(chord + 1) - end(chord)).length();
                    lengths.push(length);
                }
            }
            (Course::Spline { spans, lengths }, length)
        };
        Self { course, is_reversed: trajectory.reverse, length: length.max(SHORTEST) }
    }

    /// The point at a `share` of the length, and the heading there. A track that goes nowhere has
    /// a heading of zero.
    pub fn at(&self, share: f32) -> (Vector, Direction) {
        let (share, sign) = if self.is_reversed { (1.0 - share, -1.0) } else { (share, 1.0) };
        let (point, slope) = match &self.course {
            Course::Circle { centre, radius } => {
                let ((sine, cosine), across) = ((TAU * share).sin_cos(), Vector::UP.cross(*radius));
                (*centre + *radius * cosine + across * sine, across * cosine - *radius * sine)
            }
            Course::Spline { spans, lengths } => {
                let length = share * self.length;
                let chord = lengths.partition_point(|&end| end < length).min(lengths.len() - 1);
                let start = chord.checked_sub(1).map_or(0.0, |before| lengths[before]);
                let within = (length - start) / (lengths[chord] - start).max(f32::MIN_POSITIVE);
                let along = ((chord % CHORDS) as f32 + within.min(1.0)) / CHORDS as f32;
                bezier(&spans[chord / CHORDS], along)
            }
        };
        (point, slope.direction() * if self.length > SHORTEST { sign } else { 0.0 })
    }
}

/// The heading at each point lies midway between those of its two chords, and a span bends only
/// in proportion to its own length, so that unevenly spaced points make no loops.
fn spans_through(mut points: Vec<Vector>, is_closed: bool) -> Vec<[Vector; 4]> {
    if is_closed {
        points.push(points[0]);
    }
    points.dedup_by(|next, last| (*next - *last).length() < SHORTEST);
    let chords: Vec<Vector> = points.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let count = chords.len();
    if count == 0 {
        return vec![[points[0]; 4]];
    }
    let heading = |point: usize| {
        let (before, after) = if is_closed {
            ((point + count - 1) % count, point % count)
        } else {
            (point.saturating_sub(1), point.min(count - 1))
        };
        let sum = chords[before].direction() + chords[after].direction();
        // Where the path doubles back, the two cancel and it comes to a point.
        sum * sum.length().max(0.5).recip()
    };
    let span = |at: usize| {
        let (from, to, reach) = (points[at], points[at + 1], chords[at].length() / 3.0);
        [from, from + heading(at) * reach, to - heading(at + 1) * reach, to]
    };
    (0..count).map(span).collect()
}

/// The point and its slope, by de Casteljau's construction.
fn bezier(&[a, b, c, d]: &[Vector; 4], along: f32) -> (Vector, Vector) {
    let mix = |from: Vector, to: Vector| from + (to - from) * along;
    let middle = mix(b, c);
    let (from, to) = (mix(mix(a, b), middle), mix(middle, mix(c, d)));
    (mix(from, to), to - from)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::trajectory::Ends;

    #[test]
    fn every_shape_meets_its_points_at_an_even_speed_along_its_heading() {
        const STEPS: usize = 2000;
        let drawn = [[9.0, 0.0, 0.0], [6.0, 5.0, 1.0], [5.0, 5.5, 1.0], [-20.0, 2.0, 0.0]];
        for (shape, points, met) in [
            (Figure::Line, &drawn[..2], &drawn[..2]),
            (Figure::Circle, &drawn[..2], &drawn[1..2]),
            (Figure::Path, &drawn[..], &drawn[..]),
            (Figure::Loop, &drawn[..], &drawn[..]),
        ] {
            let (points, ends) = (points.to_vec(), Ends::Repeat);
            let track =
                Track::new(&Trajectory { shape, points, ends, reverse: true, doppler: 1.0 });
            let course: Vec<_> = (0..=STEPS).map(|at| track.at(at as f32 / STEPS as f32)).collect();
            let stride = track.length / STEPS as f32;
            let errors = course.windows(2).map(|pair| {
                ((pair[1].0 - pair[0].0) * stride.recip() - pair[0].1).length() / STEPS as f32
            });
            assert!(errors.sum::<f32>() < 0.03, "{shape:?}");
            for &[x, y, z] in met {
                assert!(course.iter().any(|(at, _)| (*at - Vector { x, y, z }).length() < stride));
            }
            assert_eq!((course[0].0 - course[STEPS].0).length() < stride, shape.is_closed());
        }
    }
}
