//! The commands. Each module has an `Args`, whose doc comment is its help, and a `run`.

use crate::Outcome;

mod certify;
mod check;
mod completions;
mod example;
mod expand;
mod explain;
mod export;
mod graph;
mod link;
mod machine;
mod simulate;
mod solve;
mod sweep;
mod verify;
mod witness;

macro_rules! commands {
    ($($name:ident => $module:ident,)*) => {
        #[derive(clap::Subcommand)]
        pub enum Command {
            $($name($module::Args),)*
        }

        impl Command {
            pub fn run(&self) -> Outcome {
                match self {
                    $(Self::$name(args) => $module::run(args),)*
                }
            }
        }
    };
}

// In the order of `--help`.
commands! {
    Check => check,
    Certify => certify,
    Verify => verify,
    Witness => witness,
    Sweep => sweep,
    Graph => graph,
    Explain => explain,
    Solve => solve,
    Simulate => simulate,
    Example => example,
    Expand => expand,
    Machine => machine,
    Link => link,
    Export => export,
    Completions => completions,
}
