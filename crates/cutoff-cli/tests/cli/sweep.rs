use serde_json::{Value, json};

use crate::support::{case, cutoff};

/// A line of n + 1 locations, where one write divides by n - 2.
const LINE: &str = "param n = 1 in 1..3; param pad = 0; start q0; register 0; target q[n]
                    for i in 1..n { q[i-1] -> q[i] : W(pad / (n - 2)) }";

fn column(sweep: &Value, pointer: &str) -> Value {
    let points = sweep["points"].as_array().unwrap();
    points.iter().map(|point| point.pointer(pointer).cloned().unwrap_or_default()).collect()
}

#[test]
fn the_filter_is_a_line_and_the_counter_an_exponential() {
    let filter = cutoff(["sweep", "#example=filter", "--over", "n=2..9", "--step", "3"]).json();
    assert_eq!(column(&filter, "/value"), json!([2, 5, 8]));
    assert_eq!(column(&filter, "/verdict/cutoff/tight"), json!([2, 5, 8]));

    let counter = cutoff(["sweep", "#example=counter", "--over", "n=1..4"]).json();
    assert_eq!(column(&counter, "/verdict/cutoff/tight"), json!([3, 6, 11, 20]));
    assert_eq!((&counter["parameter"], &counter["complete"]), (&json!("n"), &json!(true)));
}

#[test]
fn the_table_and_the_csv_have_a_row_for_each_value() {
    let sweep = ["sweep", "#example=filter", "--over", "n=1..3", "--step", "2"];
    assert_eq!(
        cutoff(sweep).text(),
        "n  kind      cut-off  locations   rules  failing\n\
         1  positive        1          2       2  none\n\
         3  positive        3          4       6  1–2\n"
    );
    assert_eq!(
        cutoff(sweep.iter().chain(&["--csv"])).text(),
        "n,kind,cut-off,locations,rules,failing,note\n1,positive,1,2,2,none,\n3,positive,3,4,6,1–2,\n"
    );
}

#[test]
fn the_csv_keeps_a_spreadsheet_from_reading_dates() {
    let text =
        std::fs::read_to_string(crate::support::case("parity")).unwrap() + "param mar1 = 1 in 1..1";
    let csv = cutoff(["sweep", "-", "--csv", "--upto", "6"]).stdin(text).text();
    assert!(csv.starts_with("'mar1,") && csv.contains(",\"'2, 4, 6\","), "{csv}");
}

#[test]
fn an_error_at_one_value_leaves_the_others_and_exits_with_2() {
    let done = cutoff(["sweep", "-", "--json"]).stdin(LINE).run();
    assert_eq!(done.status, 2);
    assert!(done.stderr.contains("<stdin>:2:"), "{}", done.stderr);
    let sweep = serde_json::from_str(&done.stdout).unwrap();
    assert_eq!(column(&sweep, "/locations"), json!([2, null, 4]));
    assert_eq!(column(&sweep, "/error/line"), json!([null, 2, null]));

    let csv = cutoff(["sweep", "-", "--csv"]).stdin(LINE).run().stdout;
    assert!(csv.contains("\n2,,,,,,\"line 2, column "), "{csv}");
}

#[test]
fn the_other_parameters_keep_their_settings() {
    let sweep = cutoff(["sweep", "-", "--over", "pad=-1..0", "--set", "n=5"]).stdin(LINE).json();
    assert_eq!(column(&sweep, "/locations"), json!([6, 6]));
}

#[test]
fn it_ends_at_the_first_limit_and_keeps_the_points_before_it() {
    let range = ["sweep", "-", "--over", "n=3..20003", "--step", "10000", "--json"];
    let done = cutoff(range).stdin(LINE).run();
    assert_eq!(done.status, 3);
    let sweep = serde_json::from_str(&done.stdout).unwrap();
    assert_eq!(column(&sweep, "/error/kind"), json!([null, "limit"]));
    assert_eq!(sweep["complete"], false);
}

#[test]
fn a_sweep_that_cannot_be_made_is_refused_with_its_cause() {
    let over = |range| cutoff(["sweep", "#example=filter", "--over", range]);
    assert!(cutoff(["sweep", &case("running")]).fails(2).contains("no parameter to sweep"));
    assert!(over("m=1..2").fails(2).contains("this protocol has `n`"));
    assert!(over("n=5..1").fails(2).contains("empty"));
    assert!(over("n=5").fails(2).contains("n=1..8"));
    assert!(over("n=1..9223372036854775807").fails(3).contains("limit"));
}

#[test]
fn a_slip_and_an_empty_reason_are_told_once_by_a_sweep_and_by_a_check() {
    let text = "param n = 1 in 1..3; start a; register x = 0, y = 0; objective avoid
        target c >= 2 or R(x: eror)
        a -> b : R(x: 0) W(x: error) W(y: 1); b -> c : R(x: 0) R(y: 1)";
    for command in ["sweep", "check"] {
        let done = cutoff([command, "-"]).stdin(text).run();
        assert_eq!(done.status, 0);
        for words in ["did you mean `error`?", "nobody ever gets to `c`", "<stdin>:2:16"] {
            assert_eq!(done.stderr.matches(words).count(), 1, "{words}: {}", done.stderr);
        }
    }
}
