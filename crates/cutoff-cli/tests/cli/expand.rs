use crate::support::cutoff;

#[test]
fn the_flat_text_has_no_loops_and_the_same_verdict() {
    let counter = ["#example=counter", "--set", "n=2"];
    let flat = cutoff(["expand"].iter().chain(&counter)).text();
    let first_words: Vec<_> = flat.lines().filter_map(|line| line.split(' ').next()).collect();
    assert!(!first_words.iter().any(|word| ["param", "for", "if"].contains(word)), "{flat}");

    let verdict = cutoff(["check", "-"]).stdin(&flat).json();
    assert_eq!(verdict, cutoff(["check"].iter().chain(&counter)).json());
    assert_eq!(verdict["cutoff"]["tight"], 6);
    assert_eq!(cutoff(["expand"].iter().chain(&counter)).json()["text"], flat);
}

#[cfg(target_os = "linux")]
#[test]
fn reading_a_text_at_the_limits_takes_no_more_memory_than_the_manual_says() {
    use std::io::Read;

    let number_after = |text: &str, words: &str| -> usize {
        let rest = text.split_once(words).unwrap().1;
        rest.split_whitespace().next().unwrap().parse().unwrap()
    };
    let promised = number_after(include_str!("../../../../docs/cli.md"), "on top, and takes up to");

    let mut text = "start a; register 0; target a
        for i in 0..3998 { for j in 0..49 { q[i] -> q[j] : R(i) W(j) } }; a -> a : R(0)"
        .to_owned();
    text += &",R(0)".repeat((cutoff_core::FILE_LIMIT - text.len()) / 5);
    let mut child = cutoff(["expand", "-"]).stdin(text).spawn();
    // It has read all before it writes, and then waits, as the pipe is full.
    child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
    child.kill().unwrap();
    child.wait().unwrap();
    let peak = number_after(&status, "VmHWM:") >> 10;
    assert!(peak <= promised, "{peak} MiB");
}
