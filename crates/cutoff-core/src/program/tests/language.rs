//! What reads, what does not, and what the errors say.

use super::{program, row, verdict};
use crate::program::parse_program;
use crate::testing::{Random, rounds};
use crate::text::language::{DiagnosticKind, is_program, parse};

const HEAD: &str =
    "shared x = 0 in 0..3; shared f[0..1] = false; shared w = a in {a, b}; queue q\n";

/// The instructions of a process with this body, without where they were written.
fn operations(body: &str) -> String {
    let program = program(&format!("{HEAD}process p {{\n{body}\n}}"));
    let operations =
        program.code.instructions.iter().map(|it| (it.operation, it.context.is_atomic));
    format!("{:?}", operations.collect::<Vec<_>>())
}

#[test]
fn the_habits_of_other_languages_read_as_they_are_meant() {
    for (habit, tidy) in [
        ("while (x) {\n}", "while x { }"),
        ("while (x);", "while x { }"),
        ("while (x)\n{\nskip;\n}", "while x { skip }"),
        ("x++; ++x; x--;", "x += 1; x += 1; x -= 1"),
        ("x := 1", "x = 1"),
        ("await (x && !f[0] || f[1]);", "await x and not f[0] or f[1]"),
        ("await !x == 1", "await (not x) == 1"),
        ("await not x == 1", "await not (x == 1)"),
        ("await (x == 1\n  and f[0])", "await x == 1 and f[0]"),
        ("await x == 1 and\n  f[0]", "await x == 1 and f[0]"),
        ("if (x) skip; else x = 1;", "if x { skip } else { x = 1 }"),
        (
            "if x { skip }\nelif f[0] { x = 1 }\nelse { pass }",
            "if x { skip } else if f[0] { x = 1 } else { skip }",
        ),
        ("while True { if x = 1 { break } }", "while true { if x == 1 { break } }"),
        ("/* a\nb */ skip # c {\nx = 4 / 2 // d /*", "skip; x = 4 / 2"),
        ("inside:\n  skip", "inside: skip"),
        ("x ＝ １ − 1", "x = 1 - 1"),
        (
            "local idle = 1; idle += 1; local loop = 0; loop = 1",
            "local i = 1; i += 1; local l = 0; l = 1",
        ),
    ] {
        assert_eq!(operations(habit), operations(tidy), "{habit}");
    }
}

#[test]
fn a_do_loop_runs_its_body_before_its_test() {
    let text = "shared x = 0 in 0..2\nprocess p * 1 { do { x++ } while (x < 0); assert x == 1 }";
    assert!(row(&verdict(text), "assert").holding.contains(0));
}

/// Requires one error, which is about `marked`, and whose message or help has `words`.
#[track_caller]
fn refuses(text: &str, marked: &str, words: &str) {
    let parsed = parse_program(text, &[]);
    let [error] = &parsed.diagnostics[..] else { panic!("{text}\n{:#?}", parsed.diagnostics) };
    assert!(parsed.program.is_none() && error.kind == DiagnosticKind::Error, "{text}");
    assert_eq!(&text[error.span.0 as usize..error.span.1 as usize], marked, "{text}: {error}");
    assert!(error.to_string().contains(words), "{text}: {error}");
}

#[test]
fn an_error_in_a_statement_names_its_place_and_says_what_to_write() {
    for (body, marked, words) in [
        ("y = 1", "y", "`local y = 0`"),
        ("local ticket = 0; x = tikcet", "tikcet", "did you mean `ticket`?"),
        ("{ local t = 0 }; x = t", "t", "end of its block"),
        ("cs: { /* critical */ }", "cs", "`cs: skip`"),
        ("cs: ;", "cs", "`cs: skip`"),
        ("signal(x)", "signal", "`atomic { s += 1 }`"),
        ("synchronized (x) { skip }", "synchronized", "`atomic { }`"),
        ("int t = 0", "int", "`local`"),
        ("local t", "", "`local t = 0`"),
        ("while x:\n  skip", ":", "braces"),
        ("while (x)\n  skip", "", "braces"),
        ("awiat x", "awiat", "did you mean `await`?"),
        ("for (i = 0; i < 2; i++) { skip }", "(", "`for i in 0..n-1 { }`"),
        ("for i in 0..x { skip }", "x", "`local`"),
        ("for i in 0..1 { i = 0 }", "i", "cannot be assigned"),
        ("if --x { skip }", "--", "statement of its own"),
        ("x = x++", "++", "statement of its own"),
        ("await x & 1", "&", "`and`"),
        ("await 0 < x < 2", "<", "chained"),
        ("x == 1", "==", "`await x == 1`"),
        ("f = true", "f", "needs an index"),
        ("x[0] = 1", "x", "not an array"),
        ("f[0][1] = 1", "[", "only one index"),
        ("w = 1", "1", "its words are `a`, `b`"),
        ("x = a", "a", "mixes a word with a number"),
        ("if w { skip }", "w", "`==` and `!=`"),
        ("break", "break", "no loop"),
        ("return 1", "return", "no result"),
        ("else { skip }", "else", "follows no `if`"),
        ("atomic { here: skip }", "here", "before `atomic`"),
        ("atomic { sleep(q); x = 1 }", "sleep(q)", "last thing"),
        ("sleep(x)", "x", "`queue q`"),
        ("cas(x, 1)", "cas", "`cas(x, old, new)`"),
        ("local t = 0; swap(t, 1)", "t", "shared variable"),
        ("notifyAll(q)", "notifyAll", "did you mean `wake_all`?"),
        ("here: await here < 2", "here", "only a check"),
        ("shared y = false", "shared", "outside all processes"),
        ("local N = 2", "N", "number of processes"),
    ] {
        refuses(&format!("{HEAD}process p {{\n{body}\n}}"), marked, words);
    }
}

#[test]
fn an_error_in_a_declaration_names_its_place_and_says_what_to_write() {
    for (declaration, marked, words) in [
        ("shared y = 0", "y = 0", "needs a range"),
        ("shared y = 5 in 0..3", "5", "outside its range"),
        ("shared y = 2 in 0..N", "2", "when `N` is 1"),
        ("shared y[2] = false", "]", "`flag[0..1]`"),
        ("shared y = 0 in 0..k", "k", "`param k = 3`"),
        ("shared y = fre in {free, held}", "fre", "did you mean `free`?"),
        ("shared y = 0 in {0, 1}", "0", "`in 0..3`"),
        ("shared x = false", "x", "from line 1"),
        ("int y = 0", "int", "`shared x = 0 in 0..3`"),
        ("param N = 3", "N", "`process p * k { }`"),
        ("param k = N", "N", "cannot depend"),
        ("process other { skip }", "other", "only one"),
        ("process other * -1 { skip }", "-1", "negative"),
        ("process other(i) { skip }", "(", "`me`"),
        ("procedure g() { g() }\nprocess r * 1 { g() }", "g()", "calls itself"),
        ("procedure g(v) { v = 1 }\nprocess r * 1 { g(2); g(3) }", "v", "not a variable"),
        ("procedure g(v) { skip }\nprocess r * 1 { g() }", "g()", "takes 1 argument"),
        ("procedure g() { skip }\nprocess r * 1 { x = g() }", "g", "no result"),
        ("check deadlock: avoid inside", "deadlock", "every program has"),
        ("check c: never inside", "never", "did you mean `avoid`?"),
        ("check c: avoid insde >= 2", "insde", "did you mean `inside`?"),
        ("check c: inside leads to outside", "outside", "no statement has the label"),
        ("check c: avoid t == 1", "t", "`assert`"),
        ("check c: avoid maybe", "maybe", "cannot make a choice"),
        ("check c: avoid f[2]", "f[2]", "are 0..1"),
        ("process r * 1 { x: skip }\ncheck c: avoid x", "x", "both a label and a shared variable"),
        ("/* open", "/*", "never closed"),
    ] {
        refuses(
            &format!("{HEAD}process p {{ local t = 0; inside: skip }}\n{declaration}"),
            marked,
            words,
        );
    }
    refuses("process p * 2 { await N == 2 }", "N", "this program has none");
    refuses("process p {\n skip", "{", "never closed");
    refuses("shared x = false", "", "no `process`");
}

#[test]
fn reading_goes_on_after_an_error_and_keeps_the_parameters() {
    let parsed = parse_program(
        "param k = 2\nprocess p {\n x = \n if { y } \n skip skip\n}",
        &[("k".into(), 5)],
    );
    assert_eq!(parsed.diagnostics.iter().map(|it| it.line).collect::<Vec<_>>(), [3, 4, 5]);
    assert_eq!(parsed.parameters[0].value, 5);
    let unknown = parse_program("param k = 2; process p { skip }", &[("j".into(), 5)]);
    assert!(unknown.diagnostics[0].to_string().contains("this program has `k`"));
}

#[test]
fn what_may_be_a_slip_gets_a_warning() {
    for (text, words) in [
        ("shared t = 0 in 0..1; process p { t = t ^ 1 }", "`1 - x`"),
        ("shared t = 0 in 0..1; process p { local t = 1 }", "hides the shared variable"),
        ("procedure f() { nothing = 1 }; process p { skip }", "never called"),
    ] {
        let parsed = parse_program(text, &[]);
        assert!(
            parsed.program.is_some() && parsed.diagnostics[0].to_string().contains(words),
            "{text}"
        );
    }
}

#[test]
fn a_text_is_a_program_only_if_it_declares_what_programs_do() {
    for text in ["process p { }", "/* a */ process p * 2 {", "# c\nPROCESS p", "shared x = 0"] {
        assert!(is_program(text), "{text}");
        assert!(parse(text, &[]).diagnostics[0].message.contains("is a program"));
    }
    for text in [
        "start process; register 0; target queue; process -> queue : W(1) // process p { }",
        "start a; register #; target a; a -> a : R(#)\n# process p",
        "shared register x\na -> b : W(1)",
    ] {
        assert!(!is_program(text), "{text}");
    }
}

#[test]
fn a_damaged_program_gives_errors_with_sound_places_or_else_a_program() {
    let cases = super::cases::cases();
    let (mut random, mut programs) = (Random::new(1), 0);
    let mut below = |bound: usize| random.below(bound) as usize;
    for _ in 0..rounds(2_000) {
        let text = &cases[below(cases.len())].1.text;
        let mut pieces: Vec<&str> =
            text.split_inclusive(|it: char| !it.is_alphanumeric()).collect();
        let strays =
            ["", "é", "/*", "#", "{", "}", "--", "!", "\r", "N ", "me ", "idle ", "99999999999 "];
        for _ in 0..=below(2) {
            let other = if below(2) == 0 {
                strays[below(strays.len())]
            } else {
                pieces[below(pieces.len())]
            };
            let at = below(pieces.len());
            pieces[at] = other;
        }
        let text = pieces.concat();
        let parsed = parse_program(&text, &[]);
        assert_eq!(
            parsed.program.is_none(),
            parsed.diagnostics.iter().any(|it| it.is_error()),
            "{text}"
        );
        for error in &parsed.diagnostics {
            assert!(text.get(error.span.0 as usize..error.span.1 as usize).is_some(), "{text}");
        }
        programs += u32::from(parsed.program.is_some());
    }
    assert!(programs > 0);
}
