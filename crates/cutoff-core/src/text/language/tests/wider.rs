//! Named registers, leaders, conditions, `avoid` and `stay`: what they mean, and what is said when
//! they are misused.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use super::{only_error, protocol};
use crate::model::protocol::Objective;
use crate::text::language::{DiagnosticKind, parse};

/// Declarations on one line, but for the target.
const HEAD: &str =
    "start a; register x = 0, y = 0; data 0..3; a -> b : W(x: 1); b -> c : R(x: 1)\n";

#[track_caller]
fn label(written: &str) -> Option<String> {
    let flat = protocol(&format!("{HEAD}target c; c -> a : {written}")).to_string();
    flat.lines().find_map(|line| line.strip_prefix("c -> a : ")).map(str::to_owned)
}

fn warnings(text: &str) -> Vec<String> {
    let parsed = parse(text, &[]);
    assert!(parsed.protocol.is_some(), "{:?}", parsed.diagnostics);
    parsed.diagnostics.iter().map(ToString::to_string).collect()
}

#[test]
fn a_ticket_lock_expands_to_its_flat_text() {
    let text = "param k = 2; start idle; register next = 0, serving = 0
        target inside[0..k-1] >= 2; objective avoid
        for t in 0..k-1 {
          idle      -> wait[t]   : R(next: t) W(next: (t+1) % k)
          wait[t]   -> inside[t] : R(serving: t)
          inside[t] -> idle      : W(serving: (t+1) % k)
        }";
    let flat = "data 0, 1\nstart idle\nregister next = 0, serving = 0\n\
        target inside0, inside1 >= 2\nobjective avoid\n\n\
        idle -> wait0 : R(next: 0) W(next: 1)\nwait0 -> inside0 : R(serving: 0)\n\
        inside0 -> idle : W(serving: 1)\nidle -> wait1 : R(next: 1) W(next: 0)\n\
        wait1 -> inside1 : R(serving: 1)\ninside1 -> idle : W(serving: 0)\n";
    assert_eq!(protocol(text).to_string(), flat);
    assert_eq!(protocol(text).objective(), Objective::Avoid);
    assert_eq!(warnings(text), [""; 0]);
}

#[test]
fn registers_and_leaders_add_up_in_the_order_of_their_statements() {
    let read = protocol(
        "a -> b : W(turn: 1); b -> a : R(*); start a; target b; leader b, a
         for i in 0..1 { register flag[i] = down; leader b }
         register turn: 2 - 2, m[1..2][0] = #",
    );
    let registers: Vec<_> = read.named_registers().collect();
    let expected =
        [("flag0", "down"), ("flag1", "down"), ("turn", "0"), ("m1_0", "#"), ("m2_0", "#")];
    assert_eq!(registers, expected);
    assert_eq!(read.leader_names().collect::<Vec<_>>(), ["a", "b", "b", "b"]);
}

#[test]
fn a_step_has_one_read_and_one_write_for_a_register_at_most() {
    for (written, flat) in [
        ("R(y: 1)R(x: 0)W(y: 2)W(x: 1)", Some("R(x: 0) R(y: 1) W(x: 1) W(y: 2)")),
        ("read(x: not 0) R(x: not 3)", Some("R(x: 1, 2)")),
        ("R(x: 0) R(x: 1)", None),
        ("R(x: 0) R(y: 1..0)", None),
        ("R(*)", Some("R(*)")),
        ("R(y: *)", Some("R(y: *)")),
        ("R(*) W(y: 1)", Some("R(*) W(y: 1)")),
        ("R(*) R(y: 1)", Some("R(y: 1)")),
    ] {
        assert_eq!(label(written).as_deref(), flat, "{written}");
    }
}

#[test]
fn a_comma_binds_tightest_then_a_comparison_then_not_then_and_then_or() {
    for (written, flat) in [
        ("a, b >= 1", "a, b"),
        ("(b, a) = 1 + 1", "a, b == 2"),
        ("a and (b, c) or ((not (c > 0)))", "(a and b, c) or not c > 0"),
        ("a && (b || c ≤ 2)", "a and (b or c <= 2)"),
        ("NOT (a AND b != 0) and c < 10000", "not (a and b != 0) and c < 10000"),
        ("(a and b == 0) or not R(x: 1)", "(a and b == 0) or not R(x: 1)"),
        ("R(*) and R(y: 1..0)", "R(*) and R(y: 1..0)"),
    ] {
        assert_eq!(protocol(&format!("{HEAD}target {written}")).target_text(), flat);
    }
}

#[test]
fn an_equation_on_a_variable_is_still_the_unnamed_registers_value() {
    for (statement, first) in [
        ("register n = 2", "1"),
        ("register n = 1 + 2", "0"),
        ("register n = 3 or n = 2", "1"),
        ("register 1 = 1", "1"),
        ("register = n", "2"),
        ("register: x", "x"),
        ("for i in 1..1 { register i = 1 }", "1"),
        ("register 7; if 0 { register x = 1 and y }", "7"),
    ] {
        let read = protocol(&format!("start a; target a; {statement}\nparam n = 2"));
        assert_eq!((read.named_registers().len(), read.register_name()), (0, first), "{statement}");
    }
    let named = protocol("param n = 2; start a; target a; register n = 2; a -> a : W(n: n)");
    assert_eq!(named.named_registers().collect::<Vec<_>>(), [("n", "2")]);
}

#[test]
fn each_misuse_gets_one_error_that_says_what_to_write() {
    #[rustfmt::skip]
    let table = [
        ("c -> a : R(z: 1)", "z", "there is no register `z` (did you mean `x`?"),
        ("c -> a : R(1)", "R(1)", "must say which one it means (write `R(x: 0)` or `W(x: 1)`)"),
        ("c -> a : W(x: 1) W(x: 1)", "W(x: 1)", "this step writes `x` twice"),
        ("c -> a : W(x: 1) R(y: 1)", "R", "all its reads before its writes"),
        ("c -> a : R(not x: 1)", ":", "name comes first: `R(x: not 0)`"),
        ("c -> a : R(x: 0, y: 1)", ":", "`R(x: 0) R(y: 1)`"),
        ("c -> a : W(x: 0, y: 1)", ",", "`W(x: 0) W(y: 1)`"),
        ("c -> a : R(x: )", ")", "expected a value"),
        ("c -> a : R(x[0..1]: 0)", "0..1", "expected one register"),
        ("c -> a : W(x: x + 1)", "x", "`x` is a register, and a number is due"),
        ("c -> a : R(x == 1)", "x", "before a colon: `R(x: 1)`"),
        ("c -> a : W(x = 1)", "x", "before a colon: `R(x: 1)`"),
        ("register 0", "register 0", "named registers or one without a name"),
        ("register y = 1", "register y = 1", "the register `y` is given twice: here, and on line 1"),
        ("for i in 1..2 { register z = 0 }", "register z = 0", "the loop gives the register `z`"),
        ("register z = 0, w", "", "write `register x = 0, y = 0`"),
        ("register z = 0..1", "0..1", "the value that it holds at first"),
        ("register z, w", ",", "for several registers, write `register x = 0, y = 0`"),
        ("start a, b", ",", "`leader b`, and for a choice, a first step"),
        ("leader", "", "expected a location"),
        ("leader a b", "b", "put commas"),
        ("leaders a", "leaders", "did you mean `leader`?"),
        ("objective never", "never", "did you mean `avoid`?"),
        ("avoid c", "avoid", "write `objective avoid`"),
        ("watch a <= 1 when R(0)", "R(0)", "must say which one"),
    ];
    #[rustfmt::skip]
    let targets = [
        ("target a >=", "", "expected a number"),
        ("target a >= b", "b", "compared with a number, which comes last"),
        ("target a >= 0 - 1", "0 - 1", "a count is never negative"),
        ("target a + b >= 2", "+", "list them: `a, b >= 2`"),
        ("target a >= 2, b", ",", "join conditions with `and` or `or`"),
        ("target a > 1 < 3", "<", "with one number"),
        ("target (a and b", "", "expected `)`"),
        ("target a and", "", "expected a location"),
        ("target a and d == 0", "d", "no rule mentions the target `d`"),
        ("target a or b[1..0] == 0", "b[1..0]", "this list of targets is empty"),
        ("target x == 1", "x", "to ask what it holds, write `R(x: 1)`"),
        ("target R(z: 1)", "z", "there is no register `z`"),
        ("target W(x: 1)", "W", "a target or a guard cannot write"),
        ("target a >= 1; objective all", "a >= 1", "`objective all` takes a bare list"),
    ];
    let statements = table.map(|(it, marked, words)| (format!("target c; {it}"), marked, words));
    let targets = targets.map(|(it, marked, words)| (it.to_owned(), marked, words));
    for (statement, marked, words) in statements.into_iter().chain(targets) {
        let text = format!("{HEAD}{statement}\n");
        let error = only_error(&text);
        let place = &text[error.span.0 as usize..error.span.1 as usize];
        assert_eq!((error.kind, error.line, place), (DiagnosticKind::Error, 2, marked), "{error}");
        assert!(error.to_string().contains(words), "{error}");
    }
    let unnamed = only_error("start a; register x; target a; a -> a : R(x: 0)").to_string();
    assert!(unnamed.contains("has no name; give it one with `register x = 0`"), "{unnamed}");
}

#[test]
fn warnings_know_the_leaders_and_each_registers_own_values() {
    let head = "start a; register x = 0, y = 0; target b\n";
    assert_eq!(warnings(&format!("{head}leader l; l -> m : W(y: 1); a -> b : R(y: 1)")), [""; 0]);
    for (rules, warning) in [
        ("a -> b : W(x: 1), R(x: 1) R(y: 1)", "32: `1` is read, but `y` never holds it"),
        ("a -> b : R(*); leader bos; boss -> b : R(*)", "(did you mean `boss`?)"),
        ("a -> b : W(x: y)", "15: this writes the word `y`, and not what the register `y` holds"),
    ] {
        let found = warnings(&format!("{head}{rules}"));
        assert!(found.iter().any(|it| it.contains(warning)), "{found:?}");
    }
}

/// Words that the wider forms gave a meaning, and that remain names.
const WORDS: &[&str] =
    &["leader", "avoid", "stay", "and", "or", "not", "NOT", "R", "read", "W", "x", "f[1]", "q'"];

fn conditions() -> impl Strategy<Value = String> {
    let list = prop::collection::vec(select(WORDS), 1..3).prop_map(|names| names.join(", "));
    let against = select(&[" >= 1", " > 0", " == 0", " != 2", " < 3", " <= 0", " >= 2"][..]);
    let count = (list, against).prop_map(|(list, against)| list + against);
    let leaf = prop_oneof![3 => count, 1 => reads()];
    leaf.prop_recursive(4, 12, 3, |inner| {
        let joined = (prop::collection::vec(inner.clone(), 2..4), select(&[" and ", " or "][..]));
        prop_oneof![
            inner.prop_map(|part| format!("not {part}")),
            joined.prop_map(|(parts, word)| format!("({})", parts.join(word))),
        ]
    })
}

fn reads() -> impl Strategy<Value = String> {
    let values = select(&["*", "0", "not", "not not", "not 0, #", "0..2", "1..0", "x, -1"][..]);
    let named = (select(WORDS), values).prop_map(|(name, values)| format!("R({name}: {values})"));
    prop_oneof![5 => named, 1 => Just("R(*)".to_owned())]
}

fn labels() -> impl Strategy<Value = String> {
    let writes = prop::collection::btree_map(select(WORDS), select(&["0", "not", "#"][..]), 0..3);
    (prop::collection::vec(reads(), 0..3), writes).prop_map(|(reads, writes)| {
        let writes = writes.iter().map(|(name, value)| format!("W({name}: {value})"));
        let label: String = reads.into_iter().chain(writes).collect();
        if !label.contains(':') { "R(*)".to_owned() } else { label }
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 500,
        rng_seed: RngSeed::Fixed(10),
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_text_of_the_papers_model_may_use_the_new_words_as_names(
        (start, first) in (select(WORDS), select(WORDS)),
        targets in prop::collection::btree_set(select(WORDS), 1..4),
        rules in prop::collection::vec((select(WORDS), select(WORDS), select(WORDS)), 0..4),
    ) {
        let text = |name: &dyn Fn(&str) -> String| {
            let listed: Vec<_> = targets.iter().map(|it| name(it)).collect();
            let mut text = format!("start {}\nregister {}\n", name(start), name(first));
            text += &format!("target {}\n", listed.join(", "));
            for (from, to, value) in rules.iter().copied().chain(targets.iter().map(|&it| (it, it, it))) {
                let (from, to, value) = (name(from), name(to), name(value));
                text += &format!("{from} -> {to} : R({value}), R({value}, 0) W({value})\n");
            }
            text
        };
        // With a prefix, no name is one of those words.
        let (plain, prefixed) = (text(&str::to_owned), text(&|name| format!("_{name}")));
        prop_assert_eq!(protocol(&plain).to_string(), protocol(&prefixed).to_string().replace('_', ""));
    }

    #[test]
    fn the_flat_text_of_a_wider_protocol_reads_back_as_the_same(
        target in conditions(),
        leaders in prop::collection::vec(select(WORDS), 0..4),
        rules in prop::collection::vec((select(WORDS), select(WORDS), labels()), 0..5),
        objective in select(&["reach", "repeat", "avoid", "stay"][..]),
        watched in reads(),
    ) {
        let mut text = format!("target {target}\nobjective {objective}\nstart x\n");
        text += &format!("watch x <= 1 when {watched}\n");
        text.extend(leaders.iter().map(|at| format!("leader {at}\n")));
        text.extend(rules.iter().map(|(from, to, label)| format!("{from} -> {to} : {label}\n")));
        text.extend(WORDS.iter().map(|it| format!("register {it} = {it}; {it} -> x : R(x: 1..0)\n")));
        let read = protocol(&text);
        prop_assert_eq!(protocol(&read.to_string()), read);
    }
}
