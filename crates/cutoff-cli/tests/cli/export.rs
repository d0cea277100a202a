use std::process::Command;

use serde_json::Value;

use crate::support::{Tool, case, cutoff, saved, tool};

const NAMES: [&str; 10] = ["init", "ma", "R", "node", "Graph", "a_b", "q'", "完了", "état", "1e3"];

/// A chain through all the awkward names, each of which is a value too.
fn awkward() -> String {
    let rules =
        NAMES.windows(2).map(|pair| format!("{0} -> {1} : R(#), W({1})\n", pair[0], pair[1]));
    format!("start init; register #; target 完了\n{}", rules.collect::<String>())
}

fn export(text: &str, arguments: &[&str]) -> String {
    cutoff(["export", "-"].iter().chain(arguments)).stdin(text).text()
}

/// The graph as Graphviz has understood and drawn it.
fn read_by_graphviz(mut dot: Command, name: &str, text: &str) -> Value {
    let output = dot.args(["-Tjson", &saved(name, text)]).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

fn drawn_texts(graph: &Value, kind: &str) -> Vec<String> {
    let strokes = graph[kind].as_array().unwrap().iter().filter_map(|it| it["_ldraw_"].as_array());
    strokes.flatten().filter_map(|stroke| stroke["text"].as_str()).map(str::to_owned).collect()
}

#[test]
fn graphviz_draws_every_awkward_name_as_it_is_spelt() {
    let Some(dot) = tool(Tool::Dot) else { return };
    let graph = read_by_graphviz(dot, "awkward.dot", &export(&awkward(), &["--to", "dot"]));
    assert_eq!(drawn_texts(&graph, "objects"), NAMES);
    let lines = |name| ["R(#)".to_owned(), format!("or W({name})")];
    let labels: Vec<String> = NAMES[1..].iter().flat_map(lines).collect();
    assert_eq!(drawn_texts(&graph, "edges"), labels);
    let is_ringed = |node: &&Value| node["peripheries"] == "2";
    let ringed: Vec<&Value> =
        graph["objects"].as_array().unwrap().iter().filter(is_ringed).collect();
    assert_eq!((ringed.len(), &ringed[0]["name"]), (1, &Value::from("完了")));
}

#[test]
fn graphviz_reads_the_symbolic_graph_node_for_node() {
    let Some(dot) = tool(Tool::Dot) else { return };
    let text = cutoff(["export", &case("running"), "--to", "dot", "--index", "1"]).text();
    let drawn = read_by_graphviz(dot, "running-1.dot", &text);
    let graph = cutoff(["graph", &case("running"), "--index", "1"]).json();
    let count = |graph: &Value, kind: &str| graph[kind].as_array().unwrap().len();
    // The start arrow takes a node and an edge.
    assert_eq!(count(&drawn, "objects"), count(&graph, "nodes") + 1);
    assert_eq!(count(&drawn, "edges"), count(&graph, "edges") + 1);
    assert_eq!(text.matches("filled").count(), 3);
}

#[test]
fn dot_has_the_places_and_on_request_the_idle_reads() {
    let text = "start a; register 0; target b; a -> b : R(1); place b at 35, 70";
    let plain = export(text, &["--to", "dot"]);
    assert!(plain.contains(r#""b" [peripheries=2, pos="35,-70"];"#), "{plain}");
    let idle = r#""a" -> "a" [label="R(0)", style=dashed];"#;
    assert!(!plain.contains(idle) && export(text, &["--to", "dot", "--idle-reads"]).contains(idle));
}

#[test]
fn tikz_spells_awkward_names_for_tex() {
    let figure = export(&(awkward() + "place ma at 35, 70"), &["--to", "tikz"]);
    for wanted in [
        r"(ma) at (35,70) {$\mathrm{ma}$};",
        r"{$\mathrm{a\_b}$}",
        r"{$q{}'$}",
        r"{$\mathrm{\textrm{\'{e}}tat}$}",
        r"\cutoffchar{5B8C}{完}\cutoffchar{4E86}{了}",
        r"\providecommand{\cutoffchar}",
        r"{$\mathbf{or\ }W(R)$}",
    ] {
        assert!(figure.contains(wanted), "{wanted} is not in\n{figure}");
    }
}

#[test]
fn the_tikz_of_the_running_example_has_the_graph_of_the_paper() {
    let figure = cutoff(["export", &case("running"), "--to", "tikz", "--index", "0"]).text();
    assert_eq!(figure.matches(r"\node[location").count(), 13 + 1);
    assert_eq!(figure.matches(", target]").count(), 1);
}

const TRIANGLE: &str = "start a; register 0; target c
    a -> b : W(1); b -> a : R(1); b -> c : R(0); c -> c : W(0); c -> a : R(*)";

const LED: &str = "start a; leader b_1, b_1; register x_1 = #, é = ⊥; objective avoid
    target not R(é: ⊥) and (c != 0 or b_1 <= 1); a -> c : R(x_1: 0); b_1 -> d : R(x_1: #) W(x_1: 0) W(é: €)";

#[test]
fn graphviz_shows_the_registers_the_leaders_and_the_condition() {
    let Some(dot) = tool(Tool::Dot) else { return };
    let graph = read_by_graphviz(dot, "led.dot", &export(LED, &["--to", "dot"]));
    let legend = r"at first: x_1 = #, é = ⊥\nobjective avoid: not R(é: ⊥) and (c != 0 or b_1 <= 1)";
    assert_eq!(graph["label"], legend);
    assert!(drawn_texts(&graph, "objects").contains(&"2 leaders".to_owned()));
    assert_eq!(drawn_texts(&graph, "edges")[0], "R(x_1: 0)");
}

const GUARDED: &str = "leader a, a; register 0; target b
    a -> b : R(0) W(1) when (b == 0 or not R(0)), when (a < 2)";

const FAR_PLACES: [&str; 6] = [
    "place a at -15000, 0; place c at 15000, 0",
    "place a at 0, -15000; place c at 0, 15000",
    "place a at -7800, -7800; place b at 7800, -7800; place c at 7800, 7800",
    "place a at 100, 100; place b at 15700, 15700; place c at 100, 15700",
    "place a at 1000000, 1000000",
    "place a at -1000000, 1000000; place b at 1000000, -1000000; place c at 1000000, -999900",
];

#[test]
fn places_too_far_out_for_tex_move_together_and_keep_their_order() {
    let figure = export(&format!("{TRIANGLE}; {}", FAR_PLACES[5]), &["--to", "tikz"]);
    for wanted in ["(a) at (0,300)", "(b) at (200,0)", "(c) at (200,100)", "moved together"] {
        assert!(figure.contains(wanted), "{wanted} is not in\n{figure}");
    }
}

#[test]
fn pdflatex_compiles_the_figures_and_they_fit_in_beamer_frames() {
    let Some(mut pdflatex) = tool(Tool::Pdflatex) else { return };
    let mut figures = vec![export(&awkward(), &["--to", "tikz", "--idle-reads"])];
    figures.push(cutoff(["export", &case("running"), "--to", "tikz", "--index", "1"]).text());
    let small = cutoff_core::gallery().iter().filter(|example| example.machine.is_none());
    figures.extend(small.map(|example| export(example.text, &["--to", "tikz"])));
    figures.push(export(GUARDED, &["--to", "tikz", "--idle-reads"]));
    for name in ["filter-20", "turing-halts"] {
        figures.push(cutoff(["export", &case(name), "--to", "tikz"]).text());
    }
    for places in FAR_PLACES {
        figures.push(export(&format!("{TRIANGLE}; {places}"), &["--to", "tikz"]));
    }
    let long = "n".repeat(300_000);
    let odd = format!(
        "start {long}; register {long}; target cycle; {long} -> cycle : W(⊥)
         cycle -> α1'' : R(not ⊥, é) W(€); α1'' -> 0 : W(_); 0 -> x[1][2] : R(*), W(😀é)
         place cycle at 0, 0; place 0 at 0, 0; place α1'' at 1, 0"
    );
    figures.push(export(&odd, &["--to", "tikz", "--idle-reads"]));
    figures.push(export(LED, &["--to", "tikz", "--idle-reads"]));
    figures.push(export(LED, &["--to", "tikz", "--index", "0"]));
    figures.push(export(&odd.replace(") W(", "), W("), &["--to", "tikz", "--index", "0"]));

    // A frame reads its body as a macro's, so what compiles there compiles in an article too.
    let frames =
        figures.iter().map(|it| format!("\\begin{{frame}}{{A title}}\n{it}\\end{{frame}}\n"));
    let head = r"\documentclass{beamer}\usepackage{tikz}\begin{document}";
    let document = format!("{head}\n{}\\end{{document}}\n", frames.collect::<String>());
    let file = saved("figures.tex", document);
    pdflatex.current_dir(env!("CARGO_TARGET_TMPDIR")).args(["-halt-on-error", &file]);
    let output = pdflatex.output().unwrap();
    let log = String::from_utf8_lossy(&output.stdout);
    assert!(output.status.success() && !log.contains("Overfull"), "{log}");
}

#[test]
fn prism_has_the_size_the_goal_and_the_steps() {
    let model = cutoff(["export", &case("running"), "--to", "prism", "-n", "3"]).json();
    for wanted in ["N = 3", "label \"goal\"", "rewards \"steps\"", "prism FILE -exact -pf"] {
        assert!(model["text"].as_str().unwrap().contains(wanted), "{wanted}");
    }
}

#[test]
fn what_cannot_be_exported_is_refused_with_its_reason() {
    let far = saved(
        "far.rp",
        "start a0; register 0; target a0; for i in 0..200 { place a[i] at 100 * i, 0 }",
    );
    let table: [(&str, &[&str], i32, &str); 7] = [
        (&case("running"), &["--to", "prism"], 2, "-n 5"),
        (&case("running"), &["--to", "prism", "-n", "2", "--index", "0"], 2, "not for PRISM"),
        (&case("running"), &["--to", "svg"], 2, "dot, tikz, prism"),
        (&case("parity"), &["--to", "dot", "--index", "0"], 2, "atomic"),
        (&case("filter-6"), &["--to", "tikz", "--index", "1"], 3, "limit of 300"),
        (&case("running"), &["--to", "dot", "--index", "30", "--memory", "1M"], 3, "memory limit"),
        (&far, &["--to", "tikz"], 3, "limit of TeX"),
    ];
    for (file, arguments, status, words) in table {
        let message = cutoff(["export", file].iter().chain(arguments)).fails(status);
        assert!(message.contains(words), "{arguments:?}: {message}");
    }
}
