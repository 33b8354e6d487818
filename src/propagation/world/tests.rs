use super::*;

const FIXTURE: &str = include_str!("../../../tests/fixtures/world-v1.json");
const MATERIALS: &str = include_str!("../../../tests/fixtures/materials-v1.json");
const MESH: &str = include_str!("../../../tests/fixtures/canopy.obj");

fn read(text: &str, mesh: &str) -> Result<World, Error> {
    World::from_json_with(text, |name| match name {
        "materials-v1.json" => Ok(MATERIALS.into()),
        "canopy.obj" => Ok(mesh.into()),
        _ => Err(io::Error::other("no such file")),
    })
}

#[test]
fn the_first_version_opens() {
    let world = read(FIXTURE, MESH).unwrap();
    assert_eq!(world.source_names().collect::<Vec<_>>(), ["rain", "stream"]);
    assert_eq!((world.blocks.len(), world.sheets.len()), (1, 6 + 1 + 4));
    assert_eq!((world.bake.cell, world.bake.seconds), (Some(0.25), Some(2.0)));
    assert_eq!(world.listener_at(-1.0), Some([0.0, 0.0, 1.5, 0.0, 0.0, 0.0]));
    assert_eq!(world.listener_at(3.0), Some([3.0, 0.0, 1.5, -90.0, 7.5, 3.0]));
    assert_eq!(world.listener_at(9.0), Some([4.0, 0.0, 1.5, 0.0, 10.0, 4.0]));
}

#[test]
fn letter_case_and_decimal_commas_change_nothing() {
    let shouted = FIXTURE.to_uppercase().replace("TRUE", "true");
    let kept = ["materials-v1.json", "canopy.obj", "Fixture", "rain", "stream"];
    let shouted = kept.iter().fold(shouted, |text, it| text.replace(&it.to_uppercase(), it));
    let mesh = MESH.to_uppercase().replace(" 6 ", " 6,0 ");
    assert!(read(&shouted, &mesh).unwrap() == read(FIXTURE, MESH).unwrap());
}

#[test]
fn a_hash_starts_a_comment_unless_it_is_in_a_material_name() {
    let plain = read(FIXTURE, MESH).unwrap();
    assert!(read(FIXTURE, &MESH.replace('\n', " # v 1\n")).unwrap() == plain);
    let [world, mesh] = [FIXTURE, MESH].map(|text| text.replace("Flap", "Material #25"));
    assert!(read(&world, &mesh).unwrap() == plain);
}

#[test]
fn too_many_triangles_and_too_much_to_read_are_refused() {
    for (mesh, words) in [
        (format!("v 0 0 0\n{}", "f 1 1 1\n".repeat(50_001)), "more than 50000 triangles"),
        (" ".repeat(64 << 20), "64 MB of files"),
    ] {
        assert!(read(FIXTURE, &mesh).unwrap_err().to_string().contains(words), "{words}");
    }
}

#[test]
fn a_face_with_a_notch_keeps_its_area() {
    let world = read(FIXTURE, MESH).unwrap();
    let area = |sheet: &Sheet| 0.5 * sheet.edges[0].cross(sheet.edges[1]).length();
    assert_eq!(world.sheets[7..10].iter().map(area).sum::<f32>(), 3.0);
    assert!(world.sheets[7..10].iter().all(|it| it.normal().z.abs() == 1.0 && it.corner.z == 3.0));
}

#[test]
fn a_mistake_is_named() {
    for (right, wrong, words) in [
        (
            r#""material": "brick""#,
            r#""material": "brik""#,
            "walls[0] `front`: unknown material `brik`; the nearest is `brick`",
        ),
        (r#""to": [2, 3]"#, r#""to": [2, -3]"#, "walls[0] `front`: has no length"),
        (r#""height": 2.5"#, r#""height": 0"#, "walls[0] `front`: height: 0 is outside"),
        (r#""along": 4"#, r#""along": 5.5"#, "openings[1] `window`: does not fit"),
        (r#""along": 4"#, r#""along": 1.5"#, "overlaps openings[0]"),
        ("canopy.obj", "gone.obj", "meshes[0] `canopy`: gone.obj: no such file"),
        (r#""version": 1"#, r#""version": 2"#, "needs a newer Squall"),
        (r#""hollow""#, r#""holow""#, "unknown field `holow`"),
        (r#""like": "felt""#, r#""loss": 0.1"#, "materials.thick_felt: needs `absorption`"),
        ("Flap", "Flop", "materials: unknown `usemtl` name `flop`; the nearest is `flap`"),
        (r#""time": 4"#, r#""time": 0"#, "listener[1]: time: must be later"),
        ("[9, 9, 0]", "[99, 9, 0]", "sources[0] `rain`: reaches outside"),
        ("[10, 10, 0]", "[10, 10, -1]", "boxes[0] `ground`: `max` must be above `min` along z"),
    ] {
        assert!(FIXTURE.contains(right), "{right}");
        let message = read(&FIXTURE.replace(right, wrong), MESH).unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
    for (mesh, words) in [
        ("v 0 0 0\nf 1 2 3", "canopy.obj: line 2: there is no vertex `2`"),
        ("v 0 0 0\nf 0 1 1", "no vertex `0`"),
        ("v 0 nan 0", "line 1: vertex: NaN is outside"),
        ("v 0 0", "three numbers"),
        ("solid cube", "has no face"),
    ] {
        let message = read(FIXTURE, mesh).unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
}

#[test]
#[cfg(feature = "bake")]
fn a_thin_wall_fills_one_layer_of_cells_except_at_its_door() {
    let world = read(FIXTURE, MESH).unwrap();
    let filled = |y: f32| {
        let centres = (0..16).map(|step| [0.125 + 0.25 * step as f32, y, 1.125].into());
        centres.filter(|&at| world.solids().any(|it| it.material_at(at, 0.25).is_some())).count()
    };
    assert_eq!([0.125, 1.375, -1.625].map(filled), [1, 1, 0]);
}
