//! What a protocol is, and what one step of its network does. Everything later builds on this.

pub(crate) mod blueprint;
pub(crate) mod condition;
pub(crate) mod counts;
pub(crate) mod leaders;
pub(crate) mod named;
pub(crate) mod overestimate;
pub(crate) mod packing;
pub(crate) mod protocol;
pub(crate) mod series;
pub(crate) mod sizes;
pub(crate) mod step;
pub(crate) mod value_set;
pub(crate) mod watch;
