//! Any bytes give a refusal, or a verdict that is true of the protocol.

#![no_main]

use std::sync::LazyLock;

use cutoff_core::{Budget, CheckOptions, Protocol, Stop, Verdict, check, verify};

macro_rules! samples {
    ($($name:literal),*) => {
        [$(include_str!(concat!("../../crates/cutoff-core/tests/certificates/", $name, ".rp"))),*]
    };
}

static SAMPLES: LazyLock<[(Protocol, Verdict); 7]> = LazyLock::new(|| {
    samples!("fork", "parity", "wakeup", "spinlock", "cas-election", "guarded", "no-crowd").map(
        |text| {
            let protocol = text.parse().expect("a sample has no errors");
            let verdict = check(&protocol, &CheckOptions::default(), &mut Budget::default());
            (protocol, verdict)
        },
    )
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for (protocol, truth) in &*SAMPLES {
        let mut polls = 0;
        let mut budget = Budget::new(1 << 26).watched(|_| {
            polls += 1;
            if polls < 30 { Ok(()) } else { Err(Stop::Time) }
        });
        let Ok(proved) = verify(protocol, bytes, &mut budget) else { continue };
        let last =
            [proved.checked_upto, truth.checked_upto].into_iter().flatten().fold(50, u32::min);
        for size in 0..=last {
            assert_eq!(proved.failing.contains(size), truth.failing.contains(size));
            assert_eq!(proved.possible.contains(size), truth.possible.contains(size));
        }
    }
});
