//! Properties of protocols, whose failures proptest shrinks to a protocol that can be read.

use std::cell::RefCell;
use std::fmt;

use proptest::prelude::*;
use proptest::test_runner::TestRunner;

use crate::model::condition::Condition;
use crate::model::protocol::Protocol;

/// Holds each sample to `property`, which gets its seed too and fails by a panic.
#[track_caller]
pub(crate) fn for_all<Seed: Copy + fmt::Display>(
    samples: impl IntoIterator<Item = (Seed, Protocol)>,
    property: impl FnMut(Seed, &Protocol),
) {
    let (mut runner, property) = (TestRunner::deterministic(), RefCell::new(property));
    for (seed, protocol) in samples {
        let sample = shrinking(protocol).new_tree(&mut runner).unwrap();
        let held = runner.run_one(sample, |Text(protocol)| {
            property.borrow_mut()(seed, &protocol);
            Ok(())
        });
        if let Err(failure) = held {
            panic!("seed {seed}: {failure}");
        }
    }
}

/// Always gives `protocol`, and shrinks by dropping rules, leaders and the target's condition.
fn shrinking(protocol: Protocol) -> impl Strategy<Value = Text> {
    let keeps = |count| vec![prop::bool::weighted(1.0); count];
    let parts = (keeps(protocol.rules.len()), keeps(protocol.leaders.len()), keeps(1));
    parts.prop_map(move |(rules, leaders, condition)| {
        let (mut rest, mut rules, mut leaders) = (protocol.clone(), rules.iter(), leaders.iter());
        rest.rules.retain(|_| rules.next() == Some(&true));
        rest.leaders.retain(|_| leaders.next() == Some(&true) || !protocol.has_crowd);
        let listed = rest.target.locations();
        if !condition[0] && !listed.is_empty() {
            rest.target = Condition::somebody_in(listed);
        }
        Text(rest)
    })
}

struct Text(Protocol);

impl fmt::Debug for Text {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "\n{}", self.0)
    }
}

#[test]
#[should_panic(expected = "register 0\ntarget b\n\na -> b : W(1)\n")]
fn a_failure_is_shown_with_no_more_than_it_needs() {
    let text = "start a; leader b; register 0; target b >= 2; a -> b : R(0), W(1); b -> a : R(1)";
    for_all([(0, text.parse().unwrap())], |_, protocol| {
        assert!(protocol.rules.iter().all(|rule| rule.writes.is_empty()));
    });
}
