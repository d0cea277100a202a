//! Edits of texts with parameters, leaders, named registers and conditions, one by one.

use super::{edited, from_json};
use crate::picture::edit::{Edited, applied, edit, sources};
use crate::text::gallery::example;
use crate::text::language::parse;

/// What the user is told: a refusal, or the statement that is in the way.
#[track_caller]
fn told(text: &str, json: &str) -> String {
    match edit(text, &[], &from_json(json)) {
        Err(refusal) => format!("no: {refusal}"),
        Ok(Edited::Generated { by, copy }) => {
            let statement = &text[by.span_utf16.0 as usize..by.span_utf16.1 as usize];
            format!("{}: {statement}", if copy.is_some() { "copy" } else { "no copy" })
        }
        Ok(Edited::Changes(changes)) => panic!("{json} gave\n{}", applied(text, &changes)),
    }
}

fn rename(name: &str, to: &str) -> String {
    format!("{{'kind':'rename_location','name':'{name}','to':'{to}'}}")
}

fn text_of(name: &str) -> &'static str {
    example(name).unwrap().text
}

fn locations(text: &str, name: &str, value: i64) -> String {
    parse(text, &[(name.into(), value)]).protocol.unwrap().location_names.join(" ")
}

#[test]
fn a_rename_reaches_the_branch_that_is_not_taken() {
    let renamed = edited(text_of("spinlock"), &rename("inside", "critical"));
    assert_eq!(locations(&renamed, "crash", 1), "idle looked critical dead");
}

#[test]
fn a_rename_of_an_indexed_location_changes_its_stem_everywhere() {
    let peterson = text_of("peterson");
    for to in ["spin", "spin0"] {
        assert_eq!(edited(peterson, &rename("wait0", to)), peterson.replace("wait[", "spin["));
    }
    let text = "start s; register 0; target s[1]'; s -> s[1]' : W(s1); s1[2] -> s3_4 : W(0)";
    let wanted = "start s; register 0; target t[1]'; s -> t[1]' : W(s1); t1[2] -> t3_4 : W(0)";
    assert_eq!(edited(text, &rename("s1_2", "t1_2")), wanted);
    let after_digit = edited(FILTER, &rename("s2", "a1_2"));
    assert_eq!(locations(&after_digit, "n", 2), "a1_0 a1_1 a1_2");
    assert_eq!(sources(FILTER, &[]).indices[2].as_deref(), Some("2"));
}

#[test]
fn a_move_makes_no_location_at_other_values() {
    let moved = edited(text_of("filter"), "{'kind':'move_location','name':'s4','to':[7,8]}");
    assert!(moved.ends_with("\nplace s4 at 7, 8 if present\n"), "{moved}");
    assert_eq!(locations(&moved, "n", 2), "s0 s1 s2");
    let again = edited(&moved, "{'kind':'move_location','name':'s4','to':[9,8]}");
    assert_eq!(again, moved.replace("7, 8", "9, 8"));
    assert_eq!(edited(&again, "{'kind':'clear_places'}").trim_end(), text_of("filter").trim_end());
}

#[test]
fn a_move_overwrites_no_formula() {
    let text = "param n = 2; start a; register 0; target a; place a at 100 * n, 50";
    let moved = edited(text, "{'kind':'move_location','name':'a','to':[230,100]}");
    assert_eq!(moved, format!("{text}\n\nplace a at 230, 100 if present\n"));
}

const FILTER: &str = "param n = 3; start s[0]; register 0; target s[1..n]
for i in 0..n-1 { s[i] -> s[i+1] : R(i); if i > 0 { s[i] -> s[0] : W(i) } }
s0 -> s0 : W(0)
";

#[test]
fn a_plain_statement_is_edited_beside_a_loop() {
    let relabelled = edited(FILTER, "{'kind':'relabel','from':'s0','to':'s0','label':'W(n)'}");
    assert_eq!(relabelled, FILTER.replace("W(0)", "W(n)"));
}

#[test]
fn what_a_loop_or_a_parameter_makes_is_edited_in_a_flat_copy() {
    let deletion = from_json("{'kind':'delete_arrow','from':'s2','to':'s0'}");
    let Ok(Edited::Generated { by, copy: Some(copy) }) = edit(FILTER, &[], &deletion) else {
        panic!("it is not offered");
    };
    assert_eq!(by.line, 2);
    assert_eq!(sources(FILTER, &[]).arrows[4].generator, Some(by));
    let flat = parse(FILTER, &[]).protocol.unwrap().to_string();
    assert_eq!(copy, flat.replace("s2 -> s0 : W(2)\n", ""));
    assert!(parse(&copy, &[]).parameters.is_empty());
}

#[test]
fn the_statement_in_the_way_is_named() {
    let with =
        |more: &str| format!("param m = 0; start a; register 0; target b; a -> b : W(1)\n{more}");
    let (filter, onwards) = (|| FILTER.to_owned(), "copy: s[i] -> s[i+1] : R(i)");
    let table = [
        (filter(), "{'kind':'set_target','name':'s2','target':false}", "copy: target s[1..n]"),
        (filter(), &rename("s2", "x7"), "copy: target s[1..n]"),
        (filter(), "{'kind':'set_start','name':'s3'}", onwards),
        (filter(), "{'kind':'set_leader','name':'s3','leader':true}", onwards),
        (filter(), "{'kind':'add_rule','from':'s0','to':'s3','label':'W(0)'}", onwards),
        (filter(), "{'kind':'add_rule','from':'s0','to':'s3','label':'W(n)'}", "no copy: s[i]"),
        (filter(), "{'kind':'add_rule','from':'s0','to':'s3','label':'W(0'}", "no: expected `)`"),
        (filter(), "{'kind':'add_location','name':'s9','at':[0,0]}", "no: `s9` would clash"),
        (with("if m { a -> c1 : W(1) }"), &rename("b", "c1"), "no: `c1` would clash with `c1`"),
        (with("for i in 1..m { a -> c[i] : W(1) }"), &rename("b", "c1"), "no: `c1` would clash"),
        (with("a -> c[1] : W(1); if m { a -> d7 : W(1) }"), &rename("c1", "d"), "no: `d1` would"),
        (
            with("if m { a -> b : W(2) }"),
            "{'kind':'delete_arrow','from':'a','to':'b'}",
            "copy: a -> b : W(2)",
        ),
        (
            with("a -> c : W(1); if m { c -> a : W(2) }"),
            "{'kind':'delete_location','name':'c'}",
            "copy: c -> a",
        ),
        (
            with("if m { objective stay }"),
            "{'kind':'declare','objective':'all'}",
            "copy: objective stay",
        ),
        (with("if 1 { place a at 1, 2 }"), "{'kind':'clear_places'}", "copy: place a"),
    ];
    for (text, json, words) in table {
        let told = told(&text, json);
        assert!(told.starts_with(words), "{json}: {told}");
    }
}

#[test]
fn a_fresh_name_is_fresh_for_every_value() {
    let fresh = |more: &str| {
        sources(&format!("param n = 0; start q1; register 0; target q1; {more}"), &[]).fresh_name
    };
    assert_eq!(fresh("if n { q1 -> q2 : W(0) }"), "q3");
    assert_eq!(fresh("for i in 1..n { q1 -> q[i] : W(0) }"), "p1");
}

const LOCK: &str = "start idle
register x = 0, y = 0
target in >= 2 and not R(x: 1)
idle -> in : R(x: 0)
in -> out : W(y: 1)
watch in, out
";

#[test]
fn a_condition_is_renamed_but_never_turned_into_another() {
    let renamed = edited(LOCK, "{'kind':'rename_location','name':'in','to':'x'}");
    assert_eq!(renamed, LOCK.replace("in ", "x ").replace("in,", "x,"));
    for json in [
        "{'kind':'delete_location','name':'in'}",
        "{'kind':'set_target','name':'in','target':false}",
        "{'kind':'set_target','name':'out','target':true}",
    ] {
        assert!(told(LOCK, json).starts_with("no: the target is a condition"), "{json}");
    }
    let deleted = edited(LOCK, "{'kind':'delete_location','name':'out'}");
    assert_eq!(deleted, LOCK.replace("in -> out : W(y: 1)\nwatch in, out", "watch in"));
    let list = LOCK.replace("2 and not R(x: 1)", "1");
    let both = edited(&list, "{'kind':'set_target','name':'out','target':true}");
    assert_eq!(both, list.replace("in >= 1", "in, out >= 1"));
}

#[test]
fn leaders_come_and_go() {
    let one = edited(LOCK, "{'kind':'set_leader','name':'in','leader':true}");
    assert_eq!(one, LOCK.replace("idle\n", "idle\nleader in\n"));
    let two = edited(&one, "{'kind':'set_leader','name':'out','leader':true}");
    assert_eq!(two, one.replace("leader in", "leader in, out"));
    assert_eq!(edited(&two, "{'kind':'set_leader','name':'out','leader':false}"), one);
    assert_eq!(edited(&one, "{'kind':'set_leader','name':'in','leader':false}"), LOCK);
}

#[test]
fn a_label_may_read_and_write_several_registers() {
    let relabel =
        |label: &str| format!("{{'kind':'relabel','from':'in','to':'out','label':'{label}'}}");
    let label = "R(x: not 0) R(y: 0, 1) W(x: a) W(y: #), R(*)";
    let text = format!("data 0, 1\n{LOCK}");
    let wanted = text.replace("W(y: 1)", label).replace("data 0, 1", "data 0, 1, a, #");
    assert_eq!(edited(&text, &relabel(label)), wanted);
    assert!(told(LOCK, &relabel("W(z: 1)")).contains("`register z = 0`"));
    assert!(told(LOCK, &relabel("W(1)")).contains("write `R(x: 0)` or `W(x: 1)`"));
}

#[test]
fn names_and_labels_that_only_look_different_are_the_same() {
    let text =
        "param m = 0; start a; register 0; target ﬁn\na -> ﬁn : W(1)\nif m { fin -> a : W(0) }";
    let renamed = edited(text, "{'kind':'rename_location','name':'ﬁn','to':'ｚ'}");
    assert_eq!(renamed, text.replace("ﬁn", "z").replace("fin", "z"));
    assert!(told(text, "{'kind':'rename_location','name':'a','to':'fin'}").contains("already"));
    let relabel =
        |label: &str| format!("{{'kind':'relabel','from':'a','to':'ﬁn','label':'{label}'}}");
    assert_eq!(edited(text, &relabel("Ｒ（０、1）")), text.replace("W(1)", "R(0,1)"));
    assert!(told(text, &relabel("W(0) ＃ x")).starts_with("no: a label reads"));
}

#[test]
fn a_guard_is_kept_through_every_edit() {
    let text =
        "leader a; register 0; target b\na -> b : W(1) when (c == 0 and R(0))\nb -> c : R(1)\n";
    assert_eq!(edited(text, &rename("c", "d")), text.replace("c ", "d "));
    assert_eq!(sources(text, &[]).arrows[0].label, "W(1) when (c == 0 and R(0))");
    assert!(told(text, "{'kind':'delete_location','name':'c'}").starts_with("no: a guard counts"));
    let without_arrow = edited(text, "{'kind':'delete_arrow','from':'b','to':'c'}");
    assert!(without_arrow.contains("when (c == 0 and R(0))\n\nplace c at"), "{without_arrow}");
    let named = edited(text, "{'kind':'declare','registers':'x = 0'}");
    assert!(named.contains("W(x: 1) when (c == 0 and R(x: 0))"), "{named}");
    let with_crowd = edited(text, "{'kind':'set_start','name':'a'}");
    assert_eq!(with_crowd, text.replace("target b\n", "target b\nstart a\n"));
}
