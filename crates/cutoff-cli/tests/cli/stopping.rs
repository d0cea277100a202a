//! A spent budget, Ctrl-C and a closed pipe.

use std::io::{BufRead, BufReader};

use serde_json::Value;

use crate::support::{case, cutoff, finish};

/// No machine checks this many sizes one by one.
const ENDLESS: [&str; 2] = ["--upto", "4000000000"];

/// Holds a partial verdict on the parity protocol to what is true of it.
fn assert_partial_and_right(json: &str, stopped: &str) {
    let verdict: Value = serde_json::from_str(json).unwrap();
    assert_eq!(verdict["stopped"], stopped);
    assert_eq!(verdict["cutoff"], Value::Null);
    let upto = verdict["checked_upto"].as_u64().unwrap();
    let even: Vec<_> = (2..=upto).step_by(2).map(|size| [size, size]).collect();
    assert_eq!(verdict["failing"], serde_json::json!(even));
}

#[test]
fn out_of_time_it_prints_what_it_knows_and_exits_with_3() {
    let parity = case("parity");
    let done =
        cutoff(["check", &parity, "--json", "--timeout", "0.2"].iter().chain(&ENDLESS)).run();
    assert_eq!(done.status, 3);
    assert!(done.stderr.contains("time limit") && done.stderr.contains("--timeout"));
    assert_partial_and_right(&done.stdout, "time");
}

#[test]
fn out_of_memory_it_claims_no_cut_off_whatever_was_expected() {
    let counter = "#example=counter&n=40";
    let done = cutoff(["check", counter, "--memory", "1M", "--expect", "positive"]).run();
    assert_eq!(done.status, 3);
    assert!(done.stderr.contains("memory limit") && done.stderr.contains("--memory"));
    assert!(done.stdout.starts_with("Stopped before"), "{}", done.stdout);
}

#[cfg(target_os = "linux")]
#[test]
fn under_a_cap_on_memory_it_stops_and_does_not_abort() {
    let capped = r#"ulimit -v 200000
        exec "$0" simulate '#example=filter&n=300' -n 1000000 --trace --max-steps 4000000000"#;
    let arguments = ["-c", capped, env!("CARGO_BIN_EXE_cutoff")];
    let output = std::process::Command::new("sh").args(arguments).output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(3), "{message}");
    assert!(message.contains("memory limit"), "{message}");
}

/// Sends `signal` to an endless sweep. Gives the signal that it died by, its rows and its errors.
#[cfg(unix)]
fn signalled(signal: &str) -> (Option<i32>, Vec<String>, String) {
    use std::os::unix::process::ExitStatusExt;

    let text = std::fs::read_to_string(case("parity")).unwrap() + "param n = 1\n";
    let mut child = cutoff(["sweep", "-"].iter().chain(&ENDLESS)).stdin(text).spawn();
    // The command listens for the signal before it prints the header.
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    lines.next().unwrap().unwrap();
    let kill = format!("kill -{signal} {}", child.id());
    assert!(std::process::Command::new("sh").args(["-c", &kill]).status().unwrap().success());

    let rows = lines.map(Result::unwrap).collect();
    let output = child.wait_with_output().unwrap();
    (output.status.signal(), rows, String::from_utf8(output.stderr).unwrap())
}

#[cfg(unix)]
#[test]
fn a_request_to_terminate_ends_it_by_that_signal() {
    assert_eq!(signalled("TERM").0, Some(15));
}

#[cfg(unix)]
#[test]
fn after_ctrl_c_it_says_what_is_known_and_dies_by_the_signal() {
    let (signal, rows, errors) = signalled("INT");
    assert_eq!(signal, Some(2));
    assert!(errors.contains("the analysis was stopped"));
    // There is no row if the signal came before the first analysis began.
    assert!(rows.iter().all(|row| row.contains("the analysis was stopped")), "{rows:?}");
}

#[cfg(unix)]
#[test]
fn a_ctrl_c_that_was_ignored_at_the_start_stays_ignored() {
    // The signal comes after the header, which the command prints once it would listen.
    let script = r#"trap '' INT
        sh -c 'echo $$; exec "$0" sweep "$1" --upto 4000000000 --timeout 1' "$0" "$1" |
        { read process; read header; kill -INT "$process"; cat; }"#;
    let text = std::fs::read_to_string(case("parity")).unwrap() + "param n = 1\n";
    let link = cutoff(["link", "-"]).stdin(text).run().stdout;
    let arguments = ["-c", script, env!("CARGO_BIN_EXE_cutoff"), link.trim()];
    let output = std::process::Command::new("sh").args(arguments).output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(message.contains("time limit"), "{message}");
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let text = "start q0; register 0; target q1
                for i in 0..199 { for j in 0..99 { q[j] -> q[j+1] : W(i) } }";
    let mut child = cutoff(["expand", "-"]).stdin(text).spawn();
    // Far more is to come than a pipe holds.
    BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    let done = finish(child);
    assert_eq!((done.status, done.stderr.as_str()), (0, ""));
}

#[test]
fn an_export_far_longer_than_its_protocol_keeps_to_the_memory_limit() {
    let long = "q".repeat(20_000);
    let text =
        format!("start {long}; register 0; target t0; for i in 0..999 {{ {long} -> t[i] : W(i) }}");
    for language in ["dot", "prism"] {
        let export = cutoff(["export", "-", "--to", language, "-n", "2", "--memory", "8M"]);
        assert!(export.stdin(&text).fails(3).contains("memory limit"));
    }
}
