//! Says what labels, tallies, `N` and sleepers are: numbers of processes in some locations.

use super::Assembly;
use crate::model::condition::{Comparison, Condition, Count};
use crate::model::protocol::Location;
use crate::program::code::Position;
use crate::program::compile::cube::Subject;
use crate::program::number::{Counted, Test};
use crate::program::table::Entry;
use crate::text::language::limits::BOUND;
use crate::text::language::problem::Problem;

fn count(locations: Vec<Location>, comparison: Comparison, bound: u32) -> Condition {
    Condition::Count(Count { locations, comparison, bound })
}

fn constant(truth: bool) -> Condition {
    if truth { Condition::And(Vec::new()) } else { Condition::Or(Vec::new()) }
}

/// Whether `counted` counts a process. The size counts all, and is that less the fixed ones.
fn is_counted(entry: &Entry, counted: Counted) -> bool {
    match counted {
        Counted::Size => true,
        Counted::Tally(cell) => entry.process.raised.contains(&cell),
        Counted::Label(Some(label)) => entry.labels.contains(label),
        Counted::Label(None) => !entry.process.has_ended(),
    }
}

impl Assembly<'_> {
    fn entries(&self) -> impl Iterator<Item = (Location, &Entry)> {
        let entries = self.places.iter().map(|place| self.net.table.entry(place.process));
        (0..).map(Location).zip(entries)
    }

    fn among(&self, chosen: impl Fn(&Entry) -> bool) -> Vec<Location> {
        self.entries().filter(|(_, entry)| chosen(entry)).map(|(location, _)| location).collect()
    }

    pub(super) fn nobody(&self, chosen: impl Fn(&Entry) -> bool) -> Condition {
        count(self.among(chosen), Comparison::Equal, 0)
    }

    /// The condition that `subject`, which is no register, has one of `values`.
    pub(super) fn counting(&self, subject: Subject, values: &[u32]) -> Result<Condition, Problem> {
        let truths = || values.iter().map(|&value| value == 1);
        let parts = match subject {
            Subject::Sleepers(queue) => {
                let is_asleep = |entry: &Entry| entry.process.asleep_in() == Some(queue);
                let asked = |truth| match truth {
                    true => Condition::somebody_in(self.among(is_asleep)),
                    false => self.nobody(is_asleep),
                };
                truths().map(asked).collect()
            }
            Subject::Test(index) => {
                let (test, at) = &self.net.tests[index as usize];
                truths().map(|truth| self.test(test, truth, *at)).collect::<Result<_, _>>()?
            }
            Subject::Count(label) => {
                let locations = self.among(|entry| is_counted(entry, Counted::Label(label)));
                let stretches = values.chunk_by(|a, b| a + 1 == *b);
                stretches.map(|it| self.between(&locations, it[0], it[it.len() - 1])).collect()
            }
            Subject::Cell(_) | Subject::WakeUp(_) | Subject::Mark => unreachable!("it is read"),
        };
        Ok(Condition::Or(parts))
    }

    fn between(&self, locations: &[Location], least: u32, most: u32) -> Condition {
        let compared = |comparison, bound| count(locations.to_vec(), comparison, bound);
        match (least, most) {
            _ if most as usize == self.net.starts.len() => compared(Comparison::AtLeast, least),
            _ if least == most => compared(Comparison::Equal, least),
            (0, _) => compared(Comparison::AtMost, most),
            _ => Condition::And(vec![
                compared(Comparison::AtLeast, least),
                compared(Comparison::AtMost, most),
            ]),
        }
    }

    /// Each process adds a weight to the number that is tested: to `arrived - N`, 0 if it has raised
    /// `arrived`, and -1 otherwise. That is a count if all weights but 0 are the same.
    fn test(&self, test: &Test, truth: bool, at: Position) -> Result<Condition, Problem> {
        let (number, span) = (test.number(), self.net.table.machine.code.site(at).span);
        let terms = || number.terms.iter().map(|&(counted, times)| (counted, i128::from(times)));
        let weight = |entry: &Entry| -> i128 {
            terms().filter(|&(counted, _)| is_counted(entry, counted)).map(|term| term.1).sum()
        };
        let fixed = self.net.starts.len() as i128 - 1;
        let of_size = terms().find(|term| term.0 == Counted::Size).map_or(0, |term| term.1);
        let offset = i128::from(number.constant) - of_size * fixed;

        let mut weights = self.entries().map(|(_, entry)| weight(entry)).filter(|&it| it != 0);
        let factor = weights.next().unwrap_or(1);
        if weights.any(|other| other != factor) {
            let help = "for every size, a count can be compared with a constant or with `N`";
            return Err(Problem::warning(span, "this weighs one count against another").help(help));
        }
        // The test is about `factor * count + offset`.
        let (holds, fails, bound) = match test {
            Test::IsZero(_) if offset % factor != 0 => return Ok(constant(!truth)),
            Test::IsZero(_) => (Comparison::Equal, Comparison::Unequal, -offset / factor),
            Test::IsNegative(_) if factor > 0 => {
                (Comparison::Less, Comparison::AtLeast, -offset.div_euclid(factor))
            }
            Test::IsNegative(_) => {
                (Comparison::AtLeast, Comparison::Less, offset.div_euclid(-factor) + 1)
            }
        };
        let comparison = if truth { holds } else { fails };
        let is_order = matches!(test, Test::IsNegative(_));
        if bound < i128::from(is_order) {
            return Ok(constant(matches!(comparison, Comparison::AtLeast | Comparison::Unequal)));
        }
        BOUND.admit(usize::try_from(bound).unwrap_or(usize::MAX), span)?;
        let locations = self.among(|entry| weight(entry) != 0);
        Ok(match (comparison, bound) {
            (Comparison::Unequal, 0) => Condition::somebody_in(locations),
            (Comparison::Less, 1) => count(locations, Comparison::Equal, 0),
            _ => count(locations, comparison, bound as u32),
        })
    }
}
