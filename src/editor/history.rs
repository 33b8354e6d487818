//! Undo and redo.

use std::collections::VecDeque;

use crate::Preset;

const MOST_STEPS: usize = 200;

/// Presets share their timbres, so a step is small unless it changed one.
struct Step {
    before: Preset,
    after: Preset,
}

#[derive(Default)]
pub struct History {
    steps: VecDeque<Step>,
    /// How many of the steps are in effect.
    done: usize,
}

impl History {
    pub fn record(&mut self, before: Preset, after: Preset) {
        if before == after {
            return;
        }
        self.steps.truncate(self.done);
        if self.steps.len() == MOST_STEPS {
            self.steps.pop_front();
        }
        self.steps.push_back(Step { before, after });
        self.done = self.steps.len();
    }

    pub fn can_undo(&self) -> bool {
        self.done > 0
    }

    pub fn can_redo(&self) -> bool {
        self.done < self.steps.len()
    }

    /// The change to make, from one preset to another.
    pub fn undo(&mut self) -> Option<[&Preset; 2]> {
        self.done = self.done.checked_sub(1)?;
        self.steps.get(self.done).map(|step| [&step.after, &step.before])
    }

    /// The change to make, from one preset to another.
    pub fn redo(&mut self) -> Option<[&Preset; 2]> {
        let step = self.steps.get(self.done)?;
        self.done += 1;
        Some([&step.before, &step.after])
    }
}
