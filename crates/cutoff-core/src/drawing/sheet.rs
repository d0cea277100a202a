//! Draws the arrows and labels of placed locations, in the order in which they get to choose.
//!
//! Short arrows and their labels come first, then longer ones, bundles, loops and their labels.

use rustc_hash::{FxHashMap, FxHashSet};

use super::bundles;
use super::canvas::Canvas;
use super::captions::{self, Anchor};
use super::curves;
use super::fans::{self, Bundle, Fans};
use super::geometry::{Outline, Path, Point, Rect};
use super::lattice::Tree;
use super::links::Link;
use crate::protocol::Location;

/// An arrow shorter than this has little choice of where its label goes, so it chooses early.
const SHORT: f64 = 190.0;

/// How one link is drawn.
#[derive(Clone, Default)]
pub(super) struct Stroke {
    pub path: Path,
    /// In a bundle: its number, and the part of the path that this link adds to it.
    pub branch: Option<(u32, Path)>,
    pub headless: bool,
    pub label: Option<Point>,
}

pub(super) struct Sheet<'d> {
    links: &'d [Link],
    outlines: &'d [Outline],
    label_sizes: &'d [Point],
    captions: &'d [usize],
    nested: FxHashMap<usize, f64>,
    pairs: FxHashSet<(Location, Location)>,
    canvas: Canvas,
    pub strokes: Vec<Stroke>,
    pub start_arrow: Path,
}

impl<'d> Sheet<'d> {
    /// `captions` has the same number for links with the same label.
    pub fn draw(
        start: Location,
        links: &'d [Link],
        outlines: &'d [Outline],
        label_sizes: &'d [Point],
        captions: &'d [usize],
    ) -> Self {
        let pairs = links.iter().map(|link| (link.from, link.to)).collect();
        let Fans { bundles, nested } = fans::find(links, captions, outlines, &pairs);
        let mut sheet = Self {
            links,
            outlines,
            label_sizes,
            captions,
            nested,
            pairs,
            canvas: Canvas::new(outlines),
            strokes: vec![Stroke::default(); links.len()],
            start_arrow: Path::default(),
        };
        let bundled: FxHashSet<usize> = bundles.iter().flat_map(|b| &b.links).copied().collect();
        let single = (0..links.len()).filter(|link| !bundled.contains(link));
        let (loops, mut single): (Vec<_>, Vec<_>) = single.partition(|&link| links[link].is_loop());
        single.sort_by_key(|&link| sheet.span(link) as u64);
        let (short, long) = single.split_at(single.partition_point(|&l| sheet.span(l) < SHORT));

        short.iter().for_each(|&link| sheet.draw_single(link));
        short.iter().for_each(|&link| sheet.label(link));
        long.iter().for_each(|&link| sheet.draw_single(link));
        sheet.start_arrow = curves::start_arrow(&sheet.canvas, start, outlines[start.index()]);
        sheet.canvas.ink(&sheet.start_arrow);
        let mut anchors: Vec<_> = short.iter().map(|&link| (link, Anchor::Middle)).collect();
        for (number, bundle) in (0..).zip(&bundles) {
            for (link, anchor) in sheet.draw_bundle(number, bundle) {
                sheet.label_at(link, anchor);
                anchors.push((link, anchor));
            }
        }
        let (idle, loops): (Vec<_>, Vec<_>) =
            loops.iter().partition(|&&link| links[link].rules.is_empty());
        loops.iter().for_each(|&link| sheet.draw_loop(link));
        long.iter().for_each(|&link| sheet.label(link));
        // The labels that chose early choose again, now that all that can cross them is drawn.
        for (link, anchor) in anchors {
            if let Some(centre) = sheet.strokes[link].label.filter(|_| !sheet.is_rough()) {
                sheet.canvas.label(Rect::around(centre, label_sizes[link]), -1);
                sheet.label_at(link, anchor);
            }
        }
        // Idle reads come after all else, so that showing them moves nothing.
        idle.iter().for_each(|&link| sheet.draw_loop(link));
        sheet
    }

    /// Whether some arrows or labels were drawn without looking at what they cover.
    pub fn is_rough(&self) -> bool {
        self.canvas.is_spent()
    }

    fn ends(&self, link: usize) -> (Outline, Outline) {
        (self.outlines[self.links[link].from.index()], self.outlines[self.links[link].to.index()])
    }

    fn span(&self, link: usize) -> f64 {
        let (from, to) = self.ends(link);
        (to.centre - from.centre).length()
    }

    fn draw_single(&mut self, index: usize) {
        let (link, (from, to)) = (&self.links[index], self.ends(index));
        let has_reverse = self.pairs.contains(&(link.to, link.from));
        let nested = self.nested.get(&index).copied();
        let careful = || {
            curves::curve(&self.canvas, self.outlines, link, has_reverse, nested).or_else(|| {
                let mut tree = Tree::new(link.to, to);
                let way = tree.way_from(&self.canvas, link.from, from.centre)?;
                Some(tree.graft(&way, from).whole)
            })
        };
        let path = (!self.canvas.is_spent()).then(careful).flatten().unwrap_or_else(|| {
            curves::blind_curve(from, to, !has_reverse && self.span(index) < SHORT)
        });
        self.canvas.ink(&path);
        self.strokes[index].path = path;
    }

    fn draw_loop(&mut self, link: usize) {
        let (location, size) = (self.links[link].from, self.label_sizes[link]);
        let path = curves::self_loop(&self.canvas, location, self.ends(link).0, size);
        self.canvas.ink(&path);
        self.strokes[link].path = path;
        self.label(link);
    }

    /// Returns the links that need a label, and where.
    fn draw_bundle(&mut self, number: u32, bundle: &Bundle) -> Vec<(usize, Anchor)> {
        let turned = |path: Path| if bundle.outward { path.reversed() } else { path };
        let at_hub =
            |trunk: &Path| if bundle.outward { Anchor::Start } else { short_of_hub(trunk) };
        let at_spoke = if bundle.outward { Anchor::End } else { Anchor::Start };
        let mut unlabelled = Vec::new();
        for row in
            bundles::route(&mut self.canvas, bundle, self.links, self.outlines, self.label_sizes)
        {
            let links = || row.branches.iter().map(|(link, _)| *link);
            let says = |link: usize| self.captions[link];
            let alike = links().zip(links().skip(1)).all(|(a, b)| says(a) == says(b));
            if bundle.alike {
                let trunks = row.branches.iter().filter(|(_, branch)| branch.is_trunk);
                unlabelled.extend(trunks.map(|(link, trunk)| (*link, at_hub(&trunk.own))));
            } else if let Some(middle) = row.rail.filter(|_| alike) {
                unlabelled.extend(links().take(1).map(|link| (link, Anchor::Near(middle))));
            } else {
                unlabelled.extend(links().map(|link| (link, at_spoke)));
            }
            for (link, branch) in row.branches {
                self.strokes[link] = Stroke {
                    path: turned(branch.whole),
                    branch: Some((number, turned(branch.own))),
                    headless: !bundle.outward && !branch.is_trunk,
                    label: None,
                };
            }
        }
        for &link in &bundle.links {
            if self.strokes[link].branch.is_none() {
                self.draw_single(link);
                unlabelled.push((link, Anchor::Middle));
            }
        }
        unlabelled
    }

    fn label(&mut self, link: usize) {
        // Nested arcs are furthest apart near their far ends.
        let early =
            self.strokes[link].path.at_shares(4).nth(1).filter(|_| self.nested.contains_key(&link));
        self.label_at(link, early.map_or(Anchor::Middle, Anchor::Near));
    }

    fn label_at(&mut self, link: usize, anchor: Anchor) {
        let stroke = &mut self.strokes[link];
        let path = stroke.branch.as_ref().map_or(&stroke.path, |(_, own)| own);
        stroke.label =
            Some(captions::place(&mut self.canvas, path, self.label_sizes[link], anchor));
    }
}

/// Close to the end of a trunk, but clear of the other arrows that meet at its hub.
fn short_of_hub(trunk: &Path) -> Anchor {
    let samples = trunk.samples(10.0);
    Anchor::Near(samples[samples.len().saturating_sub(12).max(samples.len() / 2)])
}
