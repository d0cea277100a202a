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
