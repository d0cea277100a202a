use serde_json::{Value, json};

use crate::support::{case, cutoff, saved};

fn certificate(name: &str) -> String {
    cutoff(["certify", &case(name)]).text()
}

#[test]
fn verify_prints_the_verdict_that_certify_has_proved() {
    for name in ["counter-2", "parity"] {
        let (file, wanted) = (case(name), cutoff(["check", &case(name)]).json());
        let proved = cutoff(["verify", &file, "-"]).stdin(certificate(name)).json();
        for field in ["cutoff", "repeats", "failing", "possible", "checked_upto"] {
            assert_eq!(proved[field], wanted[field], "{field} of {name}");
        }
    }
    let file = saved("counter.json", certificate("counter-2"));
    let words = cutoff(["verify", &case("counter-2"), &file]).text();
    assert!(
        words.starts_with("The certificate proves this verdict.\n\nNegative cut-off 6."),
        "{words}"
    );
}

#[test]
fn a_verdict_that_goes_size_by_size_has_a_certificate_too() {
    let file = cutoff(["certify", &case("parity"), "--upto", "5"]).text();
    let proved = cutoff(["verify", &case("parity"), "-"]).stdin(file).json();
    assert_eq!(
        (&proved["failing"], &proved["checked_upto"]),
        (&json!([[2, 2], [4, 4]]), &json!(5))
    );
}

#[test]
fn check_gives_both_on_request() {
    let file = case("filter-3");
    let report = cutoff(["check", &file, "--certify"]).json();
    assert_eq!(report["cutoff"]["tight"], 3);
    cutoff(["verify", &file, "-"]).stdin(report["certificate"].to_string()).text();
    assert!(cutoff(["check", &file, "--certify"]).text().contains("\nChecked: "));
    assert_eq!(cutoff(["check", &file]).json().get("certificate"), None);
}

#[test]
fn each_kind_of_bad_certificate_has_its_status_and_its_words() {
    let honest = certificate("filter-3");
    let changed = |field: &str, value: Value| {
        let mut certificate: Value = serde_json::from_str(&honest).unwrap();
        *certificate.pointer_mut(field).unwrap() = value;
        certificate.to_string()
    };
    for (file, status, words) in [
        (changed("/verdict/failing", json!([[1, 1]])), 1, "size 2 is not proved not failing"),
        (
            changed("/ways/target/0/set", json!(1)),
            1,
            "stage 0 of the way `target` does not lead on",
        ),
        (certificate("filter-2"), 1, "it is for another protocol"),
        (changed("/version", json!(2)), 2, "it has version 2"),
        (changed("/period", json!("\u{1b}[2J".repeat(1000))), 2, "invalid type"),
        (honest[..honest.len() / 2].to_owned(), 2, "it is cut short"),
        ("start a".to_owned(), 2, "not a certificate"),
    ] {
        let errors = cutoff(["verify", &case("filter-3"), "-"]).stdin(file).fails(status);
        assert!(
            errors.contains(words) && errors.len() < 400 && !errors.contains('\u{1b}'),
            "{errors}"
        );
    }
    assert!(cutoff(["verify", &case("filter-3"), "no-such.json"]).fails(2).contains("cannot read"));
}

#[test]
fn both_commands_keep_to_their_limits() {
    let (file, honest) = (case("filter-3"), certificate("filter-3"));
    let huge = honest.clone() + &" ".repeat(1 << 20);
    assert!(
        cutoff(["verify", &file, "-", "--memory", "8M"]).stdin(huge).fails(3).contains("--memory")
    );
    let slow = honest.replace("\"checked_upto\":null", "\"checked_upto\":4000000000");
    assert!(
        cutoff(["verify", &file, "-", "--timeout", "50ms"])
            .stdin(slow)
            .fails(3)
            .contains("--timeout")
    );
    let errors = cutoff(["certify", "#example=refill&n=6", "--timeout", "200ms"]).fails(3);
    assert!(errors.contains("no certificate was found"), "{errors}");
}

#[test]
fn each_check_of_a_program_is_certified_or_said_not_to_be() {
    let lock = "shared held = false
        process p { await not held; held = true; inside: skip; held = false }
        check mutex: avoid inside >= 2";
    let file = saved("certified-lock.rp", lock);
    let report = cutoff(["check", &file, "--certify"]).json();
    for row in report["checks"].as_array().unwrap() {
        let verify = cutoff(["verify", &file, "-", "--check", row["name"].as_str().unwrap()]);
        assert_eq!(verify.stdin(row["certificate"].to_string()).json()["failing"], row["failing"]);
    }
    let counting = "shared x = 0 in 0..N\nprocess p { x += 1 }";
    let errors = cutoff(["check", "-", "--certify", "--upto", "2"]).stdin(counting).fails(3);
    assert!(errors.contains("`range` has no certificate"), "{errors}");
}
