//! The state equation: can some numbers of firings, fractions allowed, make up for a lack of tokens?
//!
//! It is solved in floating point, by the dual simplex method. Only the right-hand side changes
//! between questions, so each starts from the basis of the last. An answer is only a hint:
//! [`PlaceInvariants`](super::invariants::Weights) checks it in integers before anything is pruned.

use super::net::Net;
use crate::budget::{Meter, Stop};
use crate::sets::marking::{Place, Tokens};

/// The inverse of the basis is dense, which limits the places.
const MOST_PLACES: usize = 2048;
const TINY: f64 = 1e-7;

pub(super) struct Simplex {
    places: usize,
    /// A slack column for each place, and then what each transition loses in each place.
    columns: Vec<Vec<(Place, f64)>>,
    /// The same entries by place.
    rows: Vec<Vec<(usize, f64)>>,
    /// Column by column.
    inverse: Vec<f64>,
    /// The reduced cost of each column.
    costs: Vec<f64>,
    /// Rounding errors add up, so the basis is given up after so many more.
    pivots_left: usize,
}

impl Simplex {
    pub fn new(net: &Net, meter: &mut Meter) -> Result<Option<Self>, Stop> {
        let places = net.places();
        if places > MOST_PLACES {
            return Ok(None);
        }
        meter.take(2 * net.bytes())?;
        meter.work(net.arcs())?;
        let mut columns: Vec<_> = (0..places).map(|place| vec![(place, 1.0)]).collect();
        for transition in &net.transitions {
            let entry = |sign: f64| move |it: Tokens| (it.place(), sign * f64::from(it.count));
            let lost = transition.loss().into_iter().map(entry(1.0));
            columns.push(lost.chain(transition.gain().into_iter().map(entry(-1.0))).collect());
        }
        let mut rows = vec![Vec::new(); places];
        for (column, entries) in columns.iter().enumerate() {
            entries.iter().for_each(|&(place, entry)| rows[place].push((column, entry)));
        }
        let inverse = meter.filled(places * places, 0.0)?;
        Ok(Some(Self { places, columns, rows, inverse, costs: Vec::new(), pivots_left: 0 }))
    }

    /// If no firings seem to lead from `have` to at least `want`: weights of the places that no
    /// transition raises, and by which `want` is heavier.
    pub fn refute(
        &mut self,
        have: &[Tokens],
        want: &[Tokens],
        meter: &mut Meter,
    ) -> Result<Option<Vec<f64>>, Stop> {
        if self.pivots_left == 0 {
            self.restart();
            meter.work(self.inverse.len() / 32)?;
        }
        let entry = |sign: f64| move |it: &Tokens| (it.place(), sign * f64::from(it.count));
        let spare: Vec<_> =
            have.iter().map(entry(1.0)).chain(want.iter().map(entry(-1.0))).collect();
        let mut values = self.solve(&spare);
        meter.work(2 + self.places * (2 + spare.len()) / 64)?;
        while self.pivots_left > 0 {
            let lowest = (0..self.places).min_by(|&a, &b| values[a].total_cmp(&values[b]));
            let Some(leaving) = lowest.filter(|&row| values[row] < -10.0 * TINY) else { break };
            let weights: Vec<_> =
                self.inverse[leaving..].iter().step_by(self.places).copied().collect();
            let (mut slopes, mut touched) = (vec![0.0; self.columns.len()], 0);
            for (row, weight) in self.rows.iter().zip(&weights).filter(|it| it.1.abs() > TINY) {
                row.iter().for_each(|&(column, entry)| slopes[column] += weight * entry);
                touched += row.len();
            }
            meter.work(4 + (4 * self.places + slopes.len() + touched) / 16)?;
            let ratio = |column: usize| self.costs[column].max(0.0) / -slopes[column];
            let falling = (0..slopes.len()).filter(|&column| slopes[column] < -10.0 * TINY);
            let Some(entering) = falling.min_by(|&a, &b| ratio(a).total_cmp(&ratio(b))) else {
                return Ok(Some(weights));
            };
            let step = ratio(entering);
            self.costs.iter_mut().zip(&slopes).for_each(|(cost, slope)| *cost += step * slope);
            meter.work(self.pivot(leaving, entering, &mut values) / 16)?;
        }
        Ok(None)
    }

    /// Each firing costs about 1. The costs differ a little, so that the method does not cycle.
    fn restart(&mut self) {
        self.inverse.fill(0.0);
        self.inverse.iter_mut().step_by(self.places + 1).for_each(|entry| *entry = 1.0);
        let cost =
            |column: usize| 1.0 + f64::from((column as u32).wrapping_mul(0x9e37_79b9)) / 4e10;
        self.costs = (0..self.columns.len()).map(cost).collect();
        self.costs[..self.places].fill(0.0);
        self.pivots_left = 1000 + 20 * self.places;
    }

    /// The inverse times a sparse vector.
    fn solve(&self, vector: &[(Place, f64)]) -> Vec<f64> {
        let mut sum = vec![0.0; self.places];
        for &(place, factor) in vector {
            let column = &self.inverse[place * self.places..][..self.places];
            sum.iter_mut().zip(column).for_each(|(sum, entry)| *sum += factor * entry);
        }
        sum
    }

    /// Returns how many entries it touched.
    fn pivot(&mut self, leaving: usize, entering: usize, values: &mut [f64]) -> usize {
        self.pivots_left -= 1;
        let direction = self.solve(&self.columns[entering]);
        let pivot = direction[leaving];
        let direction: Vec<_> =
            direction.into_iter().enumerate().filter(|it| it.1.abs() > 1e-11).collect();
        let mut touched = 4 * self.places;
        for column in self.inverse.chunks_mut(self.places).chain([values]) {
            if column[leaving].abs() > 1e-11 {
                let factor = column[leaving] / pivot;
                direction.iter().for_each(|&(row, entry)| column[row] -= factor * entry);
                column[leaving] = factor;
                touched += direction.len();
            }
        }
        touched
    }
}
