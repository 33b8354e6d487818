//! Adding, moving and removing a layer's anchors.

use egui::vec2;

use super::rig::{Rig, bed, param};

fn intensities(rig: &Rig) -> Vec<f32> {
    rig.session.preset().scene.layers[0].anchors.iter().map(|anchor| anchor.intensity).collect()
}

#[test]
fn a_preset_becomes_an_anchor_at_the_same_loudness_and_is_moved_removed_and_brought_back() {
    let mut rig = Rig::new(&[bed("rain", -50.0)]);
    rig.settle();
    let before = rig.listen(1.0);
    ["Timbre", "Add from a preset", "Hail"].into_iter().for_each(|label| rig.click(label));
    rig.settle();
    assert_eq!(intensities(&rig), [0.5, 0.9]);
    assert!(rig.shows("Solids") && !rig.session.preset().credits.is_empty());
    // Loudness is weighted, and the two spectra differ.
    assert!((rig.listen(3.0) - before).abs() < 3.0);

    let (handle, width) = (rig.rect("Anchor 2").center(), rig.rect("Intensity lane").width());
    rig.drag(handle, handle - vec2(0.2 * width, 0.0));
    assert!((intensities(&rig)[1] - 0.7).abs() < 0.03);
    let handle = rig.rect("Anchor 2").center();
    rig.drag(handle, handle - vec2(0.5 * width, 0.0));
    assert_eq!(intensities(&rig), [0.5, 0.52]);
    rig.click("Undo");

    rig.click("Anchor 1");
    assert!(rig.edited().value(param("rain_intensity")) == 0.5 && !rig.shows("Solids"));
    assert!((rig.listen(1.0) - before).abs() < 0.5);
    rig.click("Remove anchor");
    rig.settle();
    assert!(intensities(&rig).len() == 1 && rig.shows("Solids"));
    rig.click("Undo");
    assert_eq!(intensities(&rig).len(), 2);
}
