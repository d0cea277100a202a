use crate::support::{case, cutoff};

#[test]
fn the_runs_of_a_seed_are_counted_and_their_interval_holds_the_probability() {
    let simulate = |seed| cutoff(["simulate", &case("running"), "-n", "3", "--seed", seed]).json();
    let report = simulate("7");
    let count = |key: &str| report[key].as_u64().unwrap();
    assert_eq!((count("reached") + count("lost"), count("cut_short")), (1000, 0));
    let end = |key: &str| report["interval"][key].as_f64().unwrap();
    assert!(end("low") < 0.5 && 0.5 < end("high") && end("high") - end("low") < 0.07);
    let bins = report["hitting_times"]["histogram"].as_array().unwrap();
    assert_eq!(bins.iter().map(|bin| bin["runs"].as_u64().unwrap()).sum::<u64>(), count("reached"));
    assert_eq!(report, simulate("7"));
    assert_ne!(report["hitting_times"], simulate("8")["hitting_times"]);
}

#[test]
fn runs_cut_short_give_a_range_and_no_estimate() {
    let call = || cutoff(["simulate", &case("filter-6"), "-n", "6", "--max-steps", "100"]);
    let text = call().text();
    assert!(text.contains("cut short    1000 (at 100 steps"), "{text}");
    assert!(text.contains("0.000 to 1.000"), "{text}");
    assert!(call().json()["estimate"].is_null());
}

#[test]
fn a_trace_lists_its_steps() {
    let call = || cutoff(["simulate", &case("visit-once-repeat"), "-n", "1", "--trace"]);
    let wanted = "Start: a; register 0
      1  a -> goal : W(1)
      2  goal -> gone : W(2)
Lost: gone; register 2
";
    assert_eq!(call().text(), wanted);
    let listing = call().json();
    assert_eq!((&listing["ending"], &listing["steps"][1]["to"]), (&"lost".into(), &"gone".into()));
}

#[test]
fn a_timeout_reports_the_runs_so_far() {
    let arguments = ["-n", "3", "--runs", "4000000000", "--timeout", "100ms"];
    let done = cutoff(["simulate", &case("running")].into_iter().chain(arguments)).run();
    assert_eq!(done.status, 3);
    assert!(done.stdout.contains("reached") && done.stderr.contains("time limit"), "{done:?}");
}

#[test]
fn bad_numbers_are_refused_with_their_range() {
    for (option, value) in
        [("--seed", "-1"), ("--seed", "abc"), ("--runs", "0"), ("--max-steps", "1e3")]
    {
        let message = cutoff(["simulate", &case("running"), "-n", "3", option, value]).fails(2);
        assert!(message.contains(option) && message.contains("to 4294967295"), "{message}");
    }
}
