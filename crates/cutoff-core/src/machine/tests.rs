//! Holds the reduction to a direct run of the machine.
