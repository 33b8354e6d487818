//! The convex hull of a few directions.

use crate::space::{Direction, Vector};

/// Points this near to a plane lie in it. Rounding of the angles must not split a flat face.
const FLAT: f64 = 1e-6;

pub struct Face {
    /// Indices of its points, in order round its edge.
    pub corners: Vec<usize>,
    pub outward: Direction,
    /// How far its plane is from the listener. It is negative if the listener is outside.
    pub distance: f32,
}

/// Tries every three points, which is quick for so few. If all lie in a plane, both sides count.
pub fn faces(points: &[Direction]) -> Vec<Face> {
    let count = points.len();
    let triples = (0..count).flat_map(|a| (0..a).flat_map(move |b| (0..b).map(move |c| [a, b, c])));
    let mut faces: Vec<Face> = Vec::new();
    for [a, b, c] in triples.flat_map(|[a, b, c]| [[a, b, c], [a, c, b]]) {
        let (normal, heights) = plane(points, [a, b, c]);
        if heights.iter().all(|&height| height < FLAT) {
            let corners: Vec<usize> = (0..count).filter(|&at| heights[at] > -FLAT).collect();
            let covers = |face: &Face| {
                face.outward.dot(normal) > 0.0 && corners.iter().all(|at| face.corners.contains(at))
            };
            if !faces.iter().any(covers) {
                faces.push(Face::new(points, corners, normal));
            }
        }
    }
    faces
}

/// The normal of three points' plane, and every point's height over it. The plane of three close
/// speakers is too uncertain in single precision.
fn plane(points: &[Direction], [a, b, c]: [usize; 3]) -> (Direction, Vec<f64>) {
    let wide = |point: Vector| [point.x, point.y, point.z].map(f64::from);
    let from_a = |point: Vector| -> [f64; 3] {
        std::array::from_fn(|axis| wide(point)[axis] - wide(points[a])[axis])
    };
    let (u, v) = (from_a(points[b]), from_a(points[c]));
    let normal = [(1, 2), (2, 0), (0, 1)].map(|(i, j)| u[i] * v[j] - u[j] * v[i]);
    let along = |vector: [f64; 3]| (0..3).map(|axis| vector[axis] * normal[axis]).sum::<f64>();
    let length = along(normal).sqrt();
    let [x, y, z] = normal.map(|part| (part / length) as f32);
    (Vector { x, y, z }, points.iter().map(|&point| along(from_a(point)) / length).collect())
}

impl Face {
    fn new(points: &[Direction], mut corners: Vec<usize>, outward: Direction) -> Self {
        let distance = outward.dot(points[corners[0]]);
        let first = points[corners[0]] - outward * distance;
        let angle = |at: usize| points[at].dot(outward.cross(first)).atan2(points[at].dot(first));
        corners.sort_by(|&a, &b| angle(a).total_cmp(&angle(b)));
        Self { corners, outward, distance }
    }
}
