//! Any bytes give errors with sound places, or a protocol whose flat text reads back as itself.

#![no_main]

use cutoff_core::{Diagnostic, FILE_LIMIT, decode, parse};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // The page parses what is typed, which has not been through the decoder.
    let Some(text) = str::from_utf8(bytes).map(str::to_owned).ok().or_else(|| decode(bytes).ok())
    else {
        return;
    };
    let parsed = parse(&text, &[]);
    assert_eq!(parsed.protocol.is_none(), parsed.diagnostics.iter().any(Diagnostic::is_error));
    for diagnostic in &parsed.diagnostics {
        let Diagnostic { span, underline, source_line, .. } = diagnostic;
        assert!(text.get(span.0 as usize..span.1 as usize).is_some());
        assert!(source_line.get(underline.0 as usize..underline.1 as usize).is_some());
        assert!(!format!("{diagnostic}{source_line}").contains(char::is_control));
    }
    if let Some(protocol) = parsed.protocol {
        let flat = protocol.to_string();
        assert!(flat.len() > FILE_LIMIT || flat.parse() == Ok(protocol), "{flat}");
    }
});
