//! Programs are held to their cases, and to a plain interpreter.

mod plain;
mod random;
mod starvation;
