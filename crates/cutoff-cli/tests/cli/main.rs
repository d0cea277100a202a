//! Runs the built command as a user would. There is a module for each command.

// Until every helper has its callers.
#![allow(dead_code, unused_imports)]

mod completions;
mod machine;
mod solve;
mod support;
