//! What well-formed texts mean, in all the ways that people type and save them.

use super::{HEAD, PAIR, protocol, rules};
use crate::model::protocol::Objective;
use crate::text::language::{decode, parse};

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn every_encoding_gives_the_same_text() {
    let text = format!("// modèle – réduit\n{}", PAIR.replace("half", "état"));
    let marked = format!("\u{feff}{text}");
    let windows = text.chars().map(|c| if c == '–' { 0x96 } else { c as u8 }).collect();
    let (first, second) = text.split_once('è').unwrap();
    let files: [Vec<u8>; 12] = [
        marked.clone().into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&text, u16::to_le_bytes),
        utf16(&text, u16::to_be_bytes),
        marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
        marked.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect(),
        windows,
        [first.as_bytes(), &[0xe8], second.as_bytes()].concat(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        format!("{text}\u{1a}").into(),
    ];
    for file in files {
        assert_eq!(decode(&file).unwrap(), text, "{file:?}");
    }
}

#[test]
fn untidy_texts_read_as_the_tidy_one() {
    let (head, body) = PAIR.split_once("\n\n").unwrap();
    let texts = [
        format!("\u{feff}{PAIR}"),
        PAIR.replace('\n', "\r\n"),
        PAIR.replace('\n', "\r"),
        PAIR.replace('\n', ";"),
        PAIR.trim().to_owned(),
        PAIR.replace(' ', "\t"),
        PAIR.replace(' ', "\u{a0}"),
        PAIR.replace(' ', "\u{3000}\u{200b}"),
        PAIR.replace("->", "→"),
        PAIR.replace("->", "–>").replace(':', "：").replace('(', "（").replace(')', "）"),
        PAIR.replace(" -> ", "->").replace(" : ", ":"),
        PAIR.replace('(', " ( ").replace(')', " ) "),
        PAIR.replace("start", "Start").replace("target", "TARGET").replace("R(", "r("),
        PAIR.replace("R(", "read(").replace("W(", "WRITE("),
        PAIR.replace(")\n", ");\n"),
        PAIR.replace("start ", "start: ").replace("register ", "register = "),
        format!("# two are needed\n{}", PAIR.replace('\n', " # a -> b {\n")),
        PAIR.replace('\n', "// a -> b }\n"),
        format!("{body}\n{head}"),
        format!("{PAIR}half -> idle : W(1)\nidle -> half : R(0, 0), R(not 1)"),
    ];
    for text in texts {
        assert_eq!(protocol(&text), protocol(PAIR), "{text}");
    }
}

#[test]
fn names_may_be_keywords_or_in_any_script() {
    let keywords =
        ["start", "target", "register", "for", "if", "else", "param", "place", "not", "R"];
    for name in keywords.into_iter().chain(["完了", "idle''", "⊥", "🙂", "हिन्दी", "007", "_"])
    {
        let renamed = protocol(&format!("if 1 {{ }}\n{}", PAIR.replace("idle", name)));
        assert_eq!(renamed.location_names, [name, "half", "done"]);
        assert_eq!(renamed.rules, protocol(PAIR).rules);
    }
    assert_eq!(rules("if 1 { }\nelse -> if[1] : R(0)"), ["else -> if1 : R(0)"]);
}

#[test]
fn names_are_compared_in_nfc_and_by_case() {
    assert_eq!(rules("e\u{301} -> \u{e9} : W(x’), W(x′), W(x')"), ["é -> é : W(x')"]);
    assert_eq!(protocol(&format!("{HEAD}a -> A : R(0)")).location_names, ["a", "A"]);
}

#[test]
fn indices_are_part_of_the_name() {
    assert_eq!(rules("s[3] -> c[1][2] : R(0); s3 -> c1_2 : R(0)"), ["s3 -> c1_2 : R(0)"]);
    assert_eq!(rules("a1[1] -> a [ 11 ]'' : W(f[007])"), ["a1_1 -> a11'' : W(f7)"]);
    assert_eq!(
        rules("a -> a : R(g[0..1][2..3]), R(h[1..2]')"),
        ["a -> a : R(g0_2, g0_3, g1_2, g1_3)", "a -> a : R(h1', h2')"]
    );
}

#[test]
fn a_variable_is_a_number_where_a_value_stands_but_not_where_a_location_does() {
    assert_eq!(
        rules("param n = 4; n -> n[n] : W(n), W(n+1), W(m), W(01), W(1), W(1-n)"),
        [
            "n -> n4 : W(4)",
            "n -> n4 : W(5)",
            "n -> n4 : W(m)",
            "n -> n4 : W(01)",
            "n -> n4 : W(1)",
            "n -> n4 : W(-3)",
        ]
    );
    assert_eq!(
        rules("for i in 7..7 { a -> a : W(i) }; a -> a : W(i)"),
        ["a -> a : W(7)", "a -> a : W(i)"]
    );
}

#[test]
fn reads_take_sets_of_values() {
    let read = |list: &str| {
        let read = protocol(&format!("{HEAD}data 0..2, f[0..1], not, #\na -> a : R({list})"));
        let values = read.rules.iter().flat_map(|rule| rule.reads[0].values.iter());
        values.map(|value| read.value_name(value)).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(read("2, 0"), "0 2");
    assert_eq!(read("1..2, f[0..1]"), "1 2 f0 f1");
    assert_eq!(read("*"), "0 1 2 f0 f1 not #");
    assert_eq!(read("not 1, f0, #"), "0 2 f1 not");
    assert_eq!(read("NOT #, 0..2"), "f0 f1 not");
    assert_eq!(read("not"), "not");
    assert_eq!(read("not, 1"), "1 not");
    assert_eq!(read("not not"), "0 1 2 f0 f1 #");
    assert_eq!(read("not 1..0"), read("*"));
}

#[test]
fn a_star_covers_values_that_are_mentioned_later() {
    assert_eq!(rules("a -> a : R(*); a -> a : W(x)")[0], "a -> a : R(0, x)");
}

#[test]
fn a_read_of_no_values_is_no_rule() {
    let empty = protocol(&format!("{HEAD}a -> b : R(1..0), R(f[0..-1]), R(not 0), R(2..1) W(0)"));
    assert_eq!(empty, protocol(HEAD));
}

#[test]
fn a_hash_is_a_value_only_where_one_is_due() {
    let text =
        "data #, 1 # c\nstart a # c\nregister # # c\ntarget a #, b\na -> a : R(1, #) W(#) # c";
    assert_eq!(
        protocol(text).to_string(),
        "data #, 1\nstart a\nregister #\ntarget a\n\na -> a : R(#, 1) W(#)\n"
    );
}

#[test]
fn a_comma_makes_two_rules_and_a_space_an_atomic_one() {
    assert!(!protocol(&format!("{HEAD}a -> b : R(0), W(1)")).is_atomic());
    assert!(protocol(&format!("{HEAD}a -> b : R(0)W(1)")).is_atomic());
}

#[test]
fn expressions_have_the_usual_precedence_and_round_down() {
    #[rustfmt::skip]
    let table = [
        ("1+2*3", 7), ("(1+2)*3", 9), ("10-3-2", 5), ("2*3+4*5-6", 20), ("2^3^2", 512), ("-2^2", -4),
        ("(-2)^3", -8), ("2*-3", -6), ("--3", 3), ("0^0", 1), ("(-1)^9999999999999", -1),
        ("7/2", 3), ("-7/2", -4), ("7/-2", -4), ("-7/-2", 3), ("-6/2", -3), ("100/10/5", 2),
        ("7%3", 1), ("-7%3", 2), ("7%-3", -2), ("-9223372036854775808 % -1", 0),
        ("1+1 == 2", 1), ("1 != 1", 0), ("2 <= 2 and 2 >= 3", 0), ("1 or 0 and 0", 1),
        ("0 and 1/0", 0), ("5 or 1/0", 1), ("1 < 2 && 2 > 1", 1), ("0 and 1 or 1", 1),
        ("-9223372036854775808", i64::MIN), ("2^62 - 1 + 2^62", i64::MAX),
    ];
    for (expression, number) in table {
        assert_eq!(rules(&format!("a -> a : W({expression})")), [format!("a -> a : W({number})")]);
    }
}

#[test]
fn loops_and_branches_unroll() {
    let text = "for i in 0..3\n{\n if i == 0 { a -> a : W(x) } else if not i > 1 { a -> a : W(y) }
        # otherwise
        else { for i in i..2 { a -> b[i] : W(i) } } }";
    assert_eq!(rules(text), ["a -> a : W(x)", "a -> a : W(y)", "a -> b2 : W(2)"]);
}

#[test]
fn declarations_may_use_parameters_from_anywhere() {
    let text = "if n > 1 { objective ALL } else { objective repeat }
        target s[1..m]; start s[0]; register n; for i in 1..m { s[i-1] -> s[i] : R(*) }
        param n = 1; param m = n + 1";
    let read = parse(text, &[("n".to_owned(), 9), ("n".to_owned(), 2)]).protocol.unwrap();
    assert_eq!((read.objective, read.target_names().len()), (Objective::All, 3));
    assert_eq!(read.value_names, ["2"]);
    assert_eq!(protocol(text).objective, Objective::Repeat);
}

#[test]
fn a_slider_covers_its_range_the_default_and_the_setting() {
    let slider = |declaration: &str, settings: &[(String, i64)]| {
        let parameter = parse(declaration, settings).parameters.remove(0);
        (parameter.default, parameter.value, parameter.min, parameter.max)
    };
    assert_eq!(slider("param n = 4", &[]), (4, 4, 1, 10));
    assert_eq!(slider("param n = 0", &[]), (0, 0, 0, 10));
    assert_eq!(slider("param n = 40", &[]), (40, 40, 1, 80));
    assert_eq!(slider("param n = 4 in 2..30", &[]), (4, 4, 2, 30));
    assert_eq!(slider("param n = 4 in 2..30", &[("n".to_owned(), 99)]), (4, 99, 2, 99));
}

#[test]
fn a_place_if_present_makes_no_location_and_vouches_for_none() {
    let hints = "place z at 1, 1 if present; place a at 2, 2; place a at 3, 3 IF PRESENT";
    let placed = protocol(&format!("{HEAD}{hints}"));
    assert_eq!((placed.location_names, placed.places), (vec!["a".into()], vec![Some((3, 3))]));
    let placed = protocol(&format!("{HEAD}{hints}; a -> z : W(0); place a at 4, 4"));
    assert_eq!(placed.places, [Some((4, 4)), Some((1, 1))]);
    let error =
        format!("start a; register 0; target z; {hints}").parse::<crate::Protocol>().unwrap_err();
    assert_eq!(error.message, "no rule mentions the target `z`");
}

#[test]
fn the_last_place_wins_and_may_add_a_location() {
    let text = format!("{HEAD}place z at 1, 1\nfor i in 1..2 {{ place a at 100*i, -5 }}");
    let placed = protocol(&text);
    assert_eq!(placed.location_names, ["a", "z"]);
    assert_eq!(placed.places, [Some((200, -5)), Some((1, 1))]);
}

#[test]
fn the_source_map_leads_back_to_the_text() {
    let text = "start a\nregister 0\ntarget a, b[2] // c\na -> b1 : W(1), R(0) W(1);\n\
        for i in 1..2 { if 1 { a -> b[i] : W(i) } }\nplace a at 1, 2";
    let map = parse(text, &[]).source_map;
    let source = |span: crate::text::language::source_map::Span| &text[span.range()];
    assert_eq!(source(map.places[0].unwrap().argument), "1, 2");

    let [written, looped] = map.origins_of(0).collect::<Vec<_>>()[..] else { panic!() };
    assert_eq!((source(written.label), written.site.in_loop), ("W(1)", None));
    assert_eq!(source(written.labels), "W(1), R(0) W(1)");
    assert_eq!(source(looped.site.statement), "a -> b[i] : W(i)");
    assert_eq!(source(looped.site.in_loop.unwrap()), "for i in 1..2 { if 1 { a -> b[i] : W(i) } }");

    let mentions: Vec<_> = map.mentions[1].iter().map(|it| source(it.span)).collect();
    assert_eq!(mentions, ["b1", "b[i]"]);
}
