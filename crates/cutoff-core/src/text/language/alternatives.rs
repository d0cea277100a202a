//! Finds an `or` that is meant as in English. In an expression it gives 1 or 0, so `R(2 or 3)`
//! reads 1, and `if n == 1 or 2` always holds.

use super::problem::{Problem, quote};
use super::source_map::Span;
use super::syntax::{Expression, Operator, Range};

/// For an item of a read such as `2 or 3`, the list that was probably meant: `2, 3`.
pub(super) fn as_list(item: &Range, text: &str) -> Option<String> {
    let (Expression::Chain(first, rest), None) = (&item.first, &item.last) else { return None };
    if !rest.iter().any(|(operator, _)| is_logical(*operator)) || compares(&item.first) {
        return None;
    }
    let mut parts = vec![first.span()];
    for (operator, operand) in rest {
        match parts.last_mut() {
            Some(last) if !is_logical(*operator) => *last = last.to(operand.span()),
            _ => parts.push(operand.span()),
        }
    }
    let parts: Vec<&str> = parts.iter().map(|part| &text[part.range()]).collect();
    Some(parts.join(", "))
}

/// Gives `problem`, which is about an item of a read, its `list` as the fix.
pub(super) fn offer(problem: Problem, list: &str) -> Problem {
    problem.fix(list).help(format!("a read lists its values with commas: write {}", quote(list)))
}

/// The warning for an `and` or an `or` at `span` that has a number on one side.
pub(super) fn with_number(span: Span, text: &str) -> Problem {
    let written = quote(&text[span.range()]);
    let help = "any number but 0 counts as true; compare each time, as in `n == 1 or n == 2`, or \
        write out each choice, as in `W(1), W(2)` or `s[1], s[2]`";
    Problem::warning(span, format!("{written} is computed, and gives 1 or 0")).help(help)
}

pub(super) fn is_logical(operator: Operator) -> bool {
    matches!(operator, Operator::Or | Operator::And)
}

fn compares(expression: &Expression) -> bool {
    use Operator::{AtLeast, AtMost, Equal, Greater, Less, Unequal};
    let Expression::Chain(_, rest) = expression else { return false };
    rest.iter().any(|(operator, operand)| {
        matches!(operator, Equal | Unequal | Less | AtMost | Greater | AtLeast) || compares(operand)
    })
}
