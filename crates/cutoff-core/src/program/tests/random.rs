//! Seeded random programs: small, valid, and mostly in range.
//!
//! Statements at random mostly do nothing of interest together. So some are the idioms that locks
//! and monitors are made of, and a process mostly goes round through the labels `a` and `b`.

use crate::testing::Random;

/// What a program may use beyond variables, tests and loops.
#[derive(Clone, Copy)]
struct Flavour {
    has_array: bool,
    has_words: bool,
    has_procedure: bool,
    has_queues: bool,
    has_tally: bool,
    /// Whether the crowd uses `me` and `N`, which keeps it to one size at a time.
    is_numbered: bool,
}

/// Where a statement stands.
#[derive(Clone, Copy, Default)]
struct Site {
    /// How many statements are around it.
    depth: u32,
    in_loop: bool,
    in_atomic: bool,
    /// Whether it may `return`, `break` or `continue` out of all of them.
    may_leave: bool,
    has_me: bool,
}

struct Writer {
    random: Random,
    flavour: Flavour,
    /// The locals and the counters in scope, and whether each can be assigned. All hold 0 to 2.
    locals: Vec<(String, bool)>,
    may_call: bool,
}

/// The text of the program with this seed.
pub(super) fn program(seed: u64) -> String {
    let mut random = Random::new(seed);
    let mut one_in = |odds| random.below(odds) == 0;
    let has_crowd = seed % 8 != 7;
    let flavour = Flavour {
        has_array: one_in(4),
        has_words: one_in(5),
        has_procedure: one_in(4),
        has_queues: matches!(seed % 8, 1 | 4) || (!has_crowd && one_in(3)),
        has_tally: matches!(seed % 8, 2 | 5),
        is_numbered: seed % 8 == 6,
    };
    Writer { random, flavour, locals: Vec::new(), may_call: false }.program(has_crowd)
}

impl Writer {
    fn below(&mut self, bound: usize) -> u32 {
        self.random.below(bound)
    }

    fn pick(&mut self, options: &[&str]) -> String {
        options[self.below(options.len()) as usize].to_owned()
    }

    fn program(mut self, has_crowd: bool) -> String {
        let Flavour { has_array, has_words, has_procedure, has_queues, has_tally, .. } =
            self.flavour;
        let declarations = [
            (true, "shared x = 0 in 0..2"),
            (true, "shared held = false"),
            (has_array, "shared flag[0..1] = false"),
            (has_words, "shared mode = off in {off, on}"),
            (has_tally, "shared count = 0 in 0..N"),
            (has_queues, "queue q, r"),
        ];
        let used = declarations.iter().filter(|(is_used, _)| *is_used);
        let mut lines: Vec<String> = used.map(|(_, line)| (*line).to_owned()).collect();
        if has_procedure {
            self.locals.push(("by".to_owned(), false));
            let body = self.block(Site { depth: 1, may_leave: true, ..Site::default() });
            lines.push(format!("procedure change(cell, by) {{ {body}; cell = by }}"));
            (self.locals, self.may_call) = (Vec::new(), true);
        }
        let fixed = if has_crowd { u32::from(self.below(4) == 0) } else { 2 + self.below(2) };
        if has_crowd {
            lines.push(format!("process crowd {{\n{}\n}}", self.body(true)));
        }
        if fixed > 0 {
            lines.push(format!("process fixed * {} {{\n{}\n}}", fixed.min(2), self.body(false)));
        }
        if fixed > 2 {
            lines.push(format!("process odd * 1 {{ {} }}", self.simple(Site::default())));
        }
        for name in ["one", "two"] {
            let objective = self.pick(&["avoid", "reach", "repeat", "stay"]);
            lines.push(format!("check {name}: {objective} {}", self.target(has_crowd)));
        }
        let served = self.pick(&["a leads to b", "a leads to b", "a leads to b", "b leads to a"]);
        lines.push(format!("check served: {served}\n"));
        lines.join("\n")
    }

    fn body(&mut self, is_crowd: bool) -> String {
        let is_counted = is_crowd && self.flavour.has_tally;
        let in_loop = self.below(4) > 0;
        let has_me = if is_crowd { self.flavour.is_numbered } else { self.below(2) == 0 };
        let site = Site { in_loop, may_leave: !is_counted, has_me, ..Site::default() };
        let (first, then) =
            if self.below(2) == 0 { self.lock(site) } else { (self.block(site), self.block(site)) };
        let mut lines = vec![format!("a: {{ {first} }}"), format!("b: {{ {then} }}")];
        if is_counted {
            let raise = self.pick(&["atomic { count += 1 }", "fetch_add(count, 1)"]);
            lines.insert(self.below(2) as usize, raise);
            if in_loop || self.below(2) == 0 {
                lines.push("atomic { count -= 1 }".to_owned());
            }
        }
        if self.below(3) == 0 {
            lines.insert(0, self.statement(site));
            self.locals.clear();
        }
        let lines = lines.join("\n");
        match self.below(3) {
            _ if !in_loop => lines,
            0 => format!("loop {{ skip\n{lines} }}"),
            _ => format!("while maybe {{\n{lines} }}"),
        }
    }

    /// A way to take `held` and a way to let it go, now and then with a statement more.
    fn lock(&mut self, site: Site) -> (String, String) {
        let mut take = self.pick(&[
            "while swap(held, true) { }",
            "atomic { await not held; held = true }",
            "while held { }; held = true",
            "while not cas(held, false, true) { await not held }",
        ]);
        let mut release = "held = false".to_owned();
        if self.flavour.has_queues {
            take = self.pick(&[
                "loop { atomic { if not held { held = true; break }; sleep(q) } }",
                "while swap(held, true) { sleep(q) }",
                "atomic { if held { sleep(q) } else { held = true } }",
            ]);
            release = self.pick(&[
                "atomic { held = false; wake(q) }",
                "held = false; wake_all(q)",
                "wake(q); held = false",
            ]);
        }
        match self.below(3) {
            0 => (format!("{take}; {}", self.block(site)), release),
            1 => (take, format!("{{ {} }}; {release}", self.block(site))),
            _ => (take, release),
        }
    }

    /// One or two statements, whose locals end with them.
    fn block(&mut self, site: Site) -> String {
        let outer = self.locals.len();
        let statements: Vec<_> = (0..=self.below(2)).map(|_| self.statement(site)).collect();
        self.locals.truncate(outer);
        statements.join("; ")
    }

    fn statement(&mut self, site: Site) -> String {
        let inner = Site { depth: site.depth + 1, ..site };
        let looped = Site { in_loop: true, ..inner };
        match self.below(if site.depth < 2 { 24 } else { 12 }) {
            0 | 1 => {
                let (name, first) = (format!("t{}", self.locals.len()), self.number(site));
                self.locals.push((name.clone(), true));
                format!("local {name} = {first}; {}", self.simple(site))
            }
            2 if site.may_leave => {
                let exits: &[_] =
                    if site.in_loop { &["break", "continue", "return"] } else { &["return"] };
                format!("if {} {{ {} }}", self.truth(site, 1), self.pick(exits))
            }
            3 if self.may_call && !site.in_atomic => format!("change(x, {})", self.number(site)),
            4 | 5 if self.flavour.has_queues && !site.in_atomic => self.queue_statement(site),
            12 | 13 => format!("if {} {{ {} }}", self.truth(site, 1), self.block(inner)),
            14 | 15 => {
                let (test, first) = (self.truth(site, 1), self.block(inner));
                let again = if self.below(3) == 0 {
                    format!("if {} ", self.truth(site, 0))
                } else {
                    String::new()
                };
                format!("if {test} {{ {first} }} else {again}{{ {} }}", self.block(inner))
            }
            16 if !site.in_atomic => {
                format!("while {} {{ {} }}", self.truth(site, 1), self.block(looped))
            }
            17 if !site.in_atomic => {
                format!("do {{ {} }} while {}", self.block(looped), self.truth(site, 0))
            }
            18 => {
                let (name, last) = (format!("i{}", self.locals.len()), self.pick(&["0", "1", "2"]));
                self.locals.push((name.clone(), false));
                let body = self.block(looped);
                self.locals.pop();
                format!("for {name} in 1..{last} {{ {body} }}")
            }
            19..=21 => format!("atomic {{ {} }}", self.block(Site { in_atomic: true, ..inner })),
            22 if !site.in_atomic => format!("idle await {}", self.truth(site, 1)),
            23 if !site.in_atomic => format!("{}: {}", self.pick(&["a", "b"]), self.simple(site)),
            _ => self.simple(site),
        }
    }

    fn queue_statement(&mut self, site: Site) -> String {
        let queue = self.pick(&["q", "q", "r"]);
        match self.below(7) {
            0 => format!("sleep({queue})"),
            1 => format!("idle atomic {{ if {} {{ sleep({queue}) }} }}", self.truth(site, 0)),
            2 => "atomic { wake(q); sleep(r) }".to_owned(),
            3 => "atomic { wake(r); wake_all(q) }".to_owned(),
            4 => format!("wake_all({queue})"),
            _ => format!("wake({queue})"),
        }
    }

    /// A statement that holds no other, and is a step.
    fn simple(&mut self, site: Site) -> String {
        let assignable = self.locals.iter().rfind(|(_, can_be_assigned)| *can_be_assigned).cloned();
        match (self.below(16), assignable) {
            (0, _) => "skip".to_owned(),
            (1 | 2, _) => format!("await {}", self.truth(site, 1)),
            (3, _) => format!("assert {}", self.truth(site, 1)),
            (4 | 5, _) => format!("held = {}", self.truth(site, 0)),
            (6, _) if self.below(3) == 0 => {
                self.pick(&["x += 1", "x -= 1", "x = 2 / x", "fetch_add(x, 1)"])
            }
            (7, _) => "if x < 2 { x += 1 }".to_owned(),
            (8 | 9, _) if self.flavour.has_array => {
                format!("flag[{} % 2] = {}", self.number(site), self.truth(site, 0))
            }
            (10 | 11, _) if self.flavour.has_words => {
                format!("mode = {}", self.pick(&["on", "off"]))
            }
            (12 | 13, Some((name, _))) => format!("{name} = {}", self.number(site)),
            _ => format!("x = {}", self.number(site)),
        }
    }

    /// An expression for 0, 1 or 2, that can stand beside `%`.
    fn number(&mut self, site: Site) -> String {
        match self.below(12) {
            0..=2 if !self.locals.is_empty() => {
                let index = self.below(self.locals.len()) as usize;
                self.locals[index].0.clone()
            }
            3 | 4 if site.has_me => self.pick(&["(me % 3)", "((me + 1) % 2)"]),
            5 if site.has_me && self.flavour.is_numbered => "(N % 3)".to_owned(),
            6 => self.pick(&["any(0..1)", "any(1..2)", "swap(x, 1)"]),
            7 => self.pick(&["((x + 1) % 3)", "(2 - x)", "(x * x % 3)", "((x - 1) % 3)"]),
            8 | 9 => "x".to_owned(),
            _ => self.pick(&["0", "0", "1", "2"]),
        }
    }

    fn truth(&mut self, site: Site, depth: u32) -> String {
        match self.below(if depth == 0 { 12 } else { 16 }) {
            0 => "maybe".to_owned(),
            1 | 2 => self.pick(&["held", "not held"]),
            3 => self.pick(&["cas(x, 0, 1)", "cas(x, 1, 0)", "swap(held, true)", "true"]),
            4 | 5 if self.flavour.has_array => format!("flag[{} % 2]", self.number(site)),
            6 if self.flavour.has_words => self.pick(&["mode == on", "mode != on"]),
            7..=10 if self.flavour.has_tally => {
                format!(
                    "count {} {}",
                    self.comparison(),
                    self.pick(&["0", "1", "2", "N", "N", "N - 1"])
                )
            }
            12 | 13 => format!("({} and {})", self.truth(site, 0), self.truth(site, 0)),
            14 | 15 => format!("({} or {})", self.truth(site, 0), self.truth(site, 0)),
            _ => format!("x {} {}", self.comparison(), self.number(site)),
        }
    }

    fn comparison(&mut self) -> String {
        self.pick(&["==", "==", "!=", "<", "<=", ">", ">="])
    }

    fn target(&mut self, has_crowd: bool) -> String {
        let mut atom = || match self.below(8) {
            0 => self.pick(&["held", "not held", "x == 0", "x >= 1"]),
            1 => "running == 0".to_owned(),
            2 => "b >= 2".to_owned(),
            3 if has_crowd && (self.flavour.has_tally || self.flavour.is_numbered) => {
                self.pick(&["running == N", "a == N", "b < N"])
            }
            4 => self.pick(&["a", "b", "not a"]),
            _ => format!(
                "{} {} {}",
                self.pick(&["a", "b", "running"]),
                self.comparison(),
                self.below(3)
            ),
        };
        let (first, second) = (atom(), atom());
        match self.below(5) {
            0 => format!("{first} and {second}"),
            1 => format!("{first} or {second}"),
            _ => first,
        }
    }
}
