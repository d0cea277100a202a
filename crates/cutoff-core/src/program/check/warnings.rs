//! Warns of statements that no run reaches, and of checks that hold because nobody gets to a label.
//!
//! What a listed size reaches is beyond suspicion. For the rest, the engine is asked, since a
//! statement may well need more processes than were listed.

use super::known::Known;
use super::{Checker, ROUNDS, Row};
use crate::budget::{Budget, Stop};
use crate::program::code::{Claim, Label, Operation};
use crate::program::space::Space;
use crate::program::table::Halt;
use crate::text::language::problem::{Problem, quote};

/// The most statements that the engine is asked about, and the most that are warned of.
const MOST_ASKED: usize = 8;

impl Checker<'_> {
    pub(super) fn note_visits(&mut self, space: &Space) {
        let steps = space.table.ways.iter().map(|way| &way.step.sites);
        self.visited.extend(steps.chain(space.starts.iter().map(|start| &start.sites)).flatten());
        self.occupied.extend((0..space.table.len() as u32).map(|id| space.table.entry(id).labels));
    }

    pub(super) fn warn(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        // Where `range` fails, runs end early.
        let is_listed = self.next_size > self.program.least_size();
        if !is_listed
            || self.rows[0].known.least_failing().is_some()
            || self.options.check.is_some()
        {
            return Ok(());
        }
        let mut problems = self.unreached_statements(budget)?;
        for row in &self.rows {
            problems.extend(self.vacuous(row, budget)?);
        }
        problems.sort_by_key(Problem::span);
        self.warnings.extend(problems.into_iter().map(|problem| self.program.diagnostic(problem)));
        Ok(())
    }

    /// Where only listed sizes are behind a warning, it says so.
    fn scope(&self) -> String {
        match self.next_size - 1 {
            _ if self.net.is_some() || !self.program.has_crowd() => String::new(),
            1 => " with 1 process".to_owned(),
            last => format!(" with up to {last} processes"),
        }
    }

    fn is_unreached(&self, site: u32, budget: &mut Budget) -> Result<bool, Stop> {
        if self.visited.contains(&site) {
            return Ok(false);
        }
        let Some(net) = self.net.as_ref().filter(|net| net.may_visit(site)) else {
            return Ok(true);
        };
        let protocol = match net.compile_visit(site, budget) {
            Ok(compiled) => compiled.protocol,
            Err(Halt::Stopped(stop)) => return Err(stop),
            Err(_) => return Ok(false),
        };
        let known = self.ask_engine(&protocol, ROUNDS[0], budget)?.as_ref().map(Known::from);
        Ok(known.is_some_and(|known| known.is_whole() && known.least_failing().is_none()))
    }

    /// The first statement of each unreached stretch. One that a parameter switches off is meant to be.
    fn unreached_statements(&self, budget: &mut Budget) -> Result<Vec<Problem>, Stop> {
        let code = &self.program.code;
        let (mut problems, mut asked) = (Vec::new(), Vec::new());
        for role in &code.roles {
            let own_site = code.at(role.code.end - 1).context.site;
            let mut is_in_stretch = false;
            for site in role.code.clone().map(|position| code.at(position).context.site) {
                if self.visited.contains(&site) || site == own_site {
                    is_in_stretch &= site == own_site;
                    continue;
                }
                let statement = &code.sites[site as usize];
                if is_in_stretch || statement.is_optional || asked.contains(&site) {
                    continue;
                }
                if asked.len() == MOST_ASKED {
                    return Ok(problems);
                }
                asked.push(site);
                is_in_stretch = self.is_unreached(site, budget)?;
                if is_in_stretch {
                    let message = format!("no run{} gets here", self.scope());
                    problems.push(Problem::warning(statement.span, message));
                }
            }
        }
        Ok(problems)
    }

    fn vacuous(&self, row: &Row, budget: &mut Budget) -> Result<Option<Problem>, Stop> {
        let labels = match &row.check.claim {
            Claim::LeadsTo(first, _) => vec![Some(*first)],
            Claim::Objective(_, formula) => self.program.code.counted_in(formula),
            _ => Vec::new(),
        };
        let Some(span) = row.check.span.filter(|_| row.known.least_failing().is_none()) else {
            return Ok(None);
        };
        for label in labels.into_iter().flatten() {
            if self.is_never_occupied(label, budget)? {
                let name = quote(&self.program.code.labels[label.0 as usize].text);
                let check = quote(&row.check.name);
                let message =
                    format!("{check} holds, but in no run{} is anybody in {name}", self.scope());
                let help = "see whether the processes get there, and whether the label stands before \
                    a statement that takes a step";
                return Ok(Some(Problem::warning(span, message).help(help)));
            }
        }
        Ok(None)
    }

    fn is_never_occupied(&self, label: Label, budget: &mut Budget) -> Result<bool, Stop> {
        if self.occupied.iter().any(|labels| labels.contains(label)) {
            return Ok(false);
        }
        let steps = self.program.code.instructions.iter().filter(|instruction| {
            matches!(instruction.operation, Operation::Begin)
                && instruction.context.labels.contains(label)
        });
        let mut sites: Vec<u32> = steps.map(|instruction| instruction.context.site).collect();
        sites.sort_unstable();
        sites.dedup();
        for (asked, site) in sites.into_iter().enumerate() {
            // Without the engine, the listed sizes are all there is to go by.
            if self.net.is_some() && (asked == MOST_ASKED || !self.is_unreached(site, budget)?) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
