//! Limits on a whole scene, so that it fits in a host's memory and its saved state can be reopened.

use super::Scene;
use crate::error::{Error, check_count};

const MAX_GRAIN_SAMPLES: usize = 20_000_000;
/// The limit on impacts, and also on partials. It lets every layer hold the largest factory timbre.
const MAX_PARTS: usize = 300_000;

impl Scene {
    pub(crate) const MAX_LAYERS: usize = 256;

    pub(crate) fn check_size(&self) -> Result<(), Error> {
        check_count("layers", self.layers.len(), 0..=Self::MAX_LAYERS)?;
        let timbres = || self.layers.iter().flat_map(|layer| layer.anchors.timbres());
        let impacts = || timbres().flat_map(|it| it.events.values()).flat_map(|it| &it.impacts);
        let samples = timbres().map(|timbre| timbre.grain_samples().unwrap_or(0));
        for (things, count, max) in [
            ("samples of grains", samples.fold(0, usize::saturating_add), MAX_GRAIN_SAMPLES),
            ("impacts", impacts().count(), MAX_PARTS),
            ("partials", impacts().map(|impact| impact.partials.len()).sum(), MAX_PARTS),
        ] {
            if count > max {
                let cause = format!("they have {count} {things} in all, and the most is {max}");
                return Err(Error::new(cause).at("layers"));
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::Preset;

    #[test]
    fn any_factory_timbre_of_impacts_can_fill_every_layer() {
        for name in Preset::factory_names() {
            let layers = Preset::factory(name).unwrap().scene.layers;
            for layer in layers.into_iter().filter(|layer| !layer.timbre().events.is_empty()) {
                assert_eq!(Scene::new(vec![layer; Scene::MAX_LAYERS]).check_size(), Ok(()));
            }
        }
    }

    #[test]
    fn impacts_and_partials_are_counted_over_all_layers() {
        let drops = r#"{"version": 1, "layers": [{"sound": "rain", "timbre": {"events": {"water": {
            "loudness": {"from_db": -70, "step_db": 3, "shares": [1]},
            "impacts": [{"partials": [{"hz": 900}]}]}}}}]}"#;
        let check = |layers, partials| {
            let mut layer = Preset::from_json(drops).unwrap().scene.layers.remove(0);
            let water = Arc::make_mut(layer.timbre_mut()).events.get_mut("water").unwrap();
            water.impacts[0].partials = water.impacts[0].partials.repeat(partials);
            water.impacts = vec![water.impacts[0].clone(); 2000];
            Scene::new(vec![layer; layers]).check_size().map_err(|error| error.to_string())
        };
        assert_eq!(check(150, 1), Ok(()));
        assert!(check(151, 1).unwrap_err().contains("302000 impacts in all"));
        assert!(check(76, 2).unwrap_err().contains("304000 partials in all"));
    }
}
