use super::geometry::{Outline, Path};
use super::*;
use crate::testing::{Random, cases, family, rounds, samples, shuffled, wide_samples};

const HEAD: &str = "start a; register 0; target a\n";

#[track_caller]
fn drawn(text: &str) -> Drawing {
    draw(&text.parse().unwrap(), &DrawOptions::default())
}

fn drawing_of(protocol: &Protocol) -> Drawing {
    draw(protocol, &DrawOptions::default())
}

fn outline(drawing: &Drawing, name: &str) -> Outline {
    let location = drawing.locations.iter().find(|location| location.name == name).unwrap();
    Outline { centre: location.centre, width: location.width }
}

fn centre(drawing: &Drawing, name: &str) -> Point {
    outline(drawing, name).centre
}

fn overlap(a: Rect, b: Rect) -> bool {
    a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height
}

/// What every drawing has to get right, wherever its locations are.
#[track_caller]
fn assert_complete(protocol: &Protocol, drawing: &Drawing) {
    let mut rules: Vec<u32> = drawing.arrows.iter().flat_map(|arrow| arrow.rules.clone()).collect();
    rules.sort_unstable();
    assert_eq!(rules, (0..protocol.rules.len() as u32).collect::<Vec<_>>());
    for arrow in &drawing.arrows {
        for rule in arrow.rules.iter().map(|&rule| &protocol.rules[rule as usize]) {
            assert_eq!(
                [rule.from, rule.to].map(|q| protocol.location_name(q)),
                [&arrow.from, &arrow.to]
            );
        }
        assert_eq!(arrow.path.len() % 3, 1);
        for (name, end) in
            [(&arrow.from, arrow.path[0]), (&arrow.to, arrow.path[arrow.path.len() - 1])]
        {
            assert!(outline(drawing, name).distance(end).abs() < 0.5, "{arrow:?}\n{protocol}");
        }
        let inside = |point| overlap(drawing.bounds, Rect::around(point, Point::default()));
        assert!(Path(arrow.path.clone()).at_shares(7).all(inside), "{arrow:?}\n{protocol}");
        let bundle = |arrow: &Arrow| arrow.branch.as_ref().map(|branch| branch.bundle);
        let speaks_for_it = |other: &Arrow| {
            let is_with_it =
                other == arrow || (bundle(arrow).is_some() && bundle(other) == bundle(arrow));
            other.label.is_some() && other.text == arrow.text && is_with_it
        };
        assert!(drawing.arrows.iter().any(speaks_for_it), "{arrow:?}\n{protocol}");
    }
}

#[track_caller]
fn assert_locations_are_clear(protocol: &Protocol, drawing: &Drawing) {
    for location in &drawing.locations {
        let own = outline(drawing, &location.name);
        for other in drawing.locations.iter().filter(|other| *other != location) {
            assert!(
                !overlap(own.rect().grown(10.0), outline(drawing, &other.name).rect()),
                "{protocol}"
            );
        }
        for arrow in
            drawing.arrows.iter().filter(|a| a.from != location.name && a.to != location.name)
        {
            let is_clear =
                Path(arrow.path.clone()).samples(4.0).iter().all(|&at| own.distance(at) > 2.0);
            assert!(
                is_clear,
                "{} -> {} crosses {}\n{protocol}",
                arrow.from, arrow.to, location.name
            );
        }
    }
}

/// The pairs of a label and another label or a location that overlap.
fn collisions(drawing: &Drawing) -> usize {
    let labels = drawing.arrows.iter().filter_map(|arrow| arrow.label.as_ref());
    let labels: Vec<Rect> = labels.map(|label| label.bounds.grown(-3.0)).collect();
    let hits = |(index, &label): (usize, &Rect)| {
        let locations = drawing.locations.iter().map(|it| outline(drawing, &it.name));
        labels[..index].iter().filter(|&&other| overlap(label, other)).count()
            + locations.filter(|&outline| outline.meets(label)).count()
    };
    labels.iter().enumerate().map(hits).sum()
}

#[test]
fn arrows_join_their_locations_and_pass_through_no_other() {
    let cases = cases().into_iter().map(|case| case.protocol).filter(|p| p.rules.len() < 100);
    for protocol in cases.chain(samples(rounds(150)).map(|(_, protocol)| protocol)) {
        let drawing = drawing_of(&protocol);
        assert_complete(&protocol, &drawing);
        assert_locations_are_clear(&protocol, &drawing);
        assert_eq!(drawing.notes, [""; 0]);
    }
}

/// The labels that a line runs through, which must say so.
fn crossed_labels(drawing: &Drawing) -> Vec<&str> {
    let paths = drawing.arrows.iter().map(|arrow| &arrow.path).chain([&drawing.start_arrow]);
    let ink: Vec<Point> = paths
        .filter(|path| !path.is_empty())
        .flat_map(|path| Path(path.clone()).samples(3.0))
        .collect();
    let is_crossed = |label: &Label| {
        label.blocks.iter().any(|block| ink.iter().any(|&at| block.bounds.grown(-2.0).contains(at)))
    };
    let crossed =
        drawing.arrows.iter().filter(|arrow| arrow.label.as_ref().is_some_and(is_crossed));
    let crossed: Vec<&Arrow> = crossed.collect();
    assert!(crossed.iter().filter_map(|arrow| arrow.label.as_ref()).all(|label| label.crossed));
    crossed.iter().map(|arrow| arrow.text.as_str()).collect()
}

/// Each protocol of the gallery, named, with its sliders at each position up to 12 and at the last.
fn gallery_at_every_setting() -> Vec<(String, Protocol)> {
    let mut protocols = Vec::new();
    for example in crate::gallery() {
        let mut settings: Vec<Vec<(String, i64)>> = vec![Vec::new()];
        for parameter in crate::parse(example.text, &[]).parameters {
            let values = (parameter.min..parameter.max.min(13)).chain([parameter.max]);
            let mut longer = Vec::new();
            for value in values {
                let setting = [(parameter.name.clone(), value)];
                longer.extend(settings.iter().map(|others| [&others[..], &setting].concat()));
            }
            settings = longer;
        }
        for setting in settings {
            let protocol = crate::parse(example.text, &setting).protocol.unwrap();
            protocols.push((format!("{} {setting:?}", example.name), protocol));
        }
    }
    protocols
}

#[test]
fn no_label_of_the_gallery_is_covered_or_crossed_wherever_the_sliders_are() {
    let mut unplaced = family("counter", 6);
    unplaced.places.fill(None);
    let mut faults = Vec::new();
    for (name, protocol) in
        gallery_at_every_setting().into_iter().chain([("counter".into(), unplaced)])
    {
        let drawing = drawing_of(&protocol);
        assert_complete(&protocol, &drawing);
        let (covered, crossed) = (collisions(&drawing), crossed_labels(&drawing));
        // The Turing machines are too dense for every label to be free.
        let allowed = if name.starts_with("turing") { 3 } else { 0 };
        if covered > 0 || crossed.len() > allowed {
            faults.push(format!("{name}: {covered} covered, and crossed are {crossed:?}"));
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn no_arrow_of_the_gallery_passes_through_a_location() {
    let gallery = crate::gallery().iter().map(|example| example.text.parse().unwrap());
    for protocol in gallery.chain([family("filter", 30), family("counter", 6)]) {
        assert_locations_are_clear(&protocol, &drawing_of(&protocol));
    }
}

#[test]
fn without_hints_hardly_a_label_is_covered_or_crossed() {
    let gallery = gallery_at_every_setting().into_iter().map(|(_, protocol)| protocol);
    let random = wide_samples(rounds(150)).map(|(_, protocol)| protocol);
    let (mut labels, mut faults) = (0, 0);
    for mut protocol in gallery.filter(|protocol| protocol.rules.len() < 40).chain(random) {
        protocol.places.fill(None);
        let drawing = drawing_of(&protocol);
        labels += drawing.arrows.iter().filter(|arrow| arrow.label.is_some()).count();
        faults += collisions(&drawing) + crossed_labels(&drawing).len();
    }
    assert!(100 * faults < labels, "{faults} of {labels}");
}

/// The blocks of the first arrow's label, with brackets for a frame.
fn blocks(text: &str) -> Vec<String> {
    let written = |block: &TextBlock| {
        let line = |pieces: &Vec<TextPiece>| pieces.iter().map(|piece| &*piece.text).collect();
        let lines = block.lines.iter().map(line).collect::<Vec<String>>().join(" / ");
        let lines = lines.replace(text::SPACE, " ");
        if block.framed { format!("[{lines}]") } else { lines }
    };
    drawn(text).arrows[0].label.as_ref().unwrap().blocks.iter().map(written).collect()
}

#[test]
fn two_rules_have_an_or_between_them_and_one_step_has_a_frame() {
    let lock =
        |label| blocks(&format!("start a; register lock = free; target b; a -> b : {label}"));
    assert_eq!(lock("R(lock: free), W(lock: held)"), ["R(lock: free)", "or W(lock: held)"]);
    assert_eq!(lock("R(lock: free) W(lock: held)"), ["[R(lock: free) / W(lock: held)]"]);
    let both = blocks(&format!("{HEAD}a -> b : R(0) W(1), R(1) W(0), W(2)"));
    assert_eq!(both, ["W(2)", "or ", "[R(0) W(1)]", "or ", "[R(1) W(0)]"]);
}

#[test]
fn a_guard_is_in_the_frame_of_its_own_rule() {
    let guarded = blocks(&format!("{HEAD}a -> b : R(0) when (b == 0), R(1), when (a >= 2)"));
    assert_eq!(guarded, ["R(1)", "or ", "[R(0) when (b = 0)]", "or ", "[R(*) when (a ≥ 2)]"]);
    let long = blocks(&format!("{HEAD}a -> inside : W(1) when (inside < 2 and a >= 1000)"));
    assert_eq!(long, ["[W(1) / when (inside < 2 / and a ≥ 1000)]"]);
    let idle = |label: &str| {
        let protocol = format!("{HEAD}a -> b : {label}").parse().unwrap();
        let mut arrows = draw(&protocol, &DrawOptions { idle_reads: true }).arrows.into_iter();
        arrows.find(|arrow| arrow.to == "a").map(|arrow| arrow.text)
    };
    assert_eq!(idle("W(1) when (b == 0)").as_deref(), Some("otherwise"));
    assert_eq!(idle("R(*) when (b == 0)").as_deref(), Some("otherwise"));
    assert_eq!(idle("R(*), W(1) when (b == 0)"), None);
}

#[test]
fn without_a_crowd_there_is_no_start() {
    let drawing = drawn("leader a; register 0; target b; a -> b : W(1)");
    assert_eq!(drawing.start_arrow, []);
    assert!(drawing.locations.iter().all(|location| !location.start));
}

#[test]
fn a_label_counts_the_rules_that_it_has_no_room_for() {
    let steps = |last| blocks(&format!("{HEAD}for i in 1..{last} {{ a -> b : R(i) W(i+1) }}"));
    assert_eq!(steps(5).last().unwrap(), "[R(5) W(6)]");
    assert_eq!(steps(6)[4..], ["[R(3) W(4)]", "or 2 more …", "or ", "[R(6) W(7)]"]);
    assert_eq!(steps(300).last().unwrap(), "or 296 more …");
}

#[test]
fn a_chain_is_a_row_with_nested_arcs_back_in_whatever_order_it_is_written() {
    for seed in 0..5 {
        let drawing = drawing_of(&shuffled(&family("filter", 6), &mut Random::new(seed)));
        assert!(drawing.locations.iter().all(|location| location.centre.y == 0.0));
        let x = |name: &str| centre(&drawing, name).x as i32;
        let mut back: Vec<&Arrow> =
            drawing.arrows.iter().filter(|a| x(&a.to) < x(&a.from)).collect();
        back.sort_by_key(|arrow| x(&arrow.from));
        let tops: Vec<f64> = back
            .iter()
            .map(|arrow| {
                Path(arrow.path.clone()).samples(4.0).iter().map(|at| at.y).fold(0.0, f64::min)
            })
            .collect();
        assert_eq!(tops.len(), 5);
        assert!(tops.windows(2).all(|pair| pair[1] < pair[0] - 15.0), "{tops:?}");
    }
}

#[test]
fn similar_branches_are_rows_and_their_like_arrows_one_bundle() {
    let mut counter = family("counter", 6);
    counter.places.fill(None);
    let drawing = drawing_of(&counter);
    for bit in 1..=6 {
        for letter in ["a", "b", "c", "d"] {
            let at = centre(&drawing, &format!("{letter}{bit}"));
            assert_eq!(at.x, centre(&drawing, &format!("{letter}1")).x);
            assert_eq!(at.y, centre(&drawing, &format!("a{bit}")).y);
        }
    }
    let alike: Vec<&Arrow> =
        drawing.arrows.iter().filter(|a| a.text == "R(halt, f0..f6)").collect();
    assert_eq!(alike.len(), 23);
    assert!(alike.iter().all(|arrow| arrow.branch.is_some()));
    assert!(alike.iter().filter(|arrow| arrow.label.is_some()).count() <= 2);
}

#[test]
fn a_long_chain_winds_into_a_shape_that_fits_a_screen() {
    let Rect { width, height, .. } = drawing_of(&family("filter", 30)).bounds;
    assert!(width < 1200.0 && height < 420.0, "{width} by {height}");
}

#[test]
fn hints_are_exact_and_the_other_locations_keep_out_of_their_way() {
    for (seed, mut protocol) in samples(rounds(100)) {
        let mut random = Random::new(seed);
        for (row, place) in (0..).zip(&mut protocol.places) {
            *place =
                (random.below(2) == 0).then(|| (random.below(400) as i32 - 50, 77 * row - 100));
        }
        let drawing = drawing_of(&protocol);
        for (location, hint) in drawing.locations.iter().zip(&protocol.places) {
            assert_eq!(location.placed, hint.is_some());
            assert!(hint.is_none_or(|(x, y)| location.centre == Point::new(x.into(), y.into())));
        }
        assert_complete(&protocol, &drawing);
        assert_locations_are_clear(&protocol, &drawing);
    }
}

#[test]
fn hints_on_top_of_each_other_or_far_apart_still_give_a_drawing() {
    for (seed, mut protocol) in samples(rounds(12)) {
        let mut random = Random::new(seed);
        let spread = [1, 10, 37, 1_000_000][seed as usize % 4];
        let mut coordinate = || (random.below(3) as i32 - 1) * spread;
        protocol.places.fill_with(|| Some((coordinate(), coordinate())));
        assert_complete(&protocol, &drawing_of(&protocol));
    }
}

#[test]
fn bundles_join_their_locations_wherever_those_are() {
    let mut bundled = 0;
    for seed in 0..rounds(24) {
        let mut random = Random::new(seed);
        let pitch = [0, 100, 45, 13][seed as usize % 4];
        let mut text = "start q0; register 0; target q0\n".to_owned();
        for q in 0..6 + random.below(10) {
            let name = if q % 5 == 4 { format!("a_long_name{q}") } else { format!("q{q}") };
            let (hub, value) = (random.below(2), random.below(3));
            text +=
                &format!("{name} -> q{hub} : R({value})\nq{} -> {name} : W(0)\n", random.below(4));
            if pitch > 0 && random.below(5) > 0 {
                text += &format!(
                    "place {name} at {}, {}\n",
                    pitch * random.below(9),
                    pitch * random.below(5)
                );
            }
        }
        let protocol = text.parse().unwrap();
        let drawing = drawing_of(&protocol);
        assert_complete(&protocol, &drawing);
        bundled += u64::from(drawing.arrows.iter().any(|arrow| arrow.branch.is_some()));
    }
    assert!(bundled >= rounds(24) / 4, "{bundled}");
}

#[test]
fn small_edits_and_idle_reads_leave_the_locations_where_they_are() {
    let text = crate::example("filter").unwrap().text;
    let before = drawn(text);
    for edit in [
        "s3 -> s1 : R(1)",
        "s2 -> s2 : W(0)",
        "s1 -> aside : R(2)",
        "place s2 at 200, 150",
        "s0 -> s4 : R(3)",
    ] {
        let after = drawn(&format!("{text}\n{edit}"));
        for location in
            before.locations.iter().filter(|it| !edit.starts_with(&format!("place {}", it.name)))
        {
            assert_eq!(centre(&after, &location.name), location.centre, "{edit}");
        }
    }
    let idle = draw(&text.parse().unwrap(), &DrawOptions { idle_reads: true });
    assert_eq!(idle.locations, before.locations);
    assert_eq!(idle.arrows[..before.arrows.len()], before.arrows);
}

#[test]
fn idle_reads_are_those_of_the_step_relation() {
    for (_, protocol) in samples(rounds(100)) {
        let (stepper, idle) =
            (crate::model::step::Stepper::new(&protocol), connections::idle_reads(&protocol));
        for location in protocol.locations() {
            let values = idle
                .iter()
                .find(|(connection, _)| connection.from == location)
                .map(|(_, values)| values);
            for value in protocol.values() {
                assert_eq!(
                    values.is_some_and(|it| it.as_ref().unwrap().accepts(&[value])),
                    stepper.idles(location, &crate::model::condition::RegistersOnly(&[value]))
                );
            }
        }
    }
}

#[test]
fn labels_are_merged_and_short() {
    for (labels, wanted) in [
        ("R(f[0..5])", "R(f0..f5)"),
        ("R(not halt)", "R(not halt)"),
        ("R(*)", "R(*)"),
        ("R(1), R(0)", "R(0, 1)"),
        ("R(3), R(1), R(2), R(halt)", "R(1..3, halt)"),
        ("W(1), R(0), W(0)", "R(0), W(1), W(0)"),
        ("W(1), W(2), W(3)", "W(1..3)"),
        ("R(0) W(1), R(2)", "R(2), R(0) W(1)"),
    ] {
        let drawing = drawn(&format!("{HEAD}data 0..3, f[0..5], halt\na -> b : {labels}"));
        assert_eq!(drawing.arrows[0].text, wanted);
    }
}

#[test]
fn layers_are_ordered_without_a_crossing() {
    let mut nodes = [layers::LayerNode::default(); 7];
    nodes[6].last = true;
    let places = layers::layers(&nodes, &[(0, 1), (0, 2), (0, 6), (1, 4), (2, 3), (2, 5), (5, 0)]);
    assert_eq!(places.iter().map(|it| it.layer).collect::<Vec<_>>(), [0, 1, 1, 2, 2, 2, 3]);
    let gap = |a: usize, b: usize| places[b].offset - places[a].offset;
    let gaps = [gap(0, 1), gap(0, 2), gap(4, 3), gap(3, 5)];
    assert_eq!(gaps.map(|gap| (10.0 * gap).round()), [-5.0, 5.0, 10.0, 10.0]);
    assert_eq!((places[0].entry, places[4].entry), (None, Some(3)));
}

#[test]
fn the_widest_and_the_deepest_graph_keep_within_the_numbers_of_tex() {
    for parent in [|_| 0, |node| node - 1] {
        let label = Line::name("a_name_that_takes_room");
        let state = |_| states::State { label: label.clone(), target: false, last: false };
        let edge = |to| states::Transition { from: parent(to), to, lines: Vec::new() };
        let drawing = states::draw((0..301).map(state).collect(), (1..301).map(edge).collect());
        let corners = drawing.bounds.corners();
        assert!(corners.iter().all(|it| it.x.abs().max(it.y.abs()) < 16_000.0), "{corners:?}");
    }
}

#[test]
fn indices_are_set_as_subscripts() {
    use TextStyle::{Italic, Subscript, Upright};
    let table: [(&str, &[(&str, TextStyle)]); 6] = [
        ("s12", &[("s", Italic), ("12", Subscript)]),
        ("c1_2'", &[("c", Italic), ("1,2", Subscript), ("′", Upright)]),
        ("q_halt", &[("q", Italic), ("halt", Subscript)]),
        ("a_b", &[("a_b", Upright)]),
        ("完了", &[("完了", Upright)]),
        ("01", &[("01", Upright)]),
    ];
    for (name, wanted) in table {
        let line = Line::name(name);
        assert_eq!(
            line.0.iter().map(|piece| (piece.text.as_str(), piece.style)).collect::<Vec<_>>(),
            wanted
        );
    }
}

#[test]
fn the_longest_chain_is_drawn_whole_on_a_small_stack() {
    let chain = format!(
        "{HEAD}a -> q1 : R(0)\nfor i in 1..4998 {{ q[i] -> q[i+1] : R(i); q[i] -> a : W(i) }}"
    );
    let drawing = std::thread::Builder::new().stack_size(256 << 10).spawn(move || drawn(&chain));
    let drawing = drawing.unwrap().join().unwrap();
    assert_eq!((drawing.locations.len(), drawing.arrows.len()), (5000, 9997));
    assert!(drawing.bounds.width < 4.0 * drawing.bounds.height);
}

#[test]
fn the_most_rules_are_drawn_in_part_and_the_drawing_says_so() {
    let drawing = drawn(
        "start q0; register 0; target q1\nfor i in 0..499 { for j in 0..399 { q[i] -> q[(i+j) % 500] : R(0) } }",
    );
    assert_eq!(drawing.arrows.len(), MOST_ARROWS);
    assert_eq!(drawing.notes[0], "Only 10000 of the 200000 arrows are drawn.");
    assert!(drawing.notes[1].contains("may overlap"));
}
