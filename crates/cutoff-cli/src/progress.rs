//! The progress bar. It appears only on a terminal, once an analysis is slow, and leaves no trace.

use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use cutoff_core::Progress;
use indicatif::{HumanBytes, HumanCount, ProgressBar, ProgressFinish, ProgressStyle};

const FIRST_AFTER: Duration = Duration::from_millis(300);
const THEN_EVERY: Duration = Duration::from_millis(100);

pub struct Bar {
    /// When to draw next, or `None` off a terminal.
    due: Option<Instant>,
    drawn: Option<ProgressBar>,
}

impl Bar {
    pub fn new() -> Self {
        Self { due: io::stderr().is_terminal().then(|| Instant::now() + FIRST_AFTER), drawn: None }
    }

    pub fn show(&mut self, progress: &Progress) {
        if self.due.is_none_or(|due| Instant::now() < due) {
            return;
        }
        self.due = Some(Instant::now() + THEN_EVERY);
        let bar = self.drawn.get_or_insert_with(|| {
            ProgressBar::no_length().with_elapsed(FIRST_AFTER).with_finish(ProgressFinish::AndClear)
        });

        let template = match progress.total {
            Some(_) => "{spinner} {elapsed:>3} {bar:20} {wide_msg}",
            None => "{spinner} {elapsed:>3} {wide_msg}",
        };
        bar.set_style(ProgressStyle::with_template(template).expect("the template is valid"));
        bar.update(|state| {
            state.set_len(progress.total.unwrap_or(0) as u64);
            state.set_pos(progress.done as u64);
        });
        bar.set_message(describe(progress));
    }
}

/// Makes room for a line of text where the bar may be. The bar comes back below it.
pub fn clear_line() {
    if io::stderr().is_terminal() {
        anstream::eprint!("\r\x1b[K");
    }
}

fn describe(progress: &Progress) -> String {
    let done = HumanCount(progress.done as u64);
    let count = match progress.total {
        Some(total) => format!(": {done} of {}", HumanCount(total as u64)),
        None if progress.done > 0 => format!(": {done}"),
        None => String::new(),
    };
    format!("{}{count} ({})", progress.phase, HumanBytes(progress.memory as u64))
}
