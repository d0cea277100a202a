//! Prints the TypeScript types of the module's records. `cargo xtask wasm` adds them to its `.d.ts`.
//! With the argument `keywords`, it prints those of the language as a TypeScript module, and with
//! `vocabulary` each objective's words.

use std::any::{TypeId, type_name};
use std::collections::{BTreeMap, HashSet};

use cutoff_core::page::Vocabulary;
use serde_json::json;
use ts_rs::{Config, TS, TypeVisitor};

/// The records that an export takes or returns. The types that they mention follow by themselves.
fn records(types: &mut Declarations) {
    types.visit::<cutoff_core::DrawOptions>();
    types.visit::<cutoff_core::page::Drawing>();
    types.visit::<cutoff_core::page::Edit>();
    types.visit::<cutoff_core::page::Edited>();
    types.visit::<cutoff_core::page::LayerNode>();
    types.visit::<cutoff_core::page::LayerPlace>();
    types.visit::<cutoff_core::Example>();
    types.visit::<cutoff_core::PictureFormat>();
    types.visit::<cutoff_core::page::Sources>();
    types.visit::<cutoff_core::page::Confines>();
    types.visit::<cutoff_core::page::WatchCheck>();
    types.visit::<Vocabulary>();
    types.visit::<cutoff_core::Link>();
    types.visit::<cutoff_core::ExplainOptions>();
    types.visit::<cutoff_core::Explanation>();
    types.visit::<cutoff_core::page::FoldedGraph>();
    types.visit::<cutoff_core::GraphSelection>();
    types.visit::<cutoff_core::GraphSummary>();
    types.visit::<cutoff_core::LeastIndex>();
    types.visit::<cutoff_core::Progress>();
    types.visit::<cutoff_core::SimulateOptions>();
    types.visit::<cutoff_core::Simulation>();
    types.visit::<cutoff_core::End>();
    types.visit::<cutoff_core::RunFrame>();
    types.visit::<cutoff_core::RunReport>();
    types.visit::<cutoff_core::Solution>();
    types.visit::<cutoff_core::SolveOptions>();
    types.visit::<cutoff_core::Trace>();
    types.visit::<cutoff_core::TraceOptions>();
    types.visit::<cutoff_core::Reduction>();
    types.visit::<cutoff_core::SweepPoint>();
    types.visit::<cutoff_core::Verdict>();
    types.visit::<cutoff_wasm::Certification>();
    types.visit::<cutoff_wasm::CheckOptions>();
    types.visit::<cutoff_wasm::Parsed>();
    types.visit::<cutoff_core::page::FailingPlay>();
    types.visit::<cutoff_core::page::Flow>();
    types.visit::<cutoff_core::page::Replay>();
    types.visit::<cutoff_core::page::Situation>();
    types.visit::<cutoff_core::ProgramRun>();
    types.visit::<cutoff_core::ProgramVerdict>();
    types.visit::<cutoff_wasm::CompiledCheck>();
    types.visit::<cutoff_wasm::ParsedProgram>();
    types.visit::<cutoff_wasm::ProgramOptions>();
    types.visit::<cutoff_wasm::Source>();
    types.visit::<cutoff_wasm::WordedVerdict>();
}

struct Declarations {
    config: Config,
    visited: HashSet<TypeId>,
    by_name: BTreeMap<String, String>,
}

impl TypeVisitor for Declarations {
    fn visit<T: TS + 'static + ?Sized>(&mut self) {
        // Only a derived type has a path, and a declaration.
        if T::output_path().is_none() || !self.visited.insert(TypeId::of::<T>()) {
            return;
        }
        let text = format!("{}export {}", T::docs().unwrap_or_default(), T::decl(&self.config));
        let earlier = self.by_name.insert(T::ident(&self.config), text.clone());
        assert!(
            earlier.is_none_or(|earlier| earlier == text),
            "another type has the name of {}: give one of them #[ts(rename)]",
            type_name::<T>()
        );
        T::visit_dependencies(self);
    }
}

fn print_vocabulary() {
    println!("import type {{ Objective, Vocabulary }} from \"./cutoff\";\n");
    println!("export const vocabulary: Record<Objective, Vocabulary> = {{");
    for objective in Vocabulary::OBJECTIVES {
        println!("  {}: {},", json!(objective), json!(Vocabulary::of(objective)));
    }
    println!("}};");
}

fn main() {
    if std::env::args().any(|argument| argument == "vocabulary") {
        return print_vocabulary();
    }
    if std::env::args().any(|argument| argument == "keywords") {
        println!("export const keywords = {:?} as const;", cutoff_core::page::KEYWORDS);
        let of_programs = cutoff_core::page::PROGRAM_KEYWORDS;
        return println!("export const programKeywords = {of_programs:?} as const;");
    }
    let config = Config::new().with_large_int("number");
    let mut types = Declarations { config, visited: HashSet::new(), by_name: BTreeMap::new() };
    records(&mut types);
    for declaration in types.by_name.values() {
        println!("\n{declaration}");
    }
}
