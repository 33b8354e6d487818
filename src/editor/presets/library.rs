//! What the browser knows of each preset, gathered on a worker.

use super::Folder;
use crate::analysis::Progress;
use crate::sounds::Sound;
use crate::{Error, Preset};

#[derive(Default)]
pub struct Entry {
    pub name: String,
    pub is_factory: bool,
    pub description: String,
    pub tags: Vec<String>,
    pub credits: Vec<String>,
    pub sounds: Vec<&'static Sound>,
    /// Why it does not load.
    pub problem: Option<Error>,
}

/// The user's presets and then the factory's, each in order of name.
pub fn scan(folder: &Folder, progress: Progress) -> Result<Vec<Entry>, Error> {
    let mut entries = Vec::new();
    let mut names = folder.names().unwrap_or_else(|problem| {
        let name = "Your presets".into();
        entries.push(Entry { name, problem: Some(problem), ..Entry::default() });
        Vec::new()
    });
    names.sort_by_key(|name| name.to_lowercase());
    let factory = Preset::factory_names().map(|name| (name.to_owned(), true));
    for (name, is_factory) in names.into_iter().map(|name| (name, false)).chain(factory) {
        progress(0.0)?;
        let entry = Entry { name, is_factory, ..Entry::default() };
        entries.push(match entry.load(folder) {
            Ok(Preset { description, tags, credits, scene, .. }) => {
                let sounds = scene.layers.iter().map(|layer| layer.sound).collect();
                Entry { description, tags, credits, sounds, ..entry }
            }
            Err(problem) => Entry { problem: Some(problem), ..entry },
        });
    }
    Ok(entries)
}

impl Entry {
    pub fn load(&self, folder: &Folder) -> Result<Preset, Error> {
        if !self.is_factory {
            return folder.load(&self.name);
        }
        Ok(Preset { name: self.name.clone(), ..Preset::factory(&self.name)? })
    }

    /// Whether each word of `search` is in its name, description or tags.
    pub fn matches(&self, search: &str) -> bool {
        let text =
            [&self.name, &self.description, &self.tags.join(" ")].map(|it| it.to_lowercase());
        search.to_lowercase().split_whitespace().all(|word| text.iter().any(|it| it.contains(word)))
    }
}
