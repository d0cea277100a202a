use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::text::gallery::example;

const SMALL: &str = "param n = 2\nstart a\nregister 0\ntarget b[n]\na -> b[n] : R(0)";

fn full_link() -> Link {
    let view = LinkView {
        tab: Some("why".to_owned()),
        size: Some(37),
        index: Some(0),
        run: Some("lost".to_owned()),
        position: Some(12),
        embed: true,
        more: vec![("seed".to_owned(), "a=b\n\n%41".to_owned())],
    };
    Link {
        settings: vec![("n".to_owned(), -5)], view, ..Link::new(format!("// 完了 🙂\n{SMALL}"))
    }
}

fn text_link(text: &str) -> String {
    const AS_JAVASCRIPT: &percent_encoding::AsciiSet =
        &percent_encoding::NON_ALPHANUMERIC.remove(b'(').remove(b')').remove(b'.').remove(b'\'');
    format!(
        "https://example.org/#text={}",
        percent_encoding::utf8_percent_encode(text, AS_JAVASCRIPT)
    )
}

/// Links that were shared. They must open like this for ever: add to them, and never change them.
#[test]
fn samples_of_version_1_open() {
    let plain = "v1=000KJlMMiOg06ZNQexORjV9oqOYPhBhiK4IMhPk9vllw8KXqbmR1z2S8hzbWPp0ABG8sNJi8z\
        2QiD0tFSGHe7cVP9TSkkK0gaSe3WF0OPqZYIK";
    let full = "v1=000mAZLKU392XImO6NEeUSLZGdQXJZiliBmbEsIsGRo57dL8VVMMlgu58ldpimGKqkJ7gz3yq\
        u6Ta6zfteRZzWvI6z2fAiaTJzdDvarblf23Qk0GoyAui1asf4zOG9Epxevw7sRtEbZQJ14HO0mr2\
        45YC59uo3kA4ec8o89MHrbvho4fFmwIuvstGkS96Q1gTA0INRJtwhfR1alku6Yhw4cxUM8YLICX2\
        pNeZ2e";
    assert_eq!(Link::read(plain), Ok(Link::new(SMALL)));
    assert_eq!(Link::read(full), Ok(full_link()));
}

#[test]
fn a_large_protocol_in_many_scripts_goes_through_unchanged() {
    let rule = |i| format!("状態{i} -> 🙂{i} : W(é) // 100% + & # \r\n");
    let link = Link::new((0..500).map(rule).collect::<String>());
    assert_eq!(Link::read(&link.fragment().unwrap()).as_ref(), Ok(&link));
    assert_eq!(Link::read(&text_link(&link.text)), Ok(link));
}

#[test]
fn punctuation_at_the_end_does_no_harm() {
    let shared = format!("https://example.org/a/#{}", full_link().fragment().unwrap());
    let with_embed = format!("{shared}&embed");
    let readable = ["#example=filter", "#example=filter&n=5", "#example=filter&tab=why"];
    for link in
        [&shared, &with_embed, &text_link(SMALL)].map(String::as_str).iter().chain(&readable)
    {
        for stuck in [".", ")", ").", "]", ",", "!?", "%3E", "%22.", "。", " \n"] {
            assert_eq!(
                Link::read(&format!("{link}{stuck}")),
                Ok(Link::read(link).unwrap()),
                "{stuck}"
            );
        }
    }
}

#[test]
fn a_text_keeps_punctuation_that_is_its_own_and_errors_that_are_its_own() {
    for text in [format!("{SMALL} // done."), "target q'".to_owned(), "a -> : R(i+1).".to_owned()] {
        assert_eq!(Link::read(&text_link(&text)).unwrap().text, text);
    }
}

#[test]
fn a_plus_is_a_space_only_where_nothing_else_makes_sense() {
    assert_eq!(Link::read("#text=a->b:W(1+1)").unwrap().text, "a->b:W(1+1)");
    assert_eq!(Link::read("#text=a+->+b+:+W(1%2B1)").unwrap().text, "a -> b : W(1+1)");
}

#[test]
fn a_link_that_mail_has_wrapped_opens() {
    let fragment = full_link().fragment().unwrap();
    let wrapped = format!("#{}\r\n {}%20{}", &fragment[..30], &fragment[30..60], &fragment[60..]);
    assert_eq!(Link::read(&wrapped), Ok(full_link()));
}

#[test]
fn every_cut_is_called_a_cut() {
    let fragment = full_link().fragment().unwrap();
    for length in 2..fragment.len() {
        assert_eq!(Link::read(&format!("#{}", &fragment[..length])), Err(LinkError::Cut));
        assert_eq!(Link::read(&format!("#{}…", &fragment[..length.max(3)])), Err(LinkError::Cut));
    }
    assert_eq!(Link::read("#text=start%20%E5%AE"), Err(LinkError::Cut));
    assert_eq!(Link::read("#text=start%20a%2"), Err(LinkError::Cut));
}

#[test]
fn every_changed_character_is_called_damage() {
    let fragment = full_link().fragment().unwrap();
    for at in 3..fragment.len() {
        let mut changed = fragment.clone();
        changed.replace_range(at..=at, if &fragment[at..=at] == "7" { "8" } else { "7" });
        assert_eq!(Link::read(&changed), Err(LinkError::Damaged), "at {at}");
    }
    assert_eq!(
        Link::read(&format!("{}*{}", &fragment[..40], &fragment[41..])),
        Err(LinkError::Damaged)
    );
    assert_eq!(Link::read("#text=%FF%20"), Err(LinkError::Damaged));
}

#[test]
fn a_later_version_is_called_newer() {
    assert_eq!(Link::read("#v2=anything"), Err(LinkError::Newer));
    assert_eq!(Link::read("#v99999999999999999999=0"), Err(LinkError::Newer));
}

#[test]
fn a_text_may_be_as_large_as_a_file_and_no_larger() {
    let largest = Link::new(" ".repeat(FILE_LIMIT));
    assert!(Link::read(&largest.fragment().unwrap()) == Ok(largest));
    assert_eq!(Link::new(" ".repeat(FILE_LIMIT + 1)).fragment(), Err(LinkError::TooLarge));
    for length in [FILE_LIMIT + 1, 2 * FILE_LIMIT] {
        let bomb = envelope::seal(format!("\n{}", " ".repeat(length)).as_bytes());
        assert_eq!(Link::read(&format!("#v1={bomb}")), Err(LinkError::TooLarge));
    }
    assert_eq!(
        Link::read(&format!("#text={}", "a".repeat(FILE_LIMIT + 1))),
        Err(LinkError::TooLarge)
    );
}

#[test]
fn readable_links_set_parameters_and_the_view() {
    let link = Link::read("index.html#n=1&example=filter&n=5&size=7&embed&seed=3").unwrap();
    assert_eq!(link.text, example("filter").unwrap().text);
    assert_eq!(link.example.as_deref(), Some("filter"));
    assert_eq!(link.settings, [("n".to_owned(), 5)]);
    let more = vec![("seed".to_owned(), "3".to_owned())];
    assert_eq!(link.view, LinkView { size: Some(7), embed: true, more, ..LinkView::default() });

    let shadowed = Link::read("#text=param%20size=1&size=3").unwrap();
    assert_eq!((shadowed.settings, shadowed.view.size), (vec![("size".to_owned(), 3)], None));
}

#[test]
fn a_bad_readable_link_names_its_fault() {
    let message = |link| Link::read(link).unwrap_err().to_string();
    assert_eq!(
        message("#example=fliter"),
        "the gallery has no example `fliter`: did you mean `filter`?"
    );
    assert!(message("#example=filter&n=five").starts_with("the link sets `n` to `five`"));
    assert!(message("#example=filter&size=-1").starts_with("the link sets `size` to `-1`"));
    assert!(!message("#example=%1B[2J").contains('\u{1b}'));
    assert_eq!(Link::read("https://example.org/#top"), Err(LinkError::NoProtocol));
}

#[test]
fn links_are_told_from_files() {
    for link in
        ["https://example.org/", "<https://example.org/#v1>", "#example=a", "v1=0", "a#text=b"]
    {
        assert!(Link::is_link(link), "{link}");
    }
    for file in ["filter.rp", "-", "text", "v1", "notes #2.rp", "n=5.rp"] {
        assert!(!Link::is_link(file), "{file}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn any_link_goes_through_as_letters_and_digits(
        text in "(?s).{0,200}",
        settings in prop::collection::vec(("(?s).{0,5}", any::<i64>()), 0..3),
        tab in prop::option::of("(?s).{0,5}"),
        size: Option<u32>,
        more in prop::collection::vec(("(?s)x.{0,3}", "(?s).{0,5}"), 0..3),
    ) {
        let link = Link { settings, view: LinkView { tab, size, more, ..LinkView::default() }, ..Link::new(text) };
        let fragment = link.fragment().unwrap();
        prop_assert!(fragment["v1=".len()..].bytes().all(|byte| byte.is_ascii_alphanumeric()));
        prop_assert_eq!(Link::read(&fragment), Ok(link));
    }

    #[test]
    fn a_link_that_opens_can_be_shared(address in "#?((text=|example=filter|v1=|&n=|&size=|%C3|%A9)|[&=%#.)+0-9aé]){0,12}") {
        if let Ok(link) = Link::read(&address) {
            let shared = Link::read(&link.fragment().unwrap());
            prop_assert_eq!(shared, Ok(Link { example: None, ..link }));
        }
    }
}

#[test]
fn a_program_keeps_its_plus_signs_however_its_spaces_are_written() {
    for fragment in
        ["#text=process+p+%7B+x+%2B%3D+1+%7D", "#text=process%20p%20%7B%20x%20+=%201%20%7D"]
    {
        assert_eq!(Link::read(fragment).unwrap().text, "process p { x += 1 }");
    }
}
