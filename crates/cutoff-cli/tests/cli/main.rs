//! Runs the built command as a user would. There is a module for each command.

mod certificates;
mod check;
mod completions;
mod example;
mod expand;
mod explain;
mod export;
mod graph;
mod guards;
mod input;
mod link;
mod machine;
mod prism;
mod programs;
mod simulate;
mod solve;
mod stopping;
mod support;
mod sweep;
mod tutorial;
mod wider;
mod witness;
mod words;
