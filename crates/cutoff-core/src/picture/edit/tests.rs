mod model;
mod parameters;
mod properties;
mod texts;

use super::*;

fn from_json(json: &str) -> Edit {
    serde_json::from_str(&json.replace('\'', "\"")).unwrap()
}

#[track_caller]
fn edited(text: &str, json: &str) -> String {
    match edit(text, &[], &from_json(json)).unwrap() {
        Edited::Changes(changes) => applied(text, &changes),
        other => panic!("{json} gave {other:?}"),
    }
}

const TEXT: &str = "\
start    a  // all begin here
register 0
target   c

a -> b : R(0)  // first
b -> c : W(1); b -> a : R(1)
// the end
";

#[test]
fn each_edit_changes_only_its_own_statements() {
    let table = [
        ("{'kind':'set_start','name':'b'}", "start    a", "start    b"),
        ("{'kind':'set_target','name':'b','target':true}", "target   c", "target   c, b"),
        ("{'kind':'relabel','from':'a','to':'b','label':' W(#) '}", "R(0)", "W(#)"),
        ("{'kind':'delete_arrow','from':'a','to':'b'}", "a -> b : R(0)  ", ""),
        ("{'kind':'delete_arrow','from':'b','to':'a'}", " b -> a : R(1)", ""),
        (
            "{'kind':'add_rule','from':'c','to':'a','label':'W(0)'}",
            "R(1)\n",
            "R(1)\nc -> a : W(0)\n",
        ),
        ("{'kind':'move_location','name':'b','to':[5,-7]}", "end\n", "end\n\nplace b at 5, -7\n"),
        ("{'kind':'add_location','name':'d','at':[0,90]}", "end\n", "end\n\nplace d at 0, 90\n"),
        ("{'kind':'rename_location','name':'b','to':'完了'}", "b ", "完了 "),
    ];
    for (json, before, after) in table {
        assert_eq!(edited(TEXT, json), TEXT.replace(before, after), "{json}");
    }
}

#[test]
fn a_second_move_changes_the_place_and_clearing_takes_it_away() {
    let once = edited(TEXT, "{'kind':'move_location','name':'b','to':[5,-7]}");
    let twice = edited(&once, "{'kind':'move_location','name':'b','to':[10,20]}");
    assert_eq!(twice, once.replace("5, -7", "10, 20"));
    assert_eq!(edited(&twice, "{'kind':'clear_places'}").trim_end(), TEXT.trim_end());
}

#[test]
fn a_location_outlives_its_last_arrow_where_it_was() {
    let text = edited(TEXT, "{'kind':'delete_arrow','from':'b','to':'c'}");
    assert_eq!(text, TEXT.replace("b -> c : W(1); ", "") + "\nplace c at 200, 0\n");
}

#[test]
fn a_new_value_joins_the_data() {
    let text = edited(
        &format!("data 0, 1\n{TEXT}"),
        "{'kind':'relabel','from':'a','to':'b','label':'R(1, go)'}",
    );
    assert!(text.starts_with("data 0, 1, go\n"), "{text}");
}

#[test]
fn what_cannot_be_done_is_refused_with_its_reason() {
    let label =
        |label: &str| format!("{{'kind':'add_rule','from':'a','to':'c','label':'{label}'}}");
    let table = [
        ("{'kind':'rename_location','name':'a','to':'b'}".to_owned(), "already a location `b`"),
        ("{'kind':'rename_location','name':'a','to':'x y'}".to_owned(), "one word"),
        ("{'kind':'delete_location','name':'a'}".to_owned(), "start cannot be deleted"),
        ("{'kind':'delete_location','name':'c'}".to_owned(), "needs a target"),
        ("{'kind':'delete_arrow','from':'a','to':'c'}".to_owned(), "no arrow"),
        ("{'kind':'set_start','name':'z'}".to_owned(), "no location `z`"),
        ("{'kind':'move_location','name':'a','to':[0,2000000]}".to_owned(), "coordinate"),
        ("{'kind':'declare','target':'d'}".to_owned(), "no rule mentions the target `d`"),
        ("{'kind':'declare','target':'a; start b'}".to_owned(), "a target reads"),
        ("{'kind':'declare','registers':''}".to_owned(), "name each register"),
        ("{'kind':'declare','target':'c > 1','objective':'all'}".to_owned(), "a bare list"),
        (label("R(0"), "expected `)`"),
        (label("R(1..0)"), "makes no rule"),
        (label("R(0); objective all"), "a label reads"),
        (label("R(0) # x"), "a label reads"),
        (label(""), "a label reads"),
    ];
    for (json, words) in table {
        let message = edit(TEXT, &[], &from_json(&json)).unwrap_err().to_string();
        assert!(message.contains(words), "{json}: {message}");
    }
    assert!(edit("start", &[], &Edit::ClearPlaces).unwrap_err().to_string().contains("errors"));
}

#[test]
fn a_lock_can_be_declared() {
    let declared = edited(
        TEXT,
        "{'kind':'declare','registers':'lock = 0, x = 1','target':'c >= 2','objective':'avoid'}",
    );
    let wanted = TEXT.replace("register 0", "register lock = 0, x = 1").replace('(', "(lock: ");
    assert_eq!(declared, wanted.replace("target   c", "target   c >= 2\nobjective avoid"));
    let found = sources(&declared, &[]);
    assert_eq!((&*found.registers, &*found.target), ("lock = 0, x = 1", "c >= 2"));
    let again = edited(&declared, "{'kind':'declare','objective':'stay'}");
    assert_eq!(again, declared.replace("avoid", "stay"));
}

#[test]
fn the_register_gets_its_name_wherever_it_is_read() {
    let text = "data 0, 1; start a; register 0; target a and R(1); watch a <= 1 when read(0)
        a -> a : R(*), R(not 0) W(1); if 0 { a -> a : W(0) }";
    let named = edited(text, "{'kind':'declare','registers':'x = free'}");
    let wanted = text.replace('(', "(x: ").replace("x: *", "*").replace("r 0", "r x = free");
    assert_eq!(named, wanted.replace("data 0, 1", "data 0, 1, free"));
    let both = edited(text, "{'kind':'declare','registers':'x = 0','target':'R(x: 0)'}");
    assert!(both.contains("target R(x: 0); watch"), "{both}");
}

#[test]
fn sources_count_in_utf16() {
    let found =
        sources("start 😀; register 0; target b\n😀 -> b : R(0), W(1)\n😀 -> b : W(2)", &[]);
    assert_eq!(found.locations[0], [(6, 8), (31, 33), (52, 54)]);
    assert_eq!(found.arrows[0].statements, [(31, 51), (52, 66)]);
    assert_eq!(found.arrows[0].label, "R(0), W(1), W(2)");
}
