//! A run into a fair component and round it, by processes that are told apart.
//!
//! One *round* gives each process its turn, and comes back to the state where it began. Those that
//! are kept sorted may have changed places by then. So the round is repeated, each playing the part
//! of the one whose place it has taken, until all are back in their own.

use super::{Starvation, Turn, Turns, Who};
use crate::budget::{Meter, Stop};
use crate::program::network::{Move, State};
use crate::program::run::Plot;
use crate::program::space::Space;
use crate::program::table::Halt;

/// About what a move takes, with its step's lists.
const BYTES_OF_MOVE: usize = 512;

impl Starvation {
    /// Some moves, and then a loop. That has none if nobody can step.
    pub fn lasso(&self, space: &Space, meter: &mut Meter) -> Result<Plot, Halt> {
        meter.budget.phase("finding a run", None);
        let now = space.table.machine.initial()?;
        let mut play = Play { turns: Turns::new(space), state: 0, now, moves: Vec::new() };
        play.follow(&self.way(space, meter)?, meter)?;

        let is_inside = |state| self.component.binary_search(&state).is_ok();
        let (loop_from, home, places) = (play.moves.len(), play.state, play.everybody());
        for process in 0..places.len() {
            if play.moves[loop_from..].iter().all(|taken| taken.process != process) {
                play.give_turn(process, &is_inside, meter)?;
            }
        }
        let back = space.path([play.state], is_inside, |state| state == home, meter)?;
        play.follow(&back.expect("a component is strongly connected"), meter)?;
        play.repeat(loop_from, &places, meter)?;
        Ok(Plot { moves: play.moves, starved: Some(self.starved), loop_from: Some(loop_from) })
    }
}

/// The run so far, and where it ends: as a state of the space, and with the processes told apart.
struct Play<'s, 'c> {
    turns: Turns<'s, 'c>,
    state: u32,
    now: State,
    moves: Vec<Move>,
}

impl Play<'_, '_> {
    fn who(&self, process: usize) -> Who {
        let id = self.turns.space.table.find(&self.now.processes[process]);
        self.turns.who(process, id.expect("the run stays inside the space"))
    }

    fn everybody(&self) -> Vec<Who> {
        (0..self.now.processes.len()).map(|process| self.who(process)).collect()
    }

    /// Goes on inside the component until `process` has stepped, or is unable to.
    fn give_turn(
        &mut self,
        process: usize,
        is_inside: &dyn Fn(u32) -> bool,
        meter: &mut Meter,
    ) -> Result<(), Halt> {
        let (space, who) = (self.turns.space, self.who(process));
        let own_turn = |turns: &Turns, state| {
            turns.leaving(state).find(|turn| turn.mover == who && is_inside(turn.next))
        };
        let has_turn =
            |state| !self.turns.can_step(state, who) || own_turn(&self.turns, state).is_some();
        // None that is like it steps on the way, or the way would have ended there.
        let way = space.path([self.state], is_inside, has_turn, meter)?;
        self.follow(&way.expect("the component passes nobody over"), meter)?;
        match own_turn(&self.turns, self.state) {
            Some(turn) => self.take(turn, process, meter),
            None => Ok(()),
        }
    }

    /// Goes through `states`, of which the first is the present one.
    fn follow(&mut self, states: &[u32], meter: &mut Meter) -> Result<(), Halt> {
        for &next in &states[1..] {
            let turn = self.turns.leaving(self.state).find(|turn| turn.next == next);
            let turn = turn.expect("a path goes along edges");
            let mover = self.everybody().iter().position(|&who| who == turn.mover);
            self.take(turn, mover.expect("the mover of an edge is in its state"), meter)?;
        }
        Ok(())
    }

    fn take(&mut self, turn: Turn, process: usize, meter: &mut Meter) -> Result<(), Halt> {
        let space = self.turns.space;
        let leads_there = |taken: &Move| {
            !taken.step.is_out_of_range() && space.is(turn.next, &self.now.after(taken))
        };
        let taken = space.table.machine.moves(&self.now, process)?.into_iter().find(leads_there);
        let taken = taken.expect("every edge is a move");
        self.now.apply(&taken);
        self.state = turn.next;
        Ok(self.record(taken, meter)?)
    }

    fn record(&mut self, taken: Move, meter: &mut Meter) -> Result<(), Stop> {
        meter.take(BYTES_OF_MOVE)?;
        meter.work(8 * self.now.processes.len())?;
        self.moves.push(taken);
        Ok(())
    }

    /// Repeats the round that began at `loop_from` until each process is in its place again.
    fn repeat(&mut self, loop_from: usize, places: &[Who], meter: &mut Meter) -> Result<(), Stop> {
        let (parts, ends) = (0..places.len(), self.everybody());
        // By part, the one that its player has in the next round.
        let mut next_part: Vec<usize> = parts.clone().collect();
        let mut vacant: Vec<usize> = parts.clone().filter(|&it| ends[it] != places[it]).collect();
        for part in vacant.clone() {
            let found = vacant.iter().position(|&other| places[other] == ends[part]);
            next_part[part] = vacant.swap_remove(found.expect("a round ends where it began"));
        }

        let round = loop_from..self.moves.len();
        let mut players: Vec<usize> = parts.clone().collect();
        loop {
            for (part, player) in players.clone().into_iter().enumerate() {
                players[next_part[part]] = player;
            }
            if parts.clone().all(|part| places[players[part]] == places[part]) {
                return Ok(());
            }
            for index in round.clone() {
                let mut taken = self.moves[index].clone();
                taken.process = players[taken.process];
                taken.woken.iter_mut().for_each(|sleeper| *sleeper = players[*sleeper]);
                self.record(taken, meter)?;
            }
        }
    }
}
