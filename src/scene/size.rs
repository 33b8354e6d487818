//! How much a scene may hold in all: what a host's memory can take, and a saved state can give back.

use super::Scene;
use crate::error::{Error, check_count};

const MOST_GRAIN_SAMPLES: usize = 20_000_000;
/// Of impacts, and of partials. The most layers fit if each is as rich as the factory's richest.
const MOST_PARTS: usize = 200_000;

impl Scene {
    pub(crate) const MOST_LAYERS: usize = 256;

    pub(crate) fn check_size(&self) -> Result<(), Error> {
        check_count("layers", self.layers.len(), 0..=Self::MOST_LAYERS)?;
        let timbres = || self.layers.iter().map(|layer| &layer.timbre);
        let impacts = || timbres().flat_map(|it| it.events.values()).flat_map(|it| &it.impacts);
        let samples = timbres().map(|timbre| timbre.grain_samples().unwrap_or(0));
        for (things, count, most) in [
            ("samples of grains", samples.fold(0, usize::saturating_add), MOST_GRAIN_SAMPLES),
            ("impacts", impacts().count(), MOST_PARTS),
            ("partials", impacts().map(|impact| impact.partials.len()).sum(), MOST_PARTS),
        ] {
            if count > most {
                let cause = format!("they have {count} {things} in all, and the most is {most}");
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
            for layer in layers.into_iter().filter(|layer| !layer.timbre.events.is_empty()) {
                assert_eq!(Scene::new(vec![layer; Scene::MOST_LAYERS]).check_size(), Ok(()));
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
            let water = Arc::make_mut(&mut layer.timbre).events.get_mut("water").unwrap();
            water.impacts[0].partials = water.impacts[0].partials.repeat(partials);
            water.impacts = vec![water.impacts[0].clone(); 2000];
            Scene::new(vec![layer; layers]).check_size().map_err(|error| error.to_string())
        };
        assert_eq!(check(100, 1), Ok(()));
        assert!(check(101, 1).unwrap_err().contains("202000 impacts in all"));
        assert!(check(51, 2).unwrap_err().contains("204000 partials in all"));
    }
}
