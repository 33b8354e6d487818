//! Long work: a progress bar, and a clean stop on Ctrl-C.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use squall::Error;

/// What a shell reports for a program that Ctrl-C has ended.
pub const EXIT_INTERRUPTED: u8 = 130;
const STEPS: u64 = 1000;
/// Work that ends sooner shows no bar.
const QUIET_TIME: Duration = Duration::from_millis(300);

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// Shows how far work has come if standard error is a terminal, and clears that when dropped.
///
/// Start it before creating an output file. Ctrl-C then arrives as an error from
/// [`report`](Self::report), and the unfinished file is dropped on the way out.
pub struct Progress {
    bar: ProgressBar,
}

impl Progress {
    pub fn start(activity: &'static str) -> Self {
        // If this fails, either it was done before or Ctrl-C ends the program in the usual way.
        let _ = ctrlc::set_handler(|| {
            // A second Ctrl-C gets out of work that is stuck, as on a pipe that nobody reads.
            if INTERRUPTED.swap(true, Ordering::Relaxed) {
                std::process::exit(EXIT_INTERRUPTED.into());
            }
        });
        let style = ProgressStyle::with_template("{prefix} {wide_bar} {percent:>3}%, {eta} left");
        let bar = ProgressBar::new(STEPS)
            .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
            .with_prefix(activity)
            .with_finish(ProgressFinish::AndClear);
        Self { bar }
    }

    /// Takes the share of the work that is done, from 0 to 1. Fails after Ctrl-C.
    pub fn report(&self, share: f64) -> Result<(), Error> {
        if is_interrupted() {
            return Err(Error::new("interrupted"));
        }
        let step = (share * STEPS as f64) as u64;
        if step != self.bar.position() && self.bar.elapsed() > QUIET_TIME {
            self.bar.set_position(step);
        }
        Ok(())
    }
}

pub fn is_interrupted() -> bool {
    INTERRUPTED.load(Ordering::Relaxed)
}
