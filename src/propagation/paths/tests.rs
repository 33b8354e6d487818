use serde::Deserialize;
use serde_json::{Value, json};

use super::*;
use crate::propagation::Material;

fn world(mut parts: Value, mesh: &str) -> World {
    (parts["version"], parts["bounds"]) =
        (json!(1), json!({"min": [-20, -20, -1], "max": [20, 20, 9]}));
    World::from_json_with(&parts.to_string(), |_| Ok(mesh.into())).unwrap()
}

fn db(amplitude: f32) -> f32 {
    20.0 * amplitude.log10()
}

/// A path's effect at 1 kHz, without the air and the distance, in decibels.
fn walls_db(path: &Path) -> f32 {
    let metres = path.delay * Air::default().speed();
    db(path.effect.0[3] * metres / Air::default().effect(metres).0[3])
}

fn loss_db(name: &str, thickness: f32) -> f32 {
    db(Material::named(name).unwrap().transmission(thickness).0[3])
}

#[derive(Deserialize)]
struct Image {
    order: usize,
    delay: f32,
    direction: [f32; 3],
    amplitudes: Vec<f32>,
}

/// The room of `tests/fixtures/shoebox.py`, which has no air absorption.
#[test]
fn a_shoebox_has_the_paths_that_pyroomacoustics_finds() {
    let wall =
        |from, to, material| json!({"from": from, "to": to, "height": 3, "material": material});
    let slab = |low, high, material| json!({"min": [0, 0, low], "max": [7, 4.5, high], "material": material});
    let walls = [
        wall([0.0, 0.0], [0.0, 4.5], "brick"),
        wall([7.0, 0.0], [7.0, 4.5], "glass"),
        wall([0.0, 0.0], [7.0, 0.0], "logs"),
        wall([0.0, 4.5], [7.0, 4.5], "curtain"),
    ];
    let room = world(
        json!({"walls": walls, "boxes": [slab(-0.1, 0.0, "carpet"), slab(3.0, 3.1, "plasterboard")]}),
        "",
    );
    let images: Vec<Image> =
        serde_json::from_str(include_str!("../../../tests/fixtures/shoebox.json")).unwrap();
    for (order, count) in [(0, 1), (1, 7), (2, 25), (3, 63)] {
        let mut finder = PathFinder::new(&room).with_order(order);
        let paths = finder.find([5.3, 1.1, 1.25], [1.9, 3.2, 1.65]);
        let expected: Vec<_> = images.iter().filter(|image| image.order <= order).collect();
        assert_eq!((paths.len(), expected.len()), (count, count));
        for image in expected {
            let is_same = |path: &&Path| {
                (Vector::from(path.direction) - image.direction.into()).length() < 1e-3
            };
            let path = paths.iter().find(is_same).unwrap();
            // The two differ by 0.06 % in the speed of sound.
            assert!(
                (path.delay / image.delay - 1.0).abs() < 1e-3 && path.reflections == image.order
            );
            let air = Air::default().effect(path.delay * Air::default().speed());
            for (band, amplitude) in image.amplitudes.iter().enumerate() {
                assert!(db(path.effect.0[band] / air.0[band] / amplitude).abs() < 0.01, "{path:?}");
            }
        }
    }
}

#[test]
fn a_meshed_room_has_the_paths_of_a_hollow_box_even_along_its_seams_and_corners() {
    let corners: String =
        (0..8).map(|at| format!("v {} {} {}\n", at % 2 * 4, at / 2 % 2 * 4, at / 4 * 4)).collect();
    let cube = corners + "f 1 2 4 3\nf 5 6 8 7\nf 1 2 6 5\nf 3 4 8 7\nf 1 3 7 5\nf 2 4 8 6";
    let meshed = world(json!({"meshes": [{"file": "cube.obj", "material": "wood"}]}), &cube);
    let boxed = json!({"boxes": [{"min": [0, 0, 0], "max": [4, 4, 4], "material": "wood", "hollow": true}]});
    for (source, listener) in
        [([1.0, 1.0, 2.0], [3.0, 3.0, 2.0]), ([9.0, 2.0, 2.0], [1.0, 2.0, 2.0])]
    {
        let [a, b] = [&meshed, &world(boxed.clone(), "")].map(|world| {
            let mut paths = PathFinder::new(world).find(source, listener).to_vec();
            paths.sort_by_key(|path| {
                ((1e5 * path.delay).round() as i32, walls_db(path).round() as i32)
            });
            paths
        });
        assert!(a.len() == b.len() && a.len() > 5);
        assert!(a.iter().zip(&b).all(|(a, b)| (walls_db(a) - walls_db(b)).abs() < 0.01));
        assert!(source[0] > 4.0 || a.len() == 25);
    }
}

fn facade() -> PathFinder {
    let openings = json!([{"along": 4, "width": 1, "height": 2}, {"along": 15, "width": 1, "sill": 1, "height": 1, "material": "glass"}]);
    let wall = json!({"from": [0, -10], "to": [0, 10], "height": 8, "material": "brick", "openings": openings});
    let ground = json!({"min": [-20, -20, -1], "max": [20, 20, 0], "material": "concrete"});
    PathFinder::new(&world(json!({"walls": [wall], "boxes": [ground]}), ""))
}

#[test]
fn the_straight_path_goes_through_the_wall_the_pane_or_the_door() {
    let mut finder = facade();
    for (y, expected) in
        [(0.0, loss_db("brick", 0.11)), (5.5, loss_db("glass", 0.004)), (-5.5, 0.0)]
    {
        assert!(
            (walls_db(&finder.find([4.0, y, 1.5], [-4.0, y, 1.5])[0]) - expected).abs() < 0.01,
            "{y}"
        );
    }
    // This one bounces at the very foot of the wall.
    let paths = finder.find([4.0, 0.0, 1.5], [-4.0, 0.0, 1.5]);
    let bounce = paths.iter().find(|path| path.reflections == 1).unwrap();
    assert!((walls_db(bounce) - loss_db("brick", 0.11)).abs() < 0.2);
}

#[test]
fn every_path_is_finite_and_a_point_that_is_lost_has_none() {
    let mut finder = facade();
    for x in [f32::NAN, f32::INFINITY, 1e30] {
        assert!(finder.find([x, 0.0, 1.0], [0.0; 3]).is_empty());
        assert!(finder.find([x, 0.0, 1.0], [x, 0.0, 1.0]).is_empty());
    }
    for point in [[0.0; 3], [FURTHEST, 0.0, 1.0]] {
        let paths = finder.find(point, point);
        let is_finite = |it: &Path| (it.delay + Vector::from(it.direction).length()).is_finite();
        assert!(!paths.is_empty() && paths.iter().all(is_finite), "{paths:?}");
    }
}

#[test]
fn sound_bends_through_a_door_and_fades_into_its_shadow_treble_first() {
    let mut finder = facade().with_order(0);
    let mut loudest = |y: f32| {
        let paths = finder.find([4.0, -5.5, 1.5], [-4.0, y, 1.5]);
        *paths.iter().max_by(|a, b| a.effect.0[3].total_cmp(&b.effect.0[3])).unwrap()
    };
    let levels: Vec<f32> =
        (0..100).map(|step| walls_db(&loudest(-5.5 + 0.05 * step as f32))).collect();
    assert!(
        levels.windows(2).all(|pair| (-1.0..0.01).contains(&(pair[1] - pair[0]))),
        "{levels:?}"
    );
    let deep = loudest(-0.5);
    assert!(deep.direction[1] < -0.7 && db(deep.effect.0[0] / deep.effect.0[5]) > 12.0, "{deep:?}");
}

#[test]
fn the_three_laws_fall_by_0_6_and_12_db_for_each_doubling() {
    for (law, fall) in [
        (DistanceLaw::None, 0.0),
        (DistanceLaw::Inverse, 6.02),
        (DistanceLaw::InverseSquare, 12.04),
    ] {
        let mut finder = PathFinder::new(&world(json!({}), "")).with_law(law);
        let [near, far] =
            [1.0, 8.0].map(|x| db(finder.find([x, 0.0, 0.0], [0.0; 3])[0].effect.0[0]));
        assert!(near == 0.0 && (far + 3.0 * fall).abs() < 0.01, "{law:?}");
    }
}
