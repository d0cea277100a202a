use serde_json::json;

use crate::support::{case, cutoff};

#[test]
fn json_has_floats_or_fractions() {
    let exact = cutoff(["solve", &case("parity"), "-n", "3", "--exact"]).json();
    let wanted = json!({
        "schema": 1, "objective": "reach", "size": 3, "almost_sure": true, "possible": true,
        "probability": "1", "failure_probability": "0", "expected_steps": "13/3",
        "configurations": exact["configurations"].as_u64().unwrap(),
    });
    assert_eq!(exact, wanted);

    let rounded = cutoff(["solve", &case("slow"), "-n", "1"]).json();
    assert!((rounded["probability"].as_f64().unwrap() - 0.5).abs() < 1e-12);
    assert_eq!(
        (&rounded["almost_sure"], &rounded["expected_steps"]),
        (&json!(false), &json!(null))
    );
}

#[test]
fn a_tiny_chance_of_failing_is_never_shown_as_zero() {
    let text = cutoff(["solve", &case("parity"), "-n", "100"]).text();
    assert!(text.contains("probability     1 - 1.392955569e-24\n"), "{text}");

    let text = cutoff(["solve", &case("parity"), "-n", "2000"]).text();
    assert!(text.contains("7.5638913231e-478 (too small for a float)"), "{text}");
    let report = cutoff(["solve", &case("parity"), "-n", "2000"]).json();
    assert_eq!(report["failure_probability"], "7.5638913231e-478");
}

#[test]
fn a_size_that_is_too_large_is_sent_to_the_simulator() {
    // The first is foreseen. The second is atomic, and fills its budget.
    for (name, size) in [("running", "1000000"), ("parity", "4000000000")] {
        let message = cutoff(["solve", &case(name), "-n", size, "--memory", "4M"]).fails(3);
        assert!(message.contains("memory limit") && message.contains("at least"), "{message}");
        assert!(message.contains(&format!("cutoff simulate FILE -n {size}")), "{message}");
    }
}

#[test]
fn a_bad_size_is_refused_with_the_range() {
    for size in ["0", "-3", "2.5", "many", "4294967296"] {
        let message = cutoff(["solve", &case("running"), "-n", size]).fails(2);
        assert!(message.contains("from 1 to 4294967295"), "{message}");
    }
}
