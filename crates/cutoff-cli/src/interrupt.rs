//! Ctrl-C. During an analysis the first one asks it to stop, so that it can say what it knows. A
//! second one, or one at any other time, ends the process at once.
//!
//! A process that starts with the signal ignored, as a script's background job does, leaves it so.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};

use signal_hook::consts::SIGINT;
use signal_hook::flag;

struct Flags {
    asked: Arc<AtomicBool>,
    fatal: Arc<AtomicBool>,
}

static FLAGS: LazyLock<Flags> = LazyLock::new(|| {
    let flags = Flags { asked: Arc::default(), fatal: Arc::new(true.into()) };
    if is_ignored() {
        return flags;
    }
    // These run in order. Should they fail to register, Ctrl-C still ends the process.
    let _ = flag::register_conditional_default(SIGINT, flags.fatal.clone())
        .and_then(|_| flag::register(SIGINT, flags.fatal.clone()))
        .and_then(|_| flag::register(SIGINT, flags.asked.clone()));
    flags
});

#[cfg(unix)]
#[allow(unsafe_code, reason = "no safe call asks for a signal's disposition")]
fn is_ignored() -> bool {
    // SAFETY: all zeros is a valid `sigaction`, and with no new action the call only fills it in.
    unsafe {
        let mut current: libc::sigaction = std::mem::zeroed();
        libc::sigaction(SIGINT, std::ptr::null(), &raw mut current) == 0
            && current.sa_sigaction == libc::SIG_IGN
    }
}

#[cfg(not(unix))]
fn is_ignored() -> bool {
    false
}

/// Dies by the signal, if it came. A shell takes any exit, even with 130, to mean that the command
/// dealt with Ctrl-C, and goes on with its loop or script.
pub fn pass_on() {
    if cfg!(unix) && FLAGS.asked.load(Ordering::SeqCst) {
        let _ = signal_hook::low_level::emulate_default_handler(SIGINT);
    }
}

/// While one lives, Ctrl-C is a request to stop. They end in the reverse order of their making.
pub struct Listener {
    was_fatal: bool,
}

impl Listener {
    pub fn new() -> Self {
        let asked = FLAGS.asked.load(Ordering::SeqCst);
        Self { was_fatal: FLAGS.fatal.swap(asked, Ordering::SeqCst) }
    }

    pub fn has_heard(&self) -> bool {
        FLAGS.asked.load(Ordering::SeqCst)
    }
}

impl Drop for Listener {
    fn drop(&mut self) {
        FLAGS.fatal.fetch_or(self.was_fatal, Ordering::SeqCst);
    }
}
