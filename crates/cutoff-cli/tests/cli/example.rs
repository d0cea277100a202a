use crate::support::cutoff;

#[test]
fn every_listed_example_prints_and_expands_without_a_warning() {
    let (listing, for_people) = (cutoff(["example"]).json(), cutoff(["example"]).text());
    let examples = listing["examples"].as_array().unwrap();
    assert!(examples.len() >= 12);
    for example in examples {
        let name = example["name"].as_str().unwrap();
        assert!(for_people.lines().any(|line| line.starts_with(&format!("{name} "))), "{name}");
        let text = cutoff(["example", name]).text();
        assert_eq!(text, example["text"], "{name}");
        let expanded = cutoff(["expand", "-"]).stdin(text).run();
        assert_eq!((expanded.status, expanded.stderr.as_str()), (0, ""), "{name}");
    }
}

#[test]
fn a_misspelt_name_gets_the_nearest_one() {
    assert!(cutoff(["example", "fitler"]).fails(2).contains("similar value exists: 'filter'"));
}
