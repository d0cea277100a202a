//! Any bytes give errors, or the text of a protocol that has none.

#![no_main]

use cutoff_core::{Diagnostic, Protocol, decode, reduce_machine};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(machine) = decode(bytes) else { return };
    let reduction = reduce_machine(&machine);
    assert_eq!(reduction.text.is_none(), reduction.diagnostics.iter().any(Diagnostic::is_error));
    if let Some(text) = reduction.text {
        text.parse::<Protocol>().unwrap_or_else(|error| panic!("{error}\n{text}"));
    }
});
