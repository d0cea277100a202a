//! Reads what stands at the top of a program.

use super::Parser;
use crate::model::protocol::Objective;
use crate::program::syntax::{
    Check, Claim, Name, Param, Procedure, Process, Queue, Range, Shared, Values,
};
use crate::text::language::problem::{Problem, similar};
use crate::text::language::scanner::Token;

const DECLARATIONS: [&str; 6] = ["param", "shared", "queue", "process", "procedure", "check"];
const OBJECTIVES: [Objective; 4] =
    [Objective::Avoid, Objective::Reach, Objective::Repeat, Objective::Stay];

const SHARED_HELP: &str = "write `shared x = 0 in 0..3`, or `shared flag[0..1] = false`";
const CHECK_HELP: &str =
    "write `check mutex: avoid inside >= 2`, or `check entry: trying leads to inside`";

impl Parser<'_, '_, '_> {
    pub(super) fn declaration(&mut self) -> Result<(), Problem> {
        let Some(keyword) = self.at_declaration() else { return Err(self.no_declaration()) };
        self.scanner.advance();
        match keyword {
            "process" => return self.process(),
            "procedure" => return self.procedure(),
            "param" => self.parameter()?,
            "check" => self.check()?,
            _ => loop {
                if keyword == "shared" { self.shared() } else { self.queue() }?;
                if !self.scanner.eat(",") {
                    break;
                }
            },
        }
        self.end_of_statement()
    }

    pub(super) fn at_declaration(&self) -> Option<&'static str> {
        DECLARATIONS.into_iter().find(|keyword| self.scanner.at_keyword(keyword))
    }

    fn no_declaration(&self) -> Problem {
        let problem = self.scanner.expected("a declaration");
        let word = self.scanner.word().to_ascii_lowercase();
        match word.as_str() {
            "int" | "bool" | "boolean" | "byte" | "var" | "volatile" | "global" | "static"
            | "register" => problem.help(SHARED_HELP),
            "const" | "final" => problem.help("write `param k = 3`"),
            "def" | "void" | "fn" | "function" | "inline" => {
                problem.help("write `procedure f(a, b) { }`")
            }
            "thread" | "proctype" | "active" => problem.help("write `process worker { }`"),
            "semaphore" | "mutex" | "lock" => problem.help(
                "write `shared s = 1 in 0..1`, and take it with `atomic { await s > 0; s -= 1 }`",
            ),
            "cond" | "condition" => problem.help("write `queue q`"),
            "start" | "target" | "objective" | "leader" => problem
                .help("a text is either a protocol or a program, and this one declares a process"),
            _ => problem.suggest(similar(&word, DECLARATIONS)).help_unless_suggested(
                "a program is made of `param`, `shared`, `queue`, `procedure`, `process` and \
                 `check`; statements go inside a `process`",
            ),
        }
    }

    fn parameter(&mut self) -> Result<(), Problem> {
        let name = self.name("a name such as `k`")?;
        self.expect("=").map_err(|problem| problem.help("write `param k = 3`"))?;
        let default = self.expression()?;
        let slider = if self.scanner.eat_keyword("in") { Some(self.range()?) } else { None };
        self.tree.parameters.push(Param { name, default, slider });
        Ok(())
    }

    fn shared(&mut self) -> Result<(), Problem> {
        let name = self.name("a name such as `x`")?;
        if self.scanner.token == Token::Word && !self.scanner.at_keyword("in") {
            return Err(
                Problem::error(name.span, "a variable has a range, and no type").help(SHARED_HELP)
            );
        }
        let indices = self.indices()?;
        self.expect("=").map_err(|problem| problem.help(SHARED_HELP))?;
        if self.scanner.at("{") || self.scanner.at("[") {
            let help = "all elements start with the same value: `shared flag[0..1] = false`";
            return Err(self.scanner.expected("one value").help(help));
        }
        let first = self.expression()?;
        let values = if !self.scanner.eat_keyword("in") {
            None
        } else if self.scanner.eat("{") {
            let word = |parser: &mut Self| {
                let help = "for numbers, write a range: `in 0..3`";
                parser.name("a word such as `free`").map_err(|problem| problem.help(help))
            };
            let words = self.list("}", word);
            Some(Values::Words(words?))
        } else {
            Some(Values::Range(self.range()?))
        };
        self.tree.shared.push(Shared { name, indices, first, values });
        Ok(())
    }

    fn queue(&mut self) -> Result<(), Problem> {
        let queue = Queue { name: self.name("a name such as `q`")?, indices: self.indices()? };
        self.tree.queues.push(queue);
        Ok(())
    }

    fn indices(&mut self) -> Result<Option<Range>, Problem> {
        if !self.scanner.eat("[") {
            return Ok(None);
        }
        let help = "give the first index and the last: `flag[0..1]` has two elements";
        let range = self.range().map_err(|problem| problem.help(help))?;
        self.expect("]")?;
        self.no_second_index()?;
        Ok(Some(range))
    }

    fn process(&mut self) -> Result<(), Problem> {
        let help = |problem: Problem| {
            problem.help(
                "write `process worker { }` for any number, or `process worker * 2 { }` for two; \
                 `me` is the number of each",
            )
        };
        let name = self.name("a name such as `worker`").map_err(help)?;
        self.eat_pair("(", ")");
        let count = if self.scanner.eat("*") { Some(self.expression()?) } else { None };
        if self.scanner.at("(") || self.scanner.at("[") {
            return Err(help(self.scanner.expected("`{` or `*`")));
        }
        let body = self.block()?;
        self.tree.processes.push(Process { name, count, body });
        Ok(())
    }

    fn procedure(&mut self) -> Result<(), Problem> {
        let help = |problem: Problem| problem.help("write `procedure f(a, b) { }`, with no types");
        let name = self.name("a name such as `lock`").map_err(help)?;
        let parameters = match self.scanner.eat("(") {
            true => self.list(")", |parser| parser.name("a name")).map_err(help)?,
            false => Vec::new(),
        };
        let body = self.block()?;
        self.tree.procedures.push(Procedure { name, parameters, body });
        Ok(())
    }

    fn check(&mut self) -> Result<(), Problem> {
        let help = |problem: Problem| problem.help(CHECK_HELP);
        let name = self.name("a name such as `mutex`").map_err(help)?;
        self.expect(":").map_err(help)?;
        self.scanner.skip_blank();
        let start = self.scanner.span;
        let claim = self.claim()?;
        self.tree.checks.push(Check { name, claim, span: self.scanner.since(start) });
        Ok(())
    }

    fn claim(&mut self) -> Result<Claim, Problem> {
        if self.scanner.token == Token::Word && self.scanner.peek().at_keyword("leads") {
            let first = self.label()?;
            self.scanner.advance();
            if !self.scanner.eat_keyword("to") {
                return Err(self.scanner.expected("`to`").help(CHECK_HELP));
            }
            return Ok(Claim::LeadsTo(first, self.label()?));
        }
        for objective in OBJECTIVES {
            if self.scanner.eat_keyword(objective.keyword()) {
                return Ok(Claim::Objective(objective, self.expression()?));
            }
        }
        let problem = self.scanner.expected("`avoid`, `reach`, `repeat`, `stay` or `a leads to b`");
        let word = self.scanner.word().to_ascii_lowercase();
        Err(match word.as_str() {
            "never" => problem.suggest(Some("avoid")),
            "eventually" => problem.suggest(Some("reach")),
            "always" | "invariant" | "assert" => problem.help("write `avoid not (…)`"),
            _ => problem
                .suggest(similar(&word, OBJECTIVES.map(Objective::keyword)))
                .help_unless_suggested(CHECK_HELP),
        })
    }

    fn label(&mut self) -> Result<Name, Problem> {
        self.name("a label").map_err(|problem| problem.help(CHECK_HELP))
    }
}
