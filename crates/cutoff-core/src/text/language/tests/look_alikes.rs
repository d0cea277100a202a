//! Wide forms, ligatures and look-alike punctuation are their tidy forms. Other look-alikes are
//! names of their own, with a warning.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use super::{HEAD, PAIR, only_error, protocol};
use crate::text::gallery::gallery;
use crate::text::language::{Diagnostic, parse};
use crate::{Link, reduce_machine};

fn wide(character: char) -> char {
    match character {
        '!'..='~' => char::from_u32(u32::from(character) + 0xfee0).unwrap(),
        _ => character,
    }
}

fn confusables(text: &str) -> Vec<Diagnostic> {
    let parsed = parse(text, &[]);
    assert!(parsed.protocol.is_some(), "{:?}", parsed.diagnostics);
    parsed.diagnostics.into_iter().filter(|it| it.confusable).collect()
}

#[test]
fn forms_and_look_alike_punctuation_read_as_the_tidy_text() {
    for (typed, tidy) in [
        ("a -> b : W(０)", "a -> b : W(0)"),
        ("a -> b : W(1), R(∗)", "a -> b : W(1), R(*)"),
        ("a -> b : W(1), R(1、2)", "a -> b : W(1), R(1, 2)"),
        ("a -> b : R(0،1), R(⁎)", "a -> b : R(0, 1), R(*)"),
        ("a -> ﬁnal : W(oﬀ); final -> a : R(off)", "a -> final : W(off); final -> a : R(off)"),
        ("a -> ｶﾞ : W(0); ガ -> a : W(0)", "a -> ガ : W(0); ガ -> a : W(0)"),
        ("a -> ﻻ : W(0); لا -> a : W(0)", "a -> لا : W(0); لا -> a : W(0)"),
        ("a ー＞ b ∶ Ｒ（ｎｏｔ 1）／／ note", "a -> b : R(not 1)"),
        ("a ‐> サーバー : W(0); サーバー ➔ a : W(0)", "a -> サーバー : W(0); サーバー -> a : W(0)"),
        (
            "a -> q＇ : W(0); q´ -> q[1]＇ : W(0); q' -> a : W(0)",
            "a -> q' : W(0); q' -> q1' : W(0); q' -> a : W(0)",
        ),
        ("for i in 1。。2 { a -> s【i】 : W(ｉ) }", "for i in 1..2 { a -> s[i] : W(i) }"),
        ("for i in 1‥2 { a -> b : W(i＋1) }", "for i in 1..2 { a -> b : W(i+1) }"),
        ("param n = 3; a -> b : W(nー1), W(ー１), W(n⋅4÷2)", "a -> b : W(2), W(-1), W(6)"),
        ("a -> 完ー : R(0、1); 完ー＞a : W(1)", "a -> 完ー : R(0, 1); 完 -> a : W(1)"),
        ("a -> b : W(1), R(0﹑1⋯2)", "a -> b : W(1), R(0, 1..2)"),
        ("param ｎ = 3; a -> b : W(n)", "a -> b : W(3)"),
        ("a -> b : W(２), R(1..3)", "a -> b : W(2), R(1..3)"),
        ("a -> ｓ[1] : W(0); s1 -> a : W(0)", "a -> s1 : W(0); s1 -> a : W(0)"),
        ("a -> b : W(＃), R(#) ＃ note", "a -> b : W(#), R(#)"),
    ] {
        assert_eq!(
            protocol(&format!("{HEAD}{typed}")),
            protocol(&format!("{HEAD}{tidy}")),
            "{typed}"
        );
        assert_eq!(confusables(&format!("{HEAD}{typed}")), []);
    }
    let named =
        "start a; register x = 0; target a ≧ 2 ∧ R(ｘ: 0); leader ａ; a -> a : W(ｘ： １), R(x: 1)";
    let tidy =
        "start a; register x = 0; target a >= 2 and R(x: 0); leader a; a -> a : W(x: 1), R(x: 1)";
    assert_eq!(protocol(named), protocol(tidy));
}

#[test]
fn a_text_that_spells_each_name_one_way_keeps_its_names() {
    let read =
        protocol("param ｎ = 1; start ｑ; register ０; target ﬁn[ｎ]; ｑ -> ﬁn1 : R(０) W(１)");
    assert_eq!(read.location_names(), ["ｑ", "ﬁn1"]);
    assert_eq!(read.value_names(), ["０", "１"]);
    assert_eq!(protocol(&read.to_string()), read);
    assert_eq!(protocol("start aーb; register ー; target aーb").start_name(), "aーb");
    let beside_a_sign = protocol("start ｑ; register ∧; target ∨; ｑ -> ∨ : W(０)");
    assert_eq!((beside_a_sign.start_name(), &*beside_a_sign.value_names[1]), ("ｑ", "０"));
}

#[test]
fn a_sign_that_can_only_be_part_of_a_name_stays_one_with_a_warning() {
    let text = format!("{HEAD}a -> x、y : W(∗), W(１); x、y -> a : R(∗), R(1)");
    let read = protocol(&text);
    assert_eq!(read.location_names(), ["a", "x、y"]);
    assert_eq!(read.value_names(), ["0", "1", "∗"]);
    let messages: Vec<_> = confusables(&text).into_iter().map(|it| it.message).collect();
    let expected = [
        "`x、y` is read as the name of a location, though `、` looks like `,`",
        "`∗` is read as the name of a value, though `∗` looks like `*`",
    ];
    assert_eq!(messages, expected);
}

#[test]
fn names_that_only_look_alike_stay_apart_with_a_warning_and_a_fix() {
    for (statements, odd, plain) in [
        ("a -> ℓ : W(0); l -> a : W(0)", "ℓ", "l"),
        ("\u{430} -> b : W(0)", "\u{430}", "a"),
        ("a -> q₁ : W(0); a -> q[1] : W(0)", "q₁", "q1"),
        ("a -> 𝑎 : W(0)", "𝑎", "a"),
        ("a -> a\u{200d} : W(0)", "a\u{200d}", "a"),
        ("a -> ✔ : W(0); ✔\u{fe0f} -> a : W(0)", "✔\u{fe0f}", "✔"),
        ("a -> 一 : W(0); \u{2f00} -> a : W(0)", "\u{2f00}", "一"),
        ("a -> qʼ : W(0); q' -> a : W(0)", "qʼ", "q'"),
        ("a -> b : W(\u{3bc}), R(\u{b5})", "\u{b5}", "\u{3bc}"),
        ("a -> b : W(\u{41e})", "\u{41e}", "0"),
        ("a -> b : W(⓪)", "⓪", "0"),
        ("a -> q¹ : W(0); a -> q1 : W(0)", "q¹", "q1"),
        ("a -> b : W(٣), R(1..4)", "٣", "3"),
        ("for i in 1..2 { a -> b : W(\u{456}) }", "\u{456}", "i"),
        ("param c = 1; param \u{441} = 2", "\u{441}", "c"),
    ] {
        let text = format!("{HEAD}{statements}");
        let [warning] = &confusables(&text)[..] else { panic!("{:?}", confusables(&text)) };
        assert_eq!(&text[warning.span.0 as usize..warning.span.1 as usize], odd);
        assert_eq!(warning.suggestion.as_deref(), Some(plain));
        assert!(warning.message.contains("look alike"), "{warning}");
    }
    let registers = "start a; target a; register x = 0, \u{445} = 0";
    assert_eq!(protocol(registers).named_registers().len(), 2);
    assert_eq!(confusables(registers).len(), 1);
    assert_eq!(confusables(&format!("{HEAD}a -> l : W(1), W(l), W(O); é -> e : W(\u{430})")), []);
}

#[test]
fn an_error_at_a_disguised_character_names_it() {
    for (right, wrong, code) in [
        ("target done", "target d\u{43e}ne", "U+043E"),
        ("start", "st\u{430}rt", "U+0430"),
        ("R(1)", "𝑅(1)", "U+1D445"),
    ] {
        let error = only_error(&PAIR.replace(right, wrong)).to_string();
        assert!(error.contains(code), "{error}");
    }
}

#[test]
fn settings_and_links_take_forms_too() {
    for (declared, set) in [("n", "ｎ"), ("ｎ", "n"), ("ｎ", "ｎ")] {
        let parsed = parse(&format!("param {declared} = 1; {HEAD}"), &[(set.to_owned(), 5)]);
        assert_eq!((parsed.parameters[0].name.as_str(), parsed.parameters[0].value), (declared, 5));
        assert_eq!(parsed.diagnostics, []);
    }
    for address in ["#example=ﬁlter&n=５&size=７", "#example=filter&ｎ＝5&size＝7"] {
        let link = Link::read(address).unwrap();
        assert_eq!(parse(&link.text, &link.settings).parameters[0].value, 5);
        assert_eq!(link.view.size, Some(7));
    }
}

#[test]
fn machines_are_read_in_the_same_way() {
    let rules = |machine: &str| protocol(&reduce_machine(machine).text.unwrap());
    let tidy = rules("tape 0 1\nstart q\nq, 0 -> q, 1, R\nq, 1 -> halt, 1, S");
    assert_eq!(rules("tape ０ 1\nstart ｑ\nq、0 －＞ q, １, Ｒ\nq, 1 -> ｈａｌｔ, 1, S"), tidy);
    // The protocol has values `f0`, `f1`, … of its own, which this state's must not fall in with.
    let kept = rules("tape 0 1\nstart ｆ\nｆ, 0 -> ｆ, 1, R\nｆ, 1 -> halt, 1, S");
    assert_eq!(kept.value_names().len(), tidy.value_names().len());
    assert!(kept.value_names().iter().any(|name| name.starts_with('ｆ')));
    let alike = reduce_machine("tape a \u{430}\nstart q\nq, a -> q, a, R").diagnostics;
    assert!(alike.iter().any(|it| it.confusable && it.suggestion.as_deref() == Some("a")));
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 200,
        rng_seed: RngSeed::Fixed(12),
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_characters_of_an_example_may_be_wide(
        example in select(gallery()),
        widened in prop::collection::vec(prop::bool::weighted(0.2), 1..50),
    ) {
        let typed = example.text.chars().zip(widened.iter().cycle());
        let typed: String = typed.map(|(it, &is_wide)| if is_wide { wide(it) } else { it }).collect();
        let flat = crate::text::language::characters::tidy(&protocol(&typed).to_string());
        let tidy = protocol(example.text);
        prop_assert_eq!(protocol(&typed).value_names.len(), tidy.value_names.len());
        prop_assert_eq!(protocol(&flat), tidy);
    }
}

#[test]
fn names_that_nfkc_makes_equal_share_a_look() {
    use unicode_normalization::UnicodeNormalization;

    use crate::text::language::characters::looks;

    for letter in ('\u{80}'..='\u{1ffff}').filter(|character| character.is_alphanumeric()) {
        let (name, usual) = (letter.to_string(), letter.to_string().nfkc().collect::<String>());
        if name != usual {
            assert!(looks(&name).iter().any(|look| looks(&usual).contains(look)), "{name}");
        }
    }
    for twin in ["s", "f"] {
        let text = format!("start {twin}; register 0; target ſ; {twin} -> ſ : W(1)");
        let warnings = crate::parse(&text, &[]).diagnostics;
        assert!(warnings[0].confusable && warnings[0].suggestion.as_deref() == Some(twin));
    }
}
