//! Any text gives errors with sound places, or a program that can be checked, compiled and run.

#![no_main]

use cutoff_core::{
    Budget, Diagnostic, FILE_LIMIT, ProgramError, ProgramOptions, Protocol, Stop, check_program,
    compile, is_program, parse, parse_program, program_witness,
};

/// A budget of about so many milliseconds.
fn budget(mut polls: u32) -> Budget<'static> {
    Budget::new(64 << 20).watched(move |_| {
        polls = polls.checked_sub(1).ok_or(Stop::Time)?;
        Ok(())
    })
}

fn assert_sound(text: &str, diagnostic: &Diagnostic) {
    let Diagnostic { span, underline, source_line, message, .. } = diagnostic;
    assert!(text.get(span.0 as usize..span.1 as usize).is_some());
    assert!(source_line.get(underline.0 as usize..underline.1 as usize).is_some());
    assert!(!format!("{diagnostic}{source_line}").contains(char::is_control));
    assert!(!message.contains("fault in Cutoff"), "{message}");
}

fn answer<T>(text: &str, result: Result<T, ProgramError>) -> Option<T> {
    if let Err(ProgramError::Text(diagnostic) | ProgramError::NeedsSize(diagnostic)) = &result {
        assert_sound(text, diagnostic);
    }
    result.ok()
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let parsed = parse_program(text, &[]);
    assert_eq!(parsed.program.is_none(), parsed.diagnostics.iter().any(Diagnostic::is_error));
    parsed.diagnostics.iter().for_each(|diagnostic| assert_sound(text, diagnostic));
    assert!(!is_program(text) || parse(text, &[]).protocol.is_none());
    let Some(program) = parsed.program else { return };

    let mut options = ProgramOptions::default();
    options.upto = Some(2);
    let verdict = check_program(&program, &options, &mut budget(10), &mut |_| {});
    for check in answer(text, verdict).map(|verdict| verdict.checks).unwrap_or_default() {
        let size = u32::from(program.has_crowd());
        if let Some(compiled) = answer(text, compile(&program, &check.name, Some(size), &mut budget(3))) {
            let flat = compiled.protocol.to_string();
            assert!(flat.len() > FILE_LIMIT || flat.parse::<Protocol>().is_ok(), "{flat}");
        }
        if let Some(&(size, _)) = check.verdict.failing.ranges().first() {
            let run = answer(text, program_witness(&program, &check.name, size, &mut budget(10)));
            assert!(run.is_none_or(|run| run.is_some()), "{} fails and has no run", check.name);
        }
    }
});
