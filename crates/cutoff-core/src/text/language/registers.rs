//! Gathers the registers, which a rule may name before a statement declares them.
//!
//! They are numbered in the order of their declarations.

use rustc_hash::FxHashMap;

use super::expand::given_twice;
use super::limits;
use super::problem::{Problem, Problems, nearest, quote};
use super::source_map::{Site, Span};
use super::values::{Stretch, ValueTable};
use crate::model::protocol::{Read, Register, Value, Write};

/// How many undeclared registers get an error each. More than that are past the limit anyway.
const MOST_MENTIONED: usize = 4 * limits::REGISTERS.most;
const ONE_KIND_HELP: &str = "name them all, as in `register x = 0, y = 0`";

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum DraftRegister {
    /// That of `R(*)`, which needs no name.
    Any,
    Unnamed,
    /// An index into the names that were met.
    Named(u32),
}

/// A read from before all values are known, which it may depend on.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct DraftRead {
    pub register: DraftRegister,
    pub negated: bool,
    pub values: Vec<Stretch>,
}

#[derive(PartialEq, Eq, Hash)]
pub(super) struct DraftWrite {
    pub register: DraftRegister,
    pub value: Stretch,
}

struct Mentioned {
    name: String,
    /// Where it is first named.
    span: Span,
    register: Option<Register>,
}

/// A declared register. Only the unnamed one has no index among the names.
struct Declared {
    name: Option<u32>,
    first_value: Stretch,
    site: Site,
}

#[derive(Default)]
pub(super) struct RegisterTable {
    mentioned: Vec<Mentioned>,
    indices: FxHashMap<String, u32>,
    declared: Vec<Declared>,
    /// The first read or write that names no register, and needs one.
    unnamed_access: Option<Span>,
}

impl RegisterTable {
    pub fn is_empty(&self) -> bool {
        self.declared.is_empty()
    }

    pub fn name(&self, register: DraftRegister) -> Option<&str> {
        match register {
            DraftRegister::Named(index) => Some(&self.mentioned[index as usize].name),
            _ => None,
        }
    }

    /// The names of the declared registers, in their order.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        let named = self.declared.iter().filter_map(|declared| declared.name);
        named.map(|index| self.mentioned[index as usize].name.as_str())
    }

    /// Each name, and where it is first written.
    pub fn mentions(&self) -> impl Iterator<Item = (&str, Span)> {
        self.mentioned.iter().map(|it| (it.name.as_str(), it.span))
    }

    pub fn mention_unnamed(&mut self, access: Span) -> DraftRegister {
        self.unnamed_access.get_or_insert(access);
        DraftRegister::Unnamed
    }

    pub fn mention(&mut self, name: &str, span: Span) -> Result<DraftRegister, Problem> {
        self.index(name, span).map(DraftRegister::Named)
    }

    fn index(&mut self, name: &str, span: Span) -> Result<u32, Problem> {
        if let Some(&index) = self.indices.get(name) {
            return Ok(index);
        }
        let index = self.mentioned.len();
        if index == MOST_MENTIONED {
            limits::REGISTERS.admit(index, span)?;
        }
        self.indices.insert(name.to_owned(), index as u32);
        self.mentioned.push(Mentioned { name: name.to_owned(), span, register: None });
        Ok(index as u32)
    }

    pub fn declare_unnamed(
        &mut self,
        first_value: Stretch,
        site: Site,
        problems: &Problems,
    ) -> Result<(), Problem> {
        match self.declared.first() {
            Some(earlier) if earlier.name.is_some() => Err(mixed(earlier.site, site, problems)),
            Some(earlier) => Err(given_twice("`register`", earlier.site, site, problems)
                .help("for several registers, name them: `register x = 0, y = 0`")),
            None => {
                self.declared.push(Declared { name: None, first_value, site });
                Ok(())
            }
        }
    }

    pub fn declare(
        &mut self,
        name: &str,
        span: Span,
        first_value: Stretch,
        site: Site,
        problems: &Problems,
    ) -> Result<(), Problem> {
        if let Some(earlier) = self.declared.first().filter(|first| first.name.is_none()) {
            return Err(mixed(earlier.site, site, problems));
        }
        let index = self.index(name, span)?;
        let register = &mut self.mentioned[index as usize].register;
        if let Some(earlier) = *register {
            let (what, earlier) = (quote(name), self.declared[earlier.index()].site);
            return Err(given_twice(&format!("the register {what}"), earlier, site, problems));
        }
        limits::REGISTERS.admit(self.declared.len() + 1, span)?;
        *register = Some(Register(self.declared.len() as u32));
        self.declared.push(Declared { name: Some(index), first_value, site });
        Ok(())
    }

    /// Reports each read or write whose register is not declared.
    pub fn check(&self, problems: &mut Problems) {
        let Some(first) = self.declared.first() else { return };
        if let (Some(name), Some(span)) = (self.names().next(), self.unnamed_access) {
            let examples = [format!("R({name}: 0)"), format!("W({name}: 1)")].map(|it| quote(&it));
            let message = "the registers have names, so this must say which one it means";
            let help = format!("write {}", examples.join(" or "));
            problems.report(Problem::error(span, message).help(help));
        }
        let mut unknown: Vec<_> =
            self.mentioned.iter().filter(|it| it.register.is_none()).collect();
        unknown.sort_by_key(|it| it.span);
        unknown.dedup_by_key(|it| it.span);
        for Mentioned { name, span, .. } in unknown {
            let problem = Problem::error(*span, format!("there is no register {}", quote(name)));
            let declaration = quote(&format!("register {name} = 0"));
            let problem = match nearest(name, self.names()) {
                Some((meant, _)) => {
                    let problem = problem.suggest_for(name, Some(meant), problems);
                    let meant = quote(problem.suggestion().unwrap_or(meant));
                    problem.help(format!(
                        "did you mean {meant}? A new one is declared with {declaration}"
                    ))
                }
                None => problem.help(format!(
                    "the register of line {} has no name; give it one with {declaration}",
                    problems.line(first.site.statement)
                )),
            };
            problems.report(problem.unless_skipped("register"));
        }
    }
}

fn mixed(earlier: Site, site: Site, problems: &Problems) -> Problem {
    let line = problems.line(earlier.statement);
    let message = format!(
        "a protocol has named registers or one without a name, and with line {line} this has both"
    );
    Problem::error(site.statement, message).help(ONE_KIND_HELP)
}

/// Turns drafts into reads and writes, once the values are sealed and the registers checked.
pub(super) struct Accesses<'t> {
    pub registers: &'t RegisterTable,
    pub values: &'t ValueTable,
}

impl Accesses<'_> {
    pub fn first_values(&self) -> Vec<Value> {
        self.registers.declared.iter().map(|declared| self.value(declared.first_value)).collect()
    }

    pub fn read(&self, draft: &DraftRead) -> Read {
        let values = self.values.set(draft.negated, &draft.values);
        Read { register: self.register(draft.register), values }
    }

    /// The reads of one step, by register. Two of one register must both hold.
    pub fn reads(&self, drafts: &[DraftRead]) -> Vec<Read> {
        let needed = drafts.iter().filter(|draft| draft.register != DraftRegister::Any);
        let mut reads: Vec<_> = needed.map(|draft| self.read(draft)).collect();
        if reads.is_empty() {
            reads.extend(drafts.first().map(|any| self.read(any)));
        }
        reads.sort_by_key(|read| read.register);
        let of_one_register = reads.chunk_by_mut(|a, b| a.register == b.register);
        for same in of_one_register.filter(|same| same.len() > 1) {
            same[0].values = self.values.common(same.iter().map(|read| &read.values));
        }
        reads.dedup_by_key(|read| read.register);
        reads.shrink_to_fit();
        reads
    }

    /// The writes of one step, by register.
    pub fn writes(&self, drafts: &[DraftWrite]) -> Vec<Write> {
        let write = |draft: &DraftWrite| Write {
            register: self.register(draft.register),
            value: self.value(draft.value),
        };
        let mut writes: Vec<_> = drafts.iter().map(write).collect();
        writes.sort_by_key(|write| write.register);
        writes
    }

    fn value(&self, stretch: Stretch) -> Value {
        Value(self.values.indices(stretch).start)
    }

    pub fn register(&self, draft: DraftRegister) -> Register {
        let declared = match draft {
            DraftRegister::Named(index) => self.registers.mentioned[index as usize].register,
            DraftRegister::Any | DraftRegister::Unnamed => None,
        };
        declared.unwrap_or(Register(0))
    }
}
