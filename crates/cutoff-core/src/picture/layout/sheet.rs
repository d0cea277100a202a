//! Draws the arrows and labels of placed locations, in the order in which they get to choose.
//!
//! Short arrows and their labels come first, then longer ones, bundles, loops and their labels.

use rustc_hash::{FxHashMap, FxHashSet};

use super::bundles;
use super::canvas::Canvas;
use super::captions::{self, Anchor};
use super::connections::Connection;
use super::curves;
use super::fans::{self, Bundle, Fans};
use super::geometry::{Outline, Path, Point, Rect};
use super::lattice::Tree;
use super::untangle::{Figure, untangle};
use crate::model::protocol::Location;

/// An arrow shorter than this has little choice of where its label goes, so it chooses early.
const SHORT: f64 = 190.0;

/// How one connection is drawn.
#[derive(Clone, Default)]
pub(super) struct Stroke {
    pub path: Path,
    /// In a bundle: its number, and the part of the path that this connection adds to it.
    pub branch: Option<(u32, Path)>,
    pub headless: bool,
    pub label: Option<Point>,
    pub anchor: Anchor,
    /// Whether a line is known to run through the label.
    pub is_crossed: bool,
}

impl Stroke {
    /// The part of the path that this connection draws.
    pub fn ink(&self) -> &Path {
        self.branch.as_ref().map_or(&self.path, |(_, own)| own)
    }
}

pub(super) struct Sheet<'d> {
    connections: &'d [Connection],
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
    /// `captions` has the same number for connections with the same label.
    pub fn draw(
        start: Option<Location>,
        connections: &'d [Connection],
        outlines: &'d [Outline],
        label_sizes: &'d [Point],
        captions: &'d [usize],
    ) -> Self {
        let pairs = connections.iter().map(|connection| (connection.from, connection.to)).collect();
        let Fans { bundles, nested } = fans::find(connections, captions, outlines, &pairs);
        let mut sheet = Self {
            connections,
            outlines,
            label_sizes,
            captions,
            nested,
            pairs,
            canvas: Canvas::new(outlines),
            strokes: vec![Stroke::default(); connections.len()],
            start_arrow: Path::default(),
        };
        let bundled: FxHashSet<usize> =
            bundles.iter().flat_map(|b| &b.connections).copied().collect();
        let single = (0..connections.len()).filter(|connection| !bundled.contains(connection));
        let (loops, mut single): (Vec<_>, Vec<_>) =
            single.partition(|&connection| connections[connection].is_loop());
        single.sort_by_key(|&connection| sheet.span(connection) as u64);
        let (short, long) = single.split_at(single.partition_point(|&l| sheet.span(l) < SHORT));

        short.iter().for_each(|&connection| sheet.draw_single(connection));
        short.iter().for_each(|&connection| sheet.label(connection));
        long.iter().for_each(|&connection| sheet.draw_single(connection));
        if let Some(start) = start {
            sheet.start_arrow = curves::start_arrow(&sheet.canvas, start, outlines[start.index()]);
            sheet.canvas.ink(&sheet.start_arrow);
        }
        let mut anchors: Vec<_> =
            short.iter().map(|&connection| (connection, Anchor::Middle)).collect();
        for (number, bundle) in (0..).zip(&bundles) {
            for (connection, anchor) in sheet.draw_bundle(number, bundle) {
                sheet.label_at(connection, anchor);
                anchors.push((connection, anchor));
            }
        }
        let (idle, loops): (Vec<_>, Vec<_>) =
            loops.iter().partition(|&&connection| connections[connection].rules.is_empty());
        loops.iter().for_each(|&connection| sheet.draw_loop(connection));
        long.iter().for_each(|&connection| sheet.label(connection));
        // The labels that chose early choose again, now that all that can cross them is drawn.
        for (connection, anchor) in anchors {
            if let Some(centre) = sheet.strokes[connection].label.filter(|_| !sheet.is_rough()) {
                sheet.canvas.label(Rect::around(centre, label_sizes[connection]), -1);
                sheet.label_at(connection, anchor);
            }
        }
        sheet.untangle();
        // Idle reads come after all else, so that showing them moves nothing.
        idle.iter().for_each(|&connection| sheet.draw_loop(connection));
        sheet
    }

    /// Whether some arrows or labels were drawn without looking at what they cover.
    pub fn is_rough(&self) -> bool {
        self.canvas.is_spent()
    }

    fn untangle(&mut self) {
        let before = self.strokes.clone();
        let figure = Figure {
            connections: self.connections,
            outlines: self.outlines,
            label_sizes: self.label_sizes,
            pairs: &self.pairs,
            start_arrow: &self.start_arrow,
        };
        for moved in untangle(&figure, &mut self.strokes) {
            let (stroke, size) = (&self.strokes[moved], self.label_sizes[moved]);
            self.canvas.ink(stroke.ink());
            if let (Some(old), Some(new)) = (before[moved].label, stroke.label) {
                self.canvas.label(Rect::around(old, size), -1);
                self.canvas.label(Rect::around(new, size), 1);
            }
        }
    }

    fn ends(&self, connection: usize) -> (Outline, Outline) {
        (
            self.outlines[self.connections[connection].from.index()],
            self.outlines[self.connections[connection].to.index()],
        )
    }

    fn span(&self, connection: usize) -> f64 {
        let (from, to) = self.ends(connection);
        (to.centre - from.centre).length()
    }

    fn draw_single(&mut self, index: usize) {
        let (connection, (from, to)) = (&self.connections[index], self.ends(index));
        let has_reverse = self.pairs.contains(&(connection.to, connection.from));
        let nested = self.nested.get(&index).copied();
        let careful = || {
            curves::curve(&self.canvas, self.outlines, connection, has_reverse, nested).or_else(
                || {
                    let mut tree = Tree::new(connection.to, to);
                    let way = tree.way_from(&self.canvas, connection.from, from.centre)?;
                    Some(tree.graft(&way, from).whole)
                },
            )
        };
        let path = (!self.canvas.is_spent()).then(careful).flatten().unwrap_or_else(|| {
            curves::blind_curve(from, to, !has_reverse && self.span(index) < SHORT)
        });
        self.canvas.ink(&path);
        self.strokes[index].path = path;
    }

    fn draw_loop(&mut self, connection: usize) {
        let (location, size) = (self.connections[connection].from, self.label_sizes[connection]);
        let path = curves::self_loop(&self.canvas, location, self.ends(connection).0, size);
        self.canvas.ink(&path);
        self.strokes[connection].path = path;
        self.label(connection);
    }

    /// Returns the connections that need a label, and where.
    fn draw_bundle(&mut self, number: u32, bundle: &Bundle) -> Vec<(usize, Anchor)> {
        let turned = |path: Path| if bundle.outward { path.reversed() } else { path };
        let at_hub =
            |trunk: &Path| if bundle.outward { Anchor::Start } else { short_of_hub(trunk) };
        let at_spoke = if bundle.outward { Anchor::End } else { Anchor::Start };
        let mut unlabelled = Vec::new();
        for row in bundles::route(
            &mut self.canvas,
            bundle,
            self.connections,
            self.outlines,
            self.label_sizes,
        ) {
            let connections = || row.branches.iter().map(|(connection, _)| *connection);
            let says = |connection: usize| self.captions[connection];
            let alike = connections().zip(connections().skip(1)).all(|(a, b)| says(a) == says(b));
            if bundle.alike {
                let trunks = row.branches.iter().filter(|(_, branch)| branch.is_trunk);
                unlabelled
                    .extend(trunks.map(|(connection, trunk)| (*connection, at_hub(&trunk.own))));
            } else if let Some(middle) = row.rail.filter(|_| alike) {
                unlabelled.extend(
                    connections().take(1).map(|connection| (connection, Anchor::Near(middle))),
                );
            } else {
                unlabelled.extend(connections().map(|connection| (connection, at_spoke)));
            }
            for (connection, branch) in row.branches {
                self.strokes[connection] = Stroke {
                    path: turned(branch.whole),
                    branch: Some((number, turned(branch.own))),
                    headless: !bundle.outward && !branch.is_trunk,
                    ..Stroke::default()
                };
            }
        }
        for &connection in &bundle.connections {
            if self.strokes[connection].branch.is_none() {
                self.draw_single(connection);
                unlabelled.push((connection, Anchor::Middle));
            }
        }
        unlabelled
    }

    fn label(&mut self, connection: usize) {
        // Nested arcs are furthest apart near their far ends.
        let early = self.strokes[connection]
            .path
            .at_shares(4)
            .nth(1)
            .filter(|_| self.nested.contains_key(&connection));
        self.label_at(connection, early.map_or(Anchor::Middle, Anchor::Near));
    }

    fn label_at(&mut self, connection: usize, anchor: Anchor) {
        let stroke = &mut self.strokes[connection];
        let size = self.label_sizes[connection];
        stroke.label = Some(captions::place(&mut self.canvas, stroke.ink(), size, anchor));
        stroke.anchor = anchor;
    }
}

/// Close to the end of a trunk, but clear of the other arrows that meet at its hub.
fn short_of_hub(trunk: &Path) -> Anchor {
    let samples = trunk.samples(10.0);
    Anchor::Near(samples[samples.len().saturating_sub(12).max(samples.len() / 2)])
}
