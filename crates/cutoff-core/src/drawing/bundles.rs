//! Draws a bundle as a comb: a rail beside each row of spokes, and a trunk to the hub.

use std::collections::BTreeMap;

use super::canvas::{Canvas, Cell};
use super::fans::Bundle;
use super::geometry::{Outline, Point};
use super::lattice::{Branch, Heading, OFF_CENTRE, Tree, ahead, toll};
use super::links::Link;
use crate::protocol::Location;

/// How many cells from its row a rail may run, the best first.
const RAIL_OFFSETS: [i32; 8] = [5, -5, 6, -6, 4, -4, 7, -7];

#[derive(Clone, Copy)]
struct Spoke {
    link: usize,
    location: Location,
    cell: Cell,
}

/// The branches of one row of spokes, the first of which has drawn the rail.
pub(super) struct Row {
    pub branches: Vec<(usize, Branch)>,
    /// The middle of the rail, if every spoke goes straight to it.
    pub rail: Option<Point>,
}

/// Draws a bundle on the canvas, towards its hub. A link for which there is no way is left out.
pub(super) fn route(
    canvas: &mut Canvas,
    bundle: &Bundle,
    links: &[Link],
    outlines: &[Outline],
) -> Vec<Row> {
    let spoke = |&link: &usize| {
        let location = if bundle.outward { links[link].to } else { links[link].from };
        Spoke { link, location, cell: Cell::at(outlines[location.index()].centre) }
    };
    let hub = outlines[bundle.hub.index()];
    let mut tree = Tree::new(bundle.hub, hub);
    let mut liked_offset = None;
    let mut draw_row = |spokes: Vec<Spoke>| {
        let rail = rail(canvas, &tree, &spokes, liked_offset, !bundle.alike);
        liked_offset = rail.as_ref().map(|rail| rail.offset).or(liked_offset);
        let mut row = Row { branches: Vec::new(), rail: rail.as_ref().map(|rail| rail.middle) };
        for (position, spoke) in spokes.iter().enumerate() {
            let outline = outlines[spoke.location.index()];
            let on_rail = rail.as_ref().and_then(|rail| match position {
                0 => Some(rail.way.clone()),
                _ => stub(canvas, &tree, spoke, rail),
            });
            row.rail = row.rail.filter(|_| on_rail.is_some());
            let way = on_rail.or_else(|| tree.way_from(canvas, spoke.location, outline.centre));
            if let Some(way) = way {
                let branch = tree.graft(&way, outline);
                canvas.ink(&branch.own);
                row.branches.push((spoke.link, branch));
            }
        }
        row
    };
    rows(bundle.links.iter().map(spoke).collect(), hub.centre)
        .into_iter()
        .map(&mut draw_row)
        .collect()
}

/// The spokes by row, or by column if most are alone in their rows. Near rows come first,
/// so that the trunk grows away from the hub, and in a row the far spoke, which draws the rail.
fn rows(spokes: Vec<Spoke>, hub: Point) -> Vec<Vec<Spoke>> {
    let hub = Cell::at(hub);
    let grouped = |flip: fn(Cell) -> Cell| {
        let mut rows: BTreeMap<(i32, bool), Vec<Spoke>> = BTreeMap::new();
        for &spoke in &spokes {
            let (cell, hub) = (flip(spoke.cell), flip(hub));
            rows.entry((cell.1, cell.1 == hub.1 && cell.0 < hub.0)).or_default().push(spoke);
        }
        rows.into_values().collect::<Vec<_>>()
    };
    let (rows, columns) = (grouped(|cell| cell), grouped(|Cell(x, y)| Cell(y, x)));
    let mut rows = if 3 * rows.len() > 2 * spokes.len() && columns.len() < rows.len() {
        columns
    } else {
        rows
    };
    let remoteness = |spoke: &Spoke| (spoke.cell.point() - hub.point()).length() as i64;
    for row in &mut rows {
        row.sort_by_key(|spoke| spoke.cell);
        if remoteness(&row[0]) < remoteness(&row[row.len() - 1]) {
            row.reverse();
        }
    }
    rows.sort_by_key(|row| remoteness(&row[row.len() - 1]));
    rows
}

struct Rail {
    offset: i32,
    /// From a spoke to the rail.
    across: Heading,
    middle: Point,
    /// From inside the first spoke, past the last, and on to the tree.
    way: Vec<Cell>,
}

/// The freest line beside a row of two spokes or more. Labels need room between the two.
fn rail(
    canvas: &Canvas,
    tree: &Tree,
    row: &[Spoke],
    liked_offset: Option<i32>,
    has_labels: bool,
) -> Option<Rail> {
    const LONGEST: u32 = 5000;
    let (first, last) = (row[0].cell, row[row.len() - 1].cell);
    let length = first.0.abs_diff(last.0) + first.1.abs_diff(last.1);
    if length == 0 || length > LONGEST || canvas.is_spent() {
        return None;
    }
    let along = ((last.0 - first.0).signum(), (last.1 - first.1).signum());
    let offsets = RAIL_OFFSETS.into_iter().filter(|offset| !has_labels || offset.abs() > 4);
    let rails = (0..).zip(offsets).filter_map(|(rank, offset)| {
        let across = (along.1.abs() * offset.signum(), along.0.abs() * offset.signum());
        let (_, mut way) = freest_stub(canvas, &row[0], across, offset)?;
        let corner = way.pop()?;
        let to_last = (last.0 - corner.0) * along.0 + (last.1 - corner.1) * along.1;
        let line =
            straight(corner, along, u32::try_from(to_last + 1).ok().filter(|steps| *steps > 0)?);
        let mut cost = if liked_offset == Some(offset) { 0 } else { 90 + 12 * rank };
        for &cell in &line {
            let mark = canvas.look(cell);
            cost += (mark.location.is_none() && !tree.holds(cell)).then(|| toll(mark))?;
        }
        for spoke in row {
            cost += freest_stub(canvas, spoke, across, offset)?.0 - 10 * offset.unsigned_abs();
        }
        way.iter().all(|cell| !tree.holds(*cell)).then_some(())?;
        let middle = line[line.len() / 2].point();
        Some((cost, Rail { offset, across, middle, way: [way, line].concat() }))
    });
    let mut rails: Vec<(u32, Rail)> = rails.collect();
    rails.sort_by_key(|(cost, rail)| (rail.offset > 0, *cost));
    rails.dedup_by_key(|(_, rail)| rail.offset > 0);
    // Which side is better also depends on what is in the way beyond the row.
    let carried_on = rails.into_iter().filter_map(|(cost, rail)| {
        let (way, onwards) = tree.way_on(canvas, rail.way)?;
        Some((cost + onwards, Rail { way, ..rail }))
    });
    carried_on.min_by_key(|(cost, _)| *cost).map(|(_, rail)| rail)
}

/// The straight way from a spoke to its rail, if that is there.
fn stub(canvas: &Canvas, tree: &Tree, spoke: &Spoke, rail: &Rail) -> Option<Vec<Cell>> {
    let (_, mut way) = freest_stub(canvas, spoke, rail.across, rail.offset)?;
    way.truncate(way.iter().position(|cell| tree.holds(*cell)).filter(|steps| *steps > 2)? + 1);
    // Where other arrows have this side of the location, the search finds a better one.
    let taken = way[..way.len() - 1].iter().filter(|cell| canvas.look(**cell).ink).count();
    (taken < 3).then_some(way)
}

/// The cells from a spoke to its rail and their cost: from its middle, or just beside that.
fn freest_stub(
    canvas: &Canvas,
    spoke: &Spoke,
    across: Heading,
    offset: i32,
) -> Option<(u32, Vec<Cell>)> {
    let stubs = [0, -1, 1].into_iter().filter_map(|side: i32| {
        let start = Cell(spoke.cell.0 + side * across.1, spoke.cell.1 + side * across.0);
        let cells = straight(start, across, offset.unsigned_abs());
        let mut cost = side.unsigned_abs() * OFF_CENTRE;
        for mark in cells.iter().map(|cell| canvas.look(*cell)) {
            cost += mark
                .location
                .is_none_or(|location| location == spoke.location)
                .then(|| toll(mark))?;
        }
        Some((cost, cells))
    });
    stubs.min_by_key(|(cost, _)| *cost)
}

fn straight(from: Cell, heading: Heading, steps: u32) -> Vec<Cell> {
    let cells = std::iter::successors(Some(from), |&cell| Some(ahead(cell, heading)));
    cells.take(steps as usize + 1).collect()
}
