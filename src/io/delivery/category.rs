//! Files a preset under the Universal Category System (UCS 8.2.1, public domain).

use crate::Preset;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Category {
    pub id: &'static str,
    pub category: &'static str,
    pub subcategory: &'static str,
}

/// The first layer's sound, words that must all be in the preset's name or tags, and the id. The
/// first row that fits is taken, and `*` is any sound.
#[rustfmt::skip]
const RULES: &[(&str, &str, &str)] = &[
    ("*", "hail", "HAIL"), ("*", "hailstorm", "HAIL"),
    ("*", "storm", "STORM"), ("*", "thunderstorm", "STORM"), ("*", "blizzard", "STORM"),
    ("*", "scene cave", "AMBUndr"), ("*", "scene forest", "AMBForst"), ("*", "scene lakeside", "AMBLake"),
    ("*", "scene shore", "AMBSea"), ("*", "scene campsite", "AMBRurl"),
    ("rain", "tent", "RAINClth"), ("rain", "concrete", "RAINConc"), ("rain", "glass", "RAINGlas"),
    ("rain", "interior", "RAINInt"), ("rain", "indoors", "RAINInt"), ("rain", "metal", "RAINMetl"),
    ("rain", "plastic", "RAINPlas"), ("rain", "leaves", "RAINVege"), ("rain", "water", "RAINWatr"),
    ("rain", "wood", "RAINWood"), ("rain", "", "RAIN"),
    ("fire", "sizzling", "FIRESizz"), ("fire", "roaring", "FIRETurb"), ("fire", "kindling", "FIRECrkl"),
    ("fire", "", "FIREBurn"),
    ("wind", "tonal", "WINDTonl"), ("wind", "trees", "WINDVege"), ("wind", "gale", "WINDGust"),
    ("wind", "interior", "WINDInt"), ("wind", "whirlwind", "WINDTurb"), ("wind", "", "WIND"),
    ("stream", "waterfall", "WATRFall"), ("stream", "fountain", "WATRFoun"), ("stream", "", "WATRFlow"),
    ("waves", "surf", "WATRSurf"), ("waves", "lapping", "WATRLap"), ("waves", "", "WATRWave"),
    ("thunder", "", "THUN"), ("insects", "", "AMBInsc"), ("room", "", "AMBRoom"), ("drop", "", "WATRDrip"),
    ("machine", "fan", "MACHFan"), ("machine", "ventilation", "MACHHvac"), ("machine", "", "MACHMisc"),
    ("whoosh", "swish", "SWSH"), ("whoosh", "", "WHSH"), ("periodic-whoosh", "", "WHSH"),
    ("spark", "arcing", "ELECArc"), ("spark", "", "ELECSprk"),
    ("shot", "machine gun", "GUNAuto"), ("shot", "cannon", "GUNCano"), ("shot", "pistol", "GUNPis"),
    ("shot", "", "GUNMisc"),
    ("grains", "flock", "AMBBird"), ("grains", "birds", "AMBBird"), ("grains", "crowd", "CRWDWalla"),
    ("grains", "bubbling", "WATRBubl"), ("grains", "water", "WATRBubl"),
    ("impact", "cowbell", "BELLAnml"), ("impact", "gong", "BELLGong"), ("impact", "glass", "GLASImpt"),
    ("impact", "dish", "CERMImpt"), ("impact", "metal", "METLImpt"), ("impact", "stone", "ROCKImpt"),
    ("impact", "", "WOODImpt"),
    ("scraping", "door", "DOORCreak"), ("scraping", "glass", "GLASFric"), ("scraping", "metal", "METLFric"),
    ("scraping", "stone", "ROCKFric"), ("scraping", "", "WOODFric"),
    ("rolling", "glass", "GLASMvmt"), ("rolling", "metal", "METLMvmt"), ("rolling", "gravel", "ROCKMvmt"),
    ("rolling", "", "WOODMvmt"),
    ("crumpling", "leaves", "VEGELeaf"), ("crumpling", "gravel", "ROCKMvmt"), ("crumpling", "foil", "METLMvmt"),
    ("crumpling", "", "PAPRHndl"),
];
const OTHER: &str = "AMBMisc";

/// Each category, with the id and the name of each of its subcategories.
#[rustfmt::skip]
const CATEGORIES: &[(&str, &[(&str, &str)])] = &[
    ("AMBIENCE", &[("AMBBird", "BIRDSONG"), ("AMBForst", "FOREST"), ("AMBInsc", "INSECT"), ("AMBLake", "LAKESIDE"),
        ("AMBMisc", "MISC"), ("AMBRoom", "ROOM TONE"), ("AMBRurl", "RURAL"), ("AMBSea", "SEASIDE"),
        ("AMBUndr", "UNDERGROUND")]),
    ("BELLS", &[("BELLAnml", "ANIMAL"), ("BELLGong", "GONG")]),
    ("CERAMICS", &[("CERMImpt", "IMPACT")]),
    ("CROWDS", &[("CRWDWalla", "WALLA")]),
    ("DOORS", &[("DOORCreak", "CREAK")]),
    ("ELECTRICITY", &[("ELECArc", "ARC"), ("ELECSprk", "SPARKS")]),
    ("FIRE", &[("FIREBurn", "BURNING"), ("FIRECrkl", "CRACKLE"), ("FIRESizz", "SIZZLE"), ("FIRETurb", "TURBULENT")]),
    ("GLASS", &[("GLASFric", "FRICTION"), ("GLASImpt", "IMPACT"), ("GLASMvmt", "MOVEMENT")]),
    ("GUNS", &[("GUNAuto", "AUTOMATIC"), ("GUNCano", "CANNON"), ("GUNMisc", "MISC"), ("GUNPis", "PISTOL")]),
    ("MACHINES", &[("MACHFan", "FAN"), ("MACHHvac", "HVAC"), ("MACHMisc", "MISC")]),
    ("METAL", &[("METLFric", "FRICTION"), ("METLImpt", "IMPACT"), ("METLMvmt", "MOVEMENT")]),
    ("PAPER", &[("PAPRHndl", "HANDLE")]),
    ("RAIN", &[("RAINClth", "CLOTH"), ("RAINConc", "CONCRETE"), ("RAIN", "GENERAL"), ("RAINGlas", "GLASS"),
        ("RAINInt", "INTERIOR"), ("RAINMetl", "METAL"), ("RAINPlas", "PLASTIC"), ("RAINVege", "VEGETATION"),
        ("RAINWatr", "WATER"), ("RAINWood", "WOOD")]),
    ("ROCKS", &[("ROCKFric", "FRICTION"), ("ROCKImpt", "IMPACT"), ("ROCKMvmt", "MOVEMENT")]),
    ("SWOOSHES", &[("SWSH", "SWISH"), ("WHSH", "WHOOSH")]),
    ("VEGETATION", &[("VEGELeaf", "LEAVES")]),
    ("WATER", &[("WATRBubl", "BUBBLES"), ("WATRDrip", "DRIP"), ("WATRFlow", "FLOW"), ("WATRFoun", "FOUNTAIN"),
        ("WATRLap", "LAP"), ("WATRSurf", "SURF"), ("WATRFall", "WATERFALL"), ("WATRWave", "WAVE")]),
    ("WEATHER", &[("HAIL", "HAIL"), ("STORM", "STORM"), ("THUN", "THUNDER")]),
    ("WIND", &[("WIND", "GENERAL"), ("WINDGust", "GUST"), ("WINDInt", "INTERIOR"), ("WINDTonl", "TONAL"),
        ("WINDTurb", "TURBULENT"), ("WINDVege", "VEGETATION")]),
    ("WOOD", &[("WOODFric", "FRICTION"), ("WOODImpt", "IMPACT"), ("WOODMvmt", "MOVEMENT")]),
];

impl Category {
    /// The one whose id is among the preset's tags, or else the best guess from its words.
    pub fn of(preset: &Preset) -> Self {
        let sound = preset.scene.layers.first().map_or("", |layer| layer.sound.name);
        Self::of_sound(sound, &format!("{} {}", preset.name, preset.tags.join(" ")))
    }

    /// For a `sound` that `text` describes.
    pub fn of_sound(sound: &str, text: &str) -> Self {
        let text = text.to_lowercase();
        let words: Vec<&str> = text.split(|letter: char| !letter.is_alphanumeric()).collect();
        // Ids such as `RAIN` are also plain words, and say less than the rules do.
        let named = words
            .iter()
            .filter_map(|word| Self::find(word))
            .find(|it| it.id != it.id.to_uppercase());
        let fits = |&&(of, wanted, _): &&(&str, &str, &str)| {
            (of == "*" || of == sound)
                && wanted.split_whitespace().all(|word| words.contains(&word))
        };
        let id = RULES.iter().find(fits).map_or(OTHER, |(_, _, id)| id);
        named.or(Self::find(id)).expect("every rule's id is listed")
    }

    fn find(id: &str) -> Option<Self> {
        CATEGORIES.iter().find_map(|&(category, entries)| {
            let &(id, subcategory) =
                entries.iter().find(|(known, _)| known.eq_ignore_ascii_case(id))?;
            Some(Self { id, category, subcategory })
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sounds::Sound;

    #[test]
    fn every_rule_names_a_sound_and_a_category() {
        for (sound, _, id) in RULES {
            assert!(
                (*sound == "*" || Sound::find(sound).is_ok()) && Category::find(id).is_some(),
                "{id}"
            );
        }
    }

    #[test]
    fn a_preset_is_filed_by_its_words_unless_a_tag_gives_the_id() {
        for (name, id) in [
            ("rain", "RAIN"),
            ("rain-on-tent", "RAINClth"),
            ("wind-howling", "WINDTonl"),
            ("storm", "STORM"),
        ] {
            assert_eq!(Category::of(&Preset::factory(name).unwrap()).id, id);
        }
        assert_eq!(Category::of_sound("rain", "tent rainplas").subcategory, "PLASTIC");
    }
}
