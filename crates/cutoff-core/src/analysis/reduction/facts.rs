//! What a method may need to know of a protocol.
//!
//! The facts are asked of the reduced protocol, so they are about what it does. How it is written,
//! such as whether its register has a name, or whether it has a dead rule, changes none of them.

use super::Reduced;
use crate::model::protocol::{Objective, Rule};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fact {
    /// Further processes never disable a rule or spoil the target.
    Monotone,
    /// Whatever a process of the crowd does, another one can do straight after it.
    Copycats,
    /// The objective is `avoid`.
    Safety,
    /// The objective is `reach` or `repeat`, and one process in a target location meets it.
    OneIsEnough,
    NoLeaders,
    /// At most one register matters, and no rule both reads and writes it.
    OnePlainRegister,
}

impl Fact {
    /// It completes "this method needs …".
    pub fn words(self) -> &'static str {
        match self {
            Self::Monotone => "no guards, and a target that more processes cannot spoil",
            Self::Copycats => "a copycat for every rule",
            Self::Safety => "the objective avoid",
            Self::OneIsEnough => "the objective reach or repeat, and a bare list as the target",
            Self::NoLeaders => "a protocol without leaders",
            Self::OnePlainRegister => "one register, which no rule both reads and writes",
        }
    }
}

impl Reduced {
    pub fn has(&self, fact: Fact) -> bool {
        let protocol = &self.protocol;
        match fact {
            Fact::Monotone => protocol.is_monotone() && protocol.objective != Objective::All,
            Fact::Copycats => {
                let is_copied =
                    |rule: &&Rule| rule.from != rule.to && self.is_open[rule.from.index()];
                !protocol.has_guards()
                    && protocol.rules.iter().filter(is_copied).all(Rule::has_copycat)
            }
            Fact::Safety => protocol.objective == Objective::Avoid,
            Fact::OneIsEnough => {
                matches!(protocol.objective, Objective::Reach | Objective::Repeat)
                    && protocol.target.as_list().is_some()
            }
            Fact::NoLeaders => protocol.leaders.is_empty(),
            Fact::OnePlainRegister => {
                let registers = protocol.registers();
                registers.filter(|&register| self.values_of(register) > 1).count() <= 1
                    && !protocol.is_atomic()
            }
        }
    }

    pub fn has_all(&self, facts: &[Fact]) -> bool {
        facts.iter().all(|&fact| self.has(fact))
    }

    /// Whether every exact closure ends, so that there is a cut-off and Cutoff finds it. The table
    /// in docs/algorithms.md has the reasons.
    pub fn is_always_answered(&self) -> bool {
        let protocol = &self.protocol;
        let is_round_a_condition =
            protocol.objective == Objective::Reach && protocol.target.as_list().is_none();
        self.has_all(&[Fact::Safety, Fact::Monotone])
            || (self.has(Fact::Copycats) && !is_round_a_condition)
    }

    /// Whether a failing run has to be kept out of the target at every step. With a bare list under
    /// `reach` it is enough to leave out the rules into it.
    pub fn goes_round_target(&self) -> bool {
        match self.protocol.objective {
            Objective::Reach => self.protocol.target.as_list().is_none(),
            objective => objective == Objective::All,
        }
    }
}
