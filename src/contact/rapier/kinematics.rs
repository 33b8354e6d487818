//! How a collider moves, and how a contact moves over it.

use rapier3d::prelude::{Collider, RigidBodySet, Vector};

#[derive(Clone, Copy)]
pub struct Motion {
    /// Of mass.
    pub centre: Vector,
    linear: Vector,
    angular: Vector,
    pub is_awake: bool,
    /// Its centre and radius, if it is a ball.
    ball: Option<(Vector, f32)>,
    /// Of the sphere around it.
    pub radius: f32,
}

impl Motion {
    pub fn of(collider: &Collider, bodies: &RigidBodySet) -> Self {
        let body = collider.parent().and_then(|handle| bodies.get(handle));
        let place = collider.translation();
        Self {
            centre: body.map_or(place, |body| body.center_of_mass()),
            linear: body.map_or(Vector::ZERO, |body| body.linvel()),
            angular: body.map_or(Vector::ZERO, |body| body.angvel()),
            is_awake: body.is_some_and(|body| !body.is_fixed() && !body.is_sleeping()),
            ball: collider.shape().as_ball().map(|ball| (place, ball.radius)),
            radius: collider.shape().compute_local_bounding_sphere().radius(),
        }
    }

    pub fn velocity_at(&self, point: Vector) -> Vector {
        self.linear + self.angular.cross(point - self.centre)
    }

    /// The velocity that the part of it now at `point` had when it moved as `before`.
    pub fn earlier_velocity_at(&self, point: Vector, before: &Self) -> Vector {
        before.linear + before.angular.cross(point - self.centre)
    }

    /// A ball's point of contact along `outward`. The solver's own turns with the ball for a few
    /// steps, which would look like slip.
    pub fn ball_point(&self, outward: Vector) -> Option<Vector> {
        self.ball.map(|(centre, radius)| centre + outward * radius)
    }
}

/// The velocity of the point of contact itself, which belongs to neither body.
pub fn contact_velocity([a, b]: [&Motion; 2], point: Vector) -> Vector {
    let on_plane = |centre: Vector, ball: &Motion, plane: &Motion| {
        ball.velocity_at(centre) + plane.angular.cross(point - centre)
    };
    match (a.ball, b.ball) {
        // It divides the line between the centres in a fixed ratio.
        (Some((centre_a, radius_a)), Some((centre_b, radius_b))) => {
            (a.velocity_at(centre_a) * radius_b + b.velocity_at(centre_b) * radius_a)
                / (radius_a + radius_b)
        }
        (Some((centre, _)), None) => on_plane(centre, a, b),
        (None, Some((centre, _))) => on_plane(centre, b, a),
        // It follows the more curved, which is taken to be the smaller.
        (None, None) if a.radius < b.radius => a.linear,
        (None, None) => b.linear,
    }
}
