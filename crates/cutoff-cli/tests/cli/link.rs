use cutoff_core::Link;

use crate::support::{Call, cutoff};

fn link_to_filter(options: &[&str]) -> String {
    let filter = cutoff(["example", "filter"]).text();
    cutoff(["link", "-"].iter().chain(options)).stdin(filter).text().trim_end().to_owned()
}

fn tight(call: Call) -> u64 {
    call.json()["cutoff"]["tight"].as_u64().unwrap()
}

#[test]
fn a_link_stands_for_its_file_and_its_settings() {
    let link = link_to_filter(&["--set", "n=7"]);
    assert_eq!(tight(cutoff(["check", &link])), 7);
    assert_eq!(tight(cutoff(["check", &format!("{link}).")])), 7);
    assert_eq!(tight(cutoff(["check", "-"]).stdin(format!("{link}\n"))), 7);
    assert_eq!(tight(cutoff(["check", &link, "--set", "n=2"])), 2);
    assert_eq!(tight(cutoff(["check", "https://example.org/#example=filter&n=3"])), 3);
}

#[test]
fn a_link_holds_the_view_and_keeps_it_when_it_is_made_again() {
    let first = link_to_filter(&["--tab", "graph", "--index", "2", "--set", "n=2"]);
    let options = ["-n", "9", "--embed", "--set", "n=3", "--site", "https://example.org/a/"];
    let second = cutoff(["link", &first].iter().chain(&options)).json();
    let address = second["link"].as_str().unwrap();
    assert!(address.starts_with("https://example.org/a/#v1="));

    let Link { text, settings, view, .. } = Link::read(address).unwrap();
    assert_eq!(text, cutoff(["example", "filter"]).text());
    assert_eq!(settings, [("n".to_owned(), 3)]);
    assert_eq!(view.tab.as_deref(), Some("graph"));
    assert_eq!((view.index, view.size, view.embed), (Some(2), Some(9), true));
}

#[test]
fn a_broken_link_is_refused_with_its_cause() {
    let link = link_to_filter(&[]);
    assert!(cutoff(["check", &link[..link.len() - 20]]).fails(2).contains("cut short"));
    assert!(cutoff(["check", &link.replace("#v1=", "#v2=")]).fails(2).contains("newer version"));
    assert!(cutoff(["check", "https://example.org/a.rp"]).fails(2).contains("holds no protocol"));
}

#[test]
fn no_link_is_made_of_a_text_with_errors() {
    let done = cutoff(["link", "-"]).stdin("start a").run();
    assert_eq!((done.status, done.stdout.as_str()), (2, ""));
}
