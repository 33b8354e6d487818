//! Undo and redo.

use std::collections::VecDeque;

use super::words;
use crate::{Param, Preset};

const MAX_STEPS: usize = 200;

/// Presets share their timbres, so a step is small unless it changed one.
struct Step {
    before: Preset,
    after: Preset,
    /// What it did, in words to follow "Undo".
    title: String,
    /// If the step loaded or saved a preset, the document's saved preset to restore when the step
    /// is next undone or redone.
    saved: Option<Preset>,
}

impl Step {
    fn swap_saved(&mut self, saved: &mut Preset) {
        self.saved.iter_mut().for_each(|other| std::mem::swap(other, saved));
    }
}

#[derive(Default)]
pub struct History {
    steps: VecDeque<Step>,
    /// How many of the steps are in effect.
    done: usize,
}

impl History {
    /// `saved` is what counted as saved before the step, if the step changed that.
    pub fn record(&mut self, before: Preset, after: Preset, saved: Option<Preset>) {
        if before == after {
            return;
        }
        self.steps.truncate(self.done);
        if self.steps.len() == MAX_STEPS {
            self.steps.pop_front();
        }
        self.steps.push_back(Step {
            title: describe(&before, &after, saved.is_some()),
            before,
            after,
            saved,
        });
        self.done = self.steps.len();
    }

    /// What [`Self::undo`] would take back, if anything.
    pub fn next_undo(&self) -> Option<String> {
        Some(self.steps.get(self.done.checked_sub(1)?)?.title.clone())
    }

    pub fn next_redo(&self) -> Option<String> {
        Some(self.steps.get(self.done)?.title.clone())
    }

    /// Returns the presets to change from and to, and restores `saved` to match.
    pub fn undo(&mut self, saved: &mut Preset) -> Option<[&Preset; 2]> {
        self.done = self.done.checked_sub(1)?;
        let step = self.steps.get_mut(self.done)?;
        step.swap_saved(saved);
        Some([&step.after, &step.before])
    }

    /// As [`Self::undo`], the other way.
    pub fn redo(&mut self, saved: &mut Preset) -> Option<[&Preset; 2]> {
        let step = self.steps.get_mut(self.done)?;
        self.done += 1;
        step.swap_saved(saved);
        Some([&step.before, &step.after])
    }
}

fn describe(before: &Preset, after: &Preset, is_load: bool) -> String {
    let (old, new) = (&before.scene.layers, &after.scene.layers);
    let changed = old.iter().zip(new).find(|(old, new)| old != new);
    let control = changed.and_then(|(old, new)| {
        let index = old.values.iter().zip(&new.values).position(|(old, new)| old != new)?;
        Some(words::title(new.sound.control(index).id))
    });
    let global = || Param::all().find(|&param| before.value(param) != after.value(param));
    match changed {
        _ if is_load && before.scene == after.scene => format!("naming it “{}”", after.title()),
        _ if is_load => format!("opening “{}”", after.title()),
        _ if new.len() > old.len() => "adding a layer".into(),
        _ if new.len() < old.len() => "removing a layer".into(),
        Some((old, new)) if old.sound != new.sound => "moving a layer".into(),
        Some((old, new)) if old.anchors.len() != new.anchors.len() => {
            "the change of anchors".into()
        }
        Some((old, new)) if !old.anchors.shares_timbres_with(&new.anchors) => {
            "the change of timbre".into()
        }
        Some((old, new)) if old.curves != new.curves => "the change of a curve".into(),
        Some(_) => format!("the change of {}", control.as_deref().unwrap_or("a layer")),
        None => format!("the change of {}", global().map_or("the scene", Param::name)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_edit_after_an_undo_discards_the_step_that_was_undone() {
        let [first, undone, last] = ["rain", "fire", "wind"].map(|it| Preset::factory(it).unwrap());
        let (mut history, mut saved) = (History::default(), first.clone());
        history.record(first.clone(), undone, None);
        history.undo(&mut saved);
        history.record(first.clone(), last.clone(), None);
        assert_eq!(
            (history.next_undo().as_deref(), history.next_redo()),
            (Some("moving a layer"), None)
        );
        assert!(history.undo(&mut saved) == Some([&last, &first]));
        assert_eq!(history.next_undo(), None);
    }
}
