//! Programs are held to their cases, and to a plain interpreter.
