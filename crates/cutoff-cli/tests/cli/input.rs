//! The forms in which a protocol may arrive, and what is said about bad ones.

use serde_json::json;

use crate::support::{cutoff, saved};

const PAIR: &str = "\
start idle
register 0
target done

idle -> idle : W(0)
idle -> half : R(0)
half -> idle : W(1)
half -> done : R(1)
";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect()
}

#[test]
fn a_file_reads_the_same_however_it_was_saved_or_typed() {
    let windows_1252 = PAIR.replace("half", "état").chars().map(|letter| letter as u8).collect();
    let encodings = [utf16(PAIR, u16::to_le_bytes), utf16(PAIR, u16::to_be_bytes), windows_1252];
    let spellings = [
        format!("\u{feff}{PAIR}"),
        PAIR.replace('\n', "\r\n"),
        PAIR.replace('\n', "\r"),
        PAIR.trim().to_owned(),
        PAIR.replace(' ', "\t"),
        PAIR.replace(' ', "\u{a0}"),
        PAIR.replace("->", "→"),
        PAIR.replace(" -> ", "->").replace(" : ", ":"),
        PAIR.replace('(', " ( ").replace(')', " ) "),
        PAIR.replace("start", "Start").replace("target", "TARGET").replace("R(", "r("),
        PAIR.replace("R(", "read(").replace("W(", "write("),
        PAIR.replace(")\n", ");\n"),
        PAIR.replace("start ", "start: ").replace("register ", "register = "),
        format!("# two are needed\n{}", PAIR.replace("R(1)", "R(1)  # the last step")),
        PAIR.replace("half", "idle'").replace("done", "完了"),
        PAIR.replace("-> half", "-> e\u{301}tat").replace("half", "\u{e9}tat"),
        PAIR.replace("idle", "start").replace("done", "target"),
        format!("{PAIR}half -> idle : W(1), W(0)\n"),
    ];
    let forms = encodings.into_iter().chain(spellings.map(String::into_bytes));
    for (position, form) in forms.enumerate() {
        let path = saved(&format!("my protocol {position}.rp"), &form);
        assert_eq!(cutoff(["check", &path]).json()["failing"], json!([[1, 1]]), "form {position}");
    }
}

#[test]
fn an_error_has_its_place_its_line_and_a_suggestion() {
    let message = cutoff(["check", "-"]).stdin(PAIR.replace("target done", "target dome")).fails(2);
    for part in ["<stdin>:3:8", "3 | target dome\n  |        ^^^^", "did you mean `done`?"] {
        assert!(message.contains(part), "{message}");
    }
}

#[test]
fn only_the_first_twenty_errors_are_shown() {
    let message = cutoff(["check", "-"]).stdin(PAIR.to_owned() + &"a -> b\n".repeat(50)).fails(2);
    assert_eq!(message.matches("error: ").count(), 20);
    assert!(message.contains("only the first 20"));
}

#[test]
fn a_long_line_is_clipped_and_keeps_its_column() {
    let padding = "idle -> idle : W(0); ".repeat(1000);
    let message = cutoff(["check", "-"]).stdin(format!("{PAIR}{padding}?; {padding}")).fails(2);
    assert!(message.contains("<stdin>:9:21001") && message.len() < 1000, "{message}");
}

#[test]
fn a_warning_leaves_the_answer_and_the_status_alone() {
    let done = cutoff(["check", "-", "--json"]).stdin(format!("{PAIR}lone -> done : R(0)")).run();
    assert_eq!(done.status, 0);
    assert!(done.stderr.starts_with("warning: ") && done.stderr.contains("lone"));
    assert!(done.stdout.starts_with("{\"schema\":1,"));
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let hostile = "\u{1b}]0;title\u{7}\u{9b}2J\u{202e}";
    let messages = [
        cutoff(["check", "-"]).stdin(format!("{PAIR}a -> {hostile} // {hostile}")).fails(2),
        cutoff(["check", &format!("missing {hostile}.rp")]).fails(2),
        cutoff(["check", "-", "--set", &format!("{hostile}=1")]).stdin(PAIR).fails(2),
        cutoff(["check", "-", "--upto", hostile]).fails(2),
        cutoff(["check", &format!("#example={hostile}")]).fails(2),
    ];
    for message in messages {
        assert!(!message.contains(['\u{1b}', '\u{7}', '\u{9b}', '\u{202e}']), "{message:?}");
    }
}

#[test]
fn what_is_no_protocol_is_refused_with_its_cause() {
    assert!(cutoff(["check", "-"]).fails(2).contains("`start`"));
    assert!(cutoff(["check", "-"]).stdin([0, 159, 146, 150, 0, 0]).fails(2).contains("not a text"));
    assert!(cutoff(["check", "."]).fails(2).contains("cannot read `.`"));
    assert!(cutoff(["check", "filter"]).fails(2).contains("cutoff example filter"));
    assert!(cutoff(["check", "-", "--set", "m=1"]).stdin(PAIR).fails(2).contains("parameter `m`"));
}

#[test]
fn a_file_may_have_exactly_four_mebibytes() {
    let padded = |length: usize| format!("{PAIR}//{}", "x".repeat(length - PAIR.len() - 2));
    assert_eq!(cutoff(["check", "-"]).stdin(padded(4 << 20)).json()["failing"], json!([[1, 1]]));
    let message = cutoff(["check", "-"]).stdin(padded((4 << 20) + 1)).fails(3);
    assert!(message.contains("limit of 4 MiB") && message.len() < 1000, "{message}");
}

#[cfg(unix)]
#[test]
fn a_file_without_an_end_is_not_read_past_the_limit() {
    assert!(cutoff(["check", "/dev/zero"]).fails(3).contains("limit"));
}

#[test]
fn input_past_a_limit_exits_with_3_and_names_its_line() {
    let nested = format!("a[{}1{}] -> done : R(0)", "(".repeat(200_000), ")".repeat(200_000));
    for line in ["for i in 0..999999999999 { a[i] -> done : R(0) }", &nested] {
        let message = cutoff(["check", "-"]).stdin(format!("{PAIR}{line}")).fails(3);
        assert!(message.contains("limit") && message.contains("<stdin>:9:"), "{message}");
    }
}
