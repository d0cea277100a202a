//! `--memory` and `--timeout`, as a budget that also shows progress and hears Ctrl-C.

use std::sync::OnceLock;
use std::time::{Duration, Instant};

use cutoff_core::{Budget, Stop};

use crate::progress::Bar;
use crate::{arguments, interrupt};

// What a command may spend.
#[derive(clap::Args)]
pub struct Limits {
    /// The most memory to use, such as 512M or 8G
    #[arg(long, value_name = "SIZE", default_value = "2G", help_heading = "Limits")]
    #[arg(value_parser = arguments::memory)]
    memory: usize,

    /// The most time to take, in seconds or such as 500ms or 10m [default: none]
    #[arg(long, value_name = "TIME", help_heading = "Limits")]
    #[arg(value_parser = arguments::duration, allow_negative_numbers = true)]
    timeout: Option<Duration>,
}

/// When the command's time began to count: at the first call, which comes once the input is read.
pub fn start_clock() -> Instant {
    static STARTED: OnceLock<Instant> = OnceLock::new();
    *STARTED.get_or_init(Instant::now)
}

/// The timeout of the command, once it has begun an analysis.
static TIMEOUT: OnceLock<Duration> = OnceLock::new();

/// Whether even the time to print is over: a tenth of the timeout, after it.
pub fn is_overdue() -> bool {
    TIMEOUT.get().is_some_and(|timeout| start_clock().elapsed().mul_f64(1.0 / 1.1) > *timeout)
}

/// The cap that `ulimit -v` sets. An allocation past it would abort the process.
fn address_space() -> usize {
    #[cfg(target_os = "linux")]
    if let Ok(cap) = rlimit::Resource::AS.get_soft() {
        return usize::try_from(cap).unwrap_or(usize::MAX);
    }
    usize::MAX
}

impl Limits {
    /// A budget for one analysis. All of a command's budgets share one deadline.
    ///
    /// Drop it before printing, which takes the progress bar off the screen.
    pub fn budget(&self) -> Budget<'static> {
        let (alarm, mut bar) = (self.alarm(), Bar::new());
        Budget::new(self.memory()).watched(move |progress| {
            alarm.check()?;
            bar.show(progress);
            Ok(())
        })
    }

    pub fn has_timeout(&self) -> bool {
        self.timeout.is_some()
    }

    pub fn memory(&self) -> usize {
        self.memory.min(address_space() / 2)
    }

    /// The seconds' work for the attempts of a check: most of the timeout, so that a slow machine
    /// still finishes them.
    pub fn effort(&self) -> u32 {
        self.timeout
            .map_or(0, |timeout| u32::try_from(timeout.mul_f64(0.75).as_secs()).unwrap_or(u32::MAX))
    }

    /// For a command that runs many analyses, each too short to look at the clock itself.
    pub fn alarm(&self) -> Alarm {
        let deadline = self.timeout.and_then(|timeout| start_clock().checked_add(timeout));
        if let Some(timeout) = self.timeout {
            TIMEOUT.get_or_init(|| timeout);
        }
        Alarm { deadline, interrupt: interrupt::Listener::new() }
    }
}

/// Looks out for the deadline and for Ctrl-C.
pub struct Alarm {
    deadline: Option<Instant>,
    interrupt: interrupt::Listener,
}

impl Alarm {
    pub fn check(&self) -> Result<(), Stop> {
        if self.interrupt.has_heard() {
            Err(Stop::Cancelled)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Stop::Time)
        } else {
            Ok(())
        }
    }
}
