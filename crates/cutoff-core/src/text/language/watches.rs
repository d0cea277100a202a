//! Gathers the `watch` statements. Those that list the same locations make one watch.

use rustc_hash::{FxHashMap, FxHashSet};

use super::expand::DraftLocation;
use super::limits;
use super::problem::{Problem, Problems, quote, similar};
use super::registers::{Accesses, DraftRead};
use super::source_map::{Site, Span};
use crate::model::protocol::Location;
use crate::model::watch::{Watch, WatchBound};

/// How many locations that are only watched get a warning.
const MOST_WARNINGS: usize = 5;

/// A bound from before all values are known.
pub(super) struct DraftBound {
    pub factor: i64,
    pub offset: i64,
    pub when: Option<DraftRead>,
}

/// The statements so far. Locations are indices into the expansion's.
#[derive(Default)]
pub(super) struct DraftWatches {
    statements: Vec<(Vec<u32>, Option<DraftBound>)>,
    /// Where each statement starts in the text.
    starts: FxHashSet<u32>,
    listed: usize,
}

impl DraftWatches {
    pub fn add(
        &mut self,
        locations: Vec<u32>,
        bound: Option<DraftBound>,
        span: Span,
    ) -> Result<(), Problem> {
        self.listed += locations.len().max(1);
        limits::WATCHED.admit(self.listed, span)?;
        self.starts.insert(span.start);
        self.statements.push((locations, bound));
        Ok(())
    }

    pub fn is_site(&self, site: Site) -> bool {
        self.starts.contains(&site.statement.start)
    }

    /// A watch makes no location, so one that is only watched is left out. `numbering` gives the
    /// protocol's location for each of the expansion's.
    pub fn finish(self, numbering: &[Option<Location>], accesses: &Accesses) -> Vec<Watch> {
        let mut watches: Vec<Watch> = Vec::new();
        let mut positions = FxHashMap::default();
        for (listed, bound) in self.statements {
            let mut seen = FxHashSet::default();
            let known = listed.into_iter().filter_map(|index| numbering[index as usize]);
            let locations: Vec<_> = known.filter(|&location| seen.insert(location)).collect();
            if locations.is_empty() {
                continue;
            }
            let mut sorted = locations.clone();
            sorted.sort();
            let position = *positions.entry(sorted).or_insert(watches.len());
            if position == watches.len() {
                watches.push(Watch { locations, bounds: Vec::new() });
            }
            let Some(DraftBound { factor, offset, when }) = bound else { continue };
            let when = when.map(|read| accesses.read(&read));
            if when.as_ref().is_none_or(|read| !read.values.is_empty()) {
                watches[position].bounds.push(WatchBound { factor, offset, when });
            }
        }
        watches
    }

    /// Warns of the locations that nothing but a watch names.
    pub fn warn(&self, locations: &[DraftLocation], problems: &mut Problems) {
        let (strays, known): (Vec<_>, Vec<_>) = locations
            .iter()
            .partition(|location| location.mentions.iter().all(|it| self.is_site(it.site)));
        for stray in strays.into_iter().take(MOST_WARNINGS) {
            let message = format!("{} is watched, but no rule mentions it", quote(&stray.name));
            let mention = stray.mentions[0];
            let names = known.iter().map(|location| location.name.as_str());
            let meant = similar(&stray.name, names);
            let warning = Problem::warning(mention.span, message).help("take it out of the watch");
            problems.report(warning.suggest_for(&stray.name, meant, problems));
        }
    }
}
