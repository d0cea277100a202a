//! The protocols that are measured besides the gallery's.

use std::collections::BTreeMap;

use anyhow::Result;

use super::measure::Input;

/// The reduction for a machine that flips each of its cells on the way right, and then halts.
pub fn machine(cells: usize) -> Result<Input> {
    let tape = "0 ".repeat(cells - 1);
    let text = format!("tape {tape}x\nstart go\ngo, 0 -> go, 1, R\ngo, x -> halt, x, S\n");
    let protocol = Input::new("machine", &text)?.run(&["machine"])?.1;
    Input::new(&format!("machine, {cells} cells"), &protocol)
}

/// A flat protocol with its rules in any order, and its locations under names that say nothing.
pub fn shuffled(flat: &str, seed: u64) -> String {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut lines: Vec<&str> = flat.lines().collect();
    random.shuffle(&mut lines);
    let mut aliases = BTreeMap::new();
    let mut alias =
        |name| aliases.entry(name).or_insert_with(|| format!("x{}", random.u64(..))).clone();
    let renamed =
        lines.into_iter().filter_map(
            |line| match line.split_whitespace().collect::<Vec<_>>()[..] {
                [from, "->", to, ref label @ ..] => {
                    Some(format!("{} -> {} {}\n", alias(from), alias(to), label.join(" ")))
                }
                [key @ ("start" | "target"), name] => Some(format!("{key} {}\n", alias(name))),
                ["register" | "objective" | "data", ..] => Some(format!("{line}\n")),
                _ => None,
            },
        );
    renamed.collect()
}

const HEAD: &str = "start q0\nregister 0\ntarget q1\n";

/// So many rules, each on a line of its own.
pub fn listed(rules: usize) -> String {
    let rule = |index| format!("q{}->q{}:W({})\n", index / 50, index / 50 + 1, index % 50);
    HEAD.to_owned() + &(0..rules).map(rule).collect::<String>()
}

/// The same rules, made by two loops.
pub fn looped(rules: usize) -> String {
    let last = rules / 50 - 1;
    format!("{HEAD}for i in 0..{last} {{ for j in 0..49 {{ q[i] -> q[i+1] : W(j) }} }}\n")
}
