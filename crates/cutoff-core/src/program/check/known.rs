//! What is known of one check, size by size: some first sizes, and perhaps how the rest go on.

use crate::analysis::verdict::{Cutoff, CutoffKind, Repeats, Verdict};
use crate::model::protocol::Objective;
use crate::model::sizes::Sizes;

/// A verdict that repeats lists the sizes up to this one at least, as that of a protocol does.
const LEAST_LISTED: u32 = 16;

/// What a check does at one size.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Fate {
    pub fails: bool,
    pub is_possible: bool,
}

impl Fate {
    pub const FAILS: Self = Self { fails: true, is_possible: true };
}

/// The fates of the sizes from the least on, as stretches. A size with `None` is unclaimed.
#[derive(Clone, Debug)]
pub(super) struct Known {
    /// 1, or 0 if that is the only size.
    least: u32,
    /// Each stretch with its last size. No two neighbours have the same fate.
    stretches: Vec<(u32, Option<Fate>)>,
    /// If every size is known, the last so many of the listed ones repeat for ever.
    period: Option<u32>,
}

impl From<&Verdict> for Known {
    /// The verdict is that of a protocol with a crowd.
    fn from(verdict: &Verdict) -> Self {
        let ranges = verdict.failing.ranges().iter().chain(verdict.possible.ranges());
        let changes =
            ranges.flat_map(|&(first, last)| [first, last.map_or(first, |last| last + 1)]);
        let mut changes: Vec<u32> = changes.collect();
        changes.sort_unstable();
        let last = verdict.checked_upto.unwrap_or(changes.last().copied().unwrap_or(1));
        let period = verdict.repeats.map(|repeats| repeats.period);
        let mut known = Self::nothing(1);
        for end in changes.into_iter().map(|size| size - 1).filter(|&end| end < last).chain([last])
        {
            let (fails, is_possible) =
                (verdict.failing.contains(end), verdict.possible.contains(end));
            known.extend(end, Some(Fate { fails, is_possible }));
        }
        Self { period: period.or(verdict.checked_upto.is_none().then_some(1)), ..known }
    }
}

impl Known {
    pub fn nothing(least: u32) -> Self {
        Self { least, stretches: Vec::new(), period: None }
    }

    /// A target that is to be avoided is met at no size.
    pub fn never_met() -> Self {
        let fate = Fate { fails: false, is_possible: false };
        Self { least: 1, stretches: vec![(1, Some(fate))], period: Some(1) }
    }

    fn last(&self) -> Option<u32> {
        self.stretches.last().map(|&(last, _)| last)
    }

    pub fn is_whole(&self) -> bool {
        self.period.is_some() || (self.least == 0 && self.covers(0))
    }

    pub fn covers(&self, size: u32) -> bool {
        self.period.is_some() || self.last().is_some_and(|last| size <= last)
    }

    /// Adds `size`, which is the next one, unless it is known.
    pub fn push(&mut self, size: u32, fate: Fate) {
        if !self.covers(size) {
            self.extend(size, Some(fate));
        }
    }

    /// Gives `fate` to the sizes up to `last` that are not listed yet.
    fn extend(&mut self, last: u32, fate: Option<Fate>) {
        match self.stretches.last_mut() {
            _ if last < self.least => {}
            Some((end, _)) if last <= *end => {}
            Some((end, known)) if *known == fate => *end = last,
            _ => self.stretches.push((last, fate)),
        }
    }

    /// Takes `other` if that knows more.
    pub fn learn(&mut self, other: Self) {
        if !self.is_whole() && (other.is_whole() || other.last() > self.last()) {
            *self = other;
        }
    }

    /// The fate of a size that is covered.
    fn at(&self, mut size: u32) -> Option<Fate> {
        if let Some((period, last)) = self.period.zip(self.last()).filter(|&(_, last)| size > last)
        {
            size -= (size - last).div_ceil(period) * period;
        }
        self.stretches[self.stretches.partition_point(|&(last, _)| last < size)].1
    }

    /// Whether `size` fails, if that is known.
    pub fn fails_at(&self, size: u32) -> Option<bool> {
        self.covers(size).then(|| self.at(size)).flatten().map(|fate| fate.fails)
    }

    /// What can be claimed of this check, given what is known of `range`.
    pub fn beside(&self, range: &Self) -> Self {
        let mut claimed = Self::nothing(self.least);
        let listed = self.last().max(range.last()).unwrap_or(0);
        let periods = [self.period, range.period].map(|period| period.unwrap_or(1));
        let period =
            (1..=periods[1]).map(|times| times * periods[0]).find(|it| it % periods[1] == 0);
        let period = period.unwrap_or(1);
        let last = if self.least == 0 { 0 } else { listed + period };
        // Without a period the fates change only where a stretch ends, and there may be few of those.
        let mut ends: Vec<u32> = match period {
            1 => self.stretches.iter().chain(&range.stretches).map(|&(end, _)| end).collect(),
            _ => (1..last).collect(),
        };
        ends.push(last);
        ends.sort_unstable();
        for end in ends {
            if !range.covers(end) {
                return claimed;
            }
            match range.at(end) {
                Some(Fate { fails: true, .. }) => claimed.extend(end, None),
                _ if self.covers(end) => claimed.extend(end, self.at(end)),
                _ => return claimed,
            }
        }
        claimed.period = Some(period).filter(|_| self.least > 0);
        claimed
    }

    pub fn least_failing(&self) -> Option<u32> {
        let failing = self.sizes(self.last()?, |fate| fate.is_some_and(|fate| fate.fails));
        failing.ranges().first().map(|&(first, _)| first)
    }

    /// The sizes up to `last` whose fate is `chosen`.
    fn sizes(&self, last: u32, chosen: impl Fn(Option<Fate>) -> bool) -> Sizes {
        let firsts = [self.least].into_iter().chain(self.stretches.iter().map(|&(end, _)| end + 1));
        let stretches = firsts.zip(&self.stretches).filter(|(_, (_, fate))| chosen(*fate));
        let listed = stretches.map(|(first, &(end, _))| (first, Some(end.min(last))));
        let later = (self.last().unwrap_or(last)..last).map(|size| size + 1);
        let later = later.filter(|&size| chosen(self.at(size))).map(|size| (size, Some(size)));
        Sizes::from_ranges(listed.chain(later))
    }

    /// The least period and where it starts, if every size is known.
    fn repeats(&self) -> Option<Repeats> {
        let (known, last) = self.period.zip(self.last())?;
        let returns = |size, period| self.at(size) == self.at(size + period);
        let is_period = |&period: &u32| (last + 1..=last + known).all(|size| returns(size, period));
        let period = (1..known).find(is_period).unwrap_or(known);
        let from = match period {
            1 => self.stretches.iter().rev().nth(1).map_or(1, |&(end, _)| end + 1),
            _ => 1 + (1..=last).rev().find(|&size| !returns(size, period)).unwrap_or(0),
        };
        Some(Repeats { from, period })
    }

    /// The verdict, the sizes that hold, and those that are unclaimed.
    pub fn report(&self, objective: Objective) -> (Verdict, Sizes, Sizes) {
        let repeats = self.repeats();
        let last = match repeats {
            Some(Repeats { from, period: 1 }) => from,
            Some(Repeats { from, period }) => LEAST_LISTED.max(from + 2 * period - 1),
            None => self.last().unwrap_or(0),
        };
        let is_steady = repeats.is_some_and(|repeats| repeats.period == 1);
        let sizes = |chosen: fn(Option<Fate>) -> bool| {
            let rest = (is_steady && chosen(self.at(last))).then_some((last, None));
            Sizes::from_ranges(self.sizes(last, chosen).ranges().iter().copied().chain(rest))
        };
        let failing = sizes(|fate| fate.is_some_and(|fate| fate.fails));
        let holding = sizes(|fate| fate.is_some_and(|fate| !fate.fails));
        let unclaimed = sizes(|fate| fate.is_none());
        let is_covered = is_steady || (self.least == 0 && self.is_whole());
        let (kind, lasting) = match failing.contains(last) {
            true => (CutoffKind::Negative, &failing),
            false => (CutoffKind::Positive, &holding),
        };
        let cutoff = lasting.ranges().last().map(|&(tight, _)| Cutoff { kind, tight });
        let verdict = Verdict {
            objective,
            cutoff: cutoff.filter(|_| is_covered && unclaimed.is_empty()),
            repeats: repeats.filter(|_| !is_steady),
            failing,
            possible: sizes(|fate| fate.is_some_and(|fate| fate.is_possible)),
            checked_upto: (!is_covered).then_some(last),
            atomic: false,
            stopped: None,
            method: None,
            work: Vec::new(),
            fault: None,
        };
        (verdict, holding, unclaimed)
    }
}
