use serde_json::json;

use crate::support::cutoff;

const INCREMENT: &str = "tape 1 1 0\nstart carry\ncarry, 1 -> carry, 0, R\ncarry, 0 -> halt, 1, S";

#[test]
fn a_machine_that_halts_has_a_negative_cutoff_at_its_number_of_cells() {
    let protocol = cutoff(["machine", "-"]).stdin(INCREMENT).text();
    assert_eq!(cutoff(["machine", "-"]).stdin(INCREMENT).json()["text"], protocol);
    let verdict = cutoff(["check", "-"]).stdin(protocol).json();
    assert_eq!(verdict["cutoff"], json!({ "kind": "negative", "tight": 3 }));
}

#[test]
fn a_malformed_machine_is_bad_input() {
    let errors = cutoff(["machine", "-"]).stdin(INCREMENT.replace("0, R", "0, up")).fails(2);
    assert!(errors.contains("expected a move") && errors.contains("<stdin>:3:23"), "{errors}");
}

#[test]
fn a_tape_too_long_for_a_protocol_is_past_a_limit() {
    let long = INCREMENT.replace("tape", &format!("tape{}", " 1".repeat(3000)));
    assert!(cutoff(["machine", "-"]).stdin(long).fails(3).contains("limit of 5,000 locations"));
}
