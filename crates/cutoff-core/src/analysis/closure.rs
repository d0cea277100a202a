//! Sets of configurations of all sizes, and what can reach them: their *closure*, or Pre*.
//!
//! | Module | Its job |
//! |---|---|
//! | `order`, `levels`, `encoding` | Configurations as vectors, and the simple sets of them |
//! | `transfers` | A rule as changes to those vectors |
//! | `epochs`, `events` | The events that save one register its level |
//! | `invariant` | A set that holds all that runs reach, for the closures to stay in |
//! | `pre_star`, `exact` | Exact closures, and the sizes that they settle. They need not end. |
//! | `bounds`, `cycles` | A lower and an upper bound on each closure. They always end. |
//! | `forward` | The least size that meets the target |
//! | `winning` | The fate of one configuration, looked up in finished closures |
//!
//! All of it works on a [`Reduced`](super::reduction::Reduced) protocol. Whatever takes a budget
//! may be called again after a stop, and goes on from about where it was.

mod bounds;
mod cycles;
mod encoding;
mod epochs;
mod events;
mod exact;
mod forward;
mod invariant;
mod levels;
mod order;
mod pre_star;
mod transfers;
mod winning;

pub(crate) use bounds::{Bounds, Goal, Precision, Side};
pub(crate) use exact::{Exact, Within};
pub(crate) use forward::SizeBySize;
pub(crate) use order::{Choice, Item, level_order};
pub(crate) use winning::Winning;

/// Rules of the reduced protocol, each with how many processes take it in a row.
pub(crate) type Firings = Vec<(u32, u32)>;
