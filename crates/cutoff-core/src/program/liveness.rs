//! Finds the slots that each instruction still needs.
//!
//! A process forgets the others. Then two processes that differ only in what neither will read
//! again are in one state, and the protocol has one location for both.

use super::code::{Instruction, Operand, Operation, Position, Slot, Update};

/// The usual backward analysis. A sweep settles one more level of loops, so there are few.
pub(super) fn mark_live_slots(instructions: &mut [Instruction]) {
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for position in (0..instructions.len()).rev() {
            let operation = instructions[position].operation;
            let live_at = |next: Position| instructions[next as usize].live;
            let next = position as Position + 1;
            let later = match operation {
                Operation::End => 0,
                Operation::Jump(target) => live_at(target),
                Operation::Unless(_, target) => live_at(target) | live_at(next),
                _ => live_at(next),
            };
            let live = (later & !written(operation).map_or(0, bit)) | read(operation);
            has_changed |= live != instructions[position].live;
            instructions[position].live = live;
        }
    }
}

/// The slots of a set, in order.
pub(super) fn slots(mut set: u128) -> impl Iterator<Item = Slot> {
    std::iter::from_fn(move || {
        let slot = (set != 0).then(|| set.trailing_zeros() as Slot)?;
        set &= set - 1;
        Some(slot)
    })
}

fn bit(slot: Slot) -> u128 {
    1 << slot
}

fn written(operation: Operation) -> Option<Slot> {
    match operation {
        Operation::Copy(slot, _)
        | Operation::Compute(slot, ..)
        | Operation::Choose(slot, ..)
        | Operation::Count(slot, _)
        | Operation::Read(slot, _)
        | Operation::Update(slot, ..) => Some(slot),
        _ => None,
    }
}

fn read(operation: Operation) -> u128 {
    let of = |operand| if let Operand::Slot(slot) = operand { bit(slot) } else { 0 };
    match operation {
        Operation::End
        | Operation::Begin
        | Operation::Enter
        | Operation::Jump(_)
        | Operation::Count(..) => 0,
        Operation::Unless(operand, _)
        | Operation::Copy(_, operand)
        | Operation::Await(operand)
        | Operation::Assert(operand) => of(operand),
        Operation::Compute(_, left, _, right) | Operation::Choose(_, left, right) => {
            of(left) | of(right)
        }
        Operation::Read(_, place)
        | Operation::Sleep(place)
        | Operation::Wake(place)
        | Operation::WakeAll(place) => place.index.map_or(0, of),
        Operation::Write(place, operand)
        | Operation::Update(_, place, Update::Swap(operand) | Update::FetchAdd(operand)) => {
            place.index.map_or(0, of) | of(operand)
        }
        Operation::Update(_, place, Update::Cas(old, new)) => {
            place.index.map_or(0, of) | of(old) | of(new)
        }
    }
}
