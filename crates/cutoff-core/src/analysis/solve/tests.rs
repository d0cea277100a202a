use dashu_int::ops::{Abs, EstimatedLog2};

use super::arithmetic::Floats;
use super::elimination::Elimination;
use super::iteration::{Iteration, Outlook};
use super::wide::WideFloats;
use super::*;
use crate::analysis::search::classify;
use crate::testing::{
    Case, case, cases, every_kind, every_kind_with_guards, family, for_all, rounds, samples,
    size_for, wide_cases,
};

fn solved(protocol: &Protocol, size: u32, exact: bool, chain_upto: u32) -> Solution {
    solve(protocol, size, &SolveOptions { exact, chain_upto }, &mut Budget::default()).unwrap()
}

fn rational(quantity: &Quantity) -> RBig {
    match quantity {
        Quantity::Float(float) => RBig::try_from(*float).unwrap(),
        Quantity::Fraction(text) => text.parse().unwrap(),
        Quantity::Scientific(text) => {
            let (digits, exponent) = text.split_once('e').unwrap();
            let digits = RBig::try_from(digits.parse::<f64>().unwrap()).unwrap();
            let exponent: isize = exponent.parse().unwrap();
            let shift = RBig::from(dashu_int::UBig::from(10u8).pow(exponent.unsigned_abs()));
            if exponent < 0 { digits / shift } else { digits * shift }
        }
    }
}

#[track_caller]
fn assert_close(rounded: &Quantity, exact: &Quantity) {
    let (near, wanted) = (rational(rounded), rational(exact));
    assert!(
        (near - &wanted).abs() * RBig::from(10u64.pow(10)) <= wanted,
        "{rounded} is not {exact}"
    );
}

#[track_caller]
fn assert_floats_match_fractions(protocol: &Protocol, size: u32) -> Solution {
    let (rounded, exact) = (solved(protocol, size, false, 0), solved(protocol, size, true, 0));
    assert_close(&rounded.probability, &exact.probability);
    assert_close(&rounded.failure_probability, &exact.failure_probability);
    assert_eq!(rounded.expected_steps.is_some(), exact.expected_steps.is_some());
    if let (Some(rounded), Some(exact)) = (&rounded.expected_steps, &exact.expected_steps) {
        assert_close(rounded, exact);
    }
    rounded
}

/// Runs `check` on the equations of a size, for its expected steps or else for its chances.
fn with_question<T>(
    protocol: &Protocol,
    size: u32,
    check: impl FnOnce(&Question, &mut Meter) -> T,
) -> T {
    let mut budget = Budget::default();
    let meter = &mut Meter::new(&mut budget);
    let space = list(protocol, size, meter).unwrap();
    let components = Components::of(&space.graph, meter).unwrap();
    let fates = fates(protocol.objective, &space, &components, meter).unwrap();
    let counts_steps = fates[0] == Fate::Safe && protocol.stops_at_target();
    check(
        &Question {
            objective: protocol.objective,
            space: &space,
            components: &components,
            fates: &fates,
            counts_steps,
        },
        meter,
    )
}

#[test]
fn every_case_has_its_expected_numbers() {
    for Case { name, protocol, expected } in cases().into_iter().chain(wide_cases()) {
        for (size, wanted) in expected["sizes"].as_object().unwrap() {
            let size = size.parse().unwrap();
            let exact = serde_json::to_value(solved(&protocol, size, true, 0)).unwrap();
            for key in ["probability", "expected_steps"] {
                assert_eq!(exact[key], wanted[key], "{key} of {name} with {size}");
            }
            let rounded = assert_floats_match_fractions(&protocol, size);
            assert_eq!(rounded.almost_sure, wanted["probability"] == "1", "{name} with {size}");
        }
    }
}

#[test]
fn the_fractions_satisfy_the_chain_s_equations_and_the_floats_match_them() {
    let (mut with_steps, mut with_chances) = (0, 0);
    for_all(every_kind_with_guards(rounds(160)), |seed, protocol| {
        let size = size_for(protocol, 1 + seed / 2 % if protocol.is_narrow() { 4 } else { 2 });
        let solution = solved(protocol, size, true, u32::MAX);
        let states = solution.chain.unwrap().states;
        for state in &states {
            let mean = |of: fn(&ChainState) -> RBig| {
                let nexts = state.edges.iter().map(|edge| of(&states[edge.to as usize]));
                nexts.fold(RBig::ZERO, |sum, next| sum + next) / RBig::from(state.edges.len())
            };
            let chance: fn(&ChainState) -> RBig = |state| rational(&state.probability);
            let wanted =
                if state.edges.is_empty() || state.settled { RBig::ONE } else { mean(chance) };
            assert_eq!(chance(state), if state.lost { RBig::ZERO } else { wanted });
            if solution.expected_steps.is_some() {
                let steps: fn(&ChainState) -> RBig =
                    |state| rational(state.expected_steps.as_ref().unwrap());
                let is_there = state.edges.is_empty() || state.settled;
                let wanted = if is_there { RBig::ZERO } else { RBig::ONE + mean(steps) };
                assert_eq!(steps(state), wanted);
            }
        }
        let rounded = assert_floats_match_fractions(protocol, size);
        with_steps += usize::from(rounded.expected_steps.is_some());
        with_chances += usize::from(!rational(&rounded.probability).is_int());
    });
    assert!(with_steps > 20 && with_chances > 20, "{with_steps} and {with_chances}");
}

#[test]
fn a_stiff_chain_is_as_accurate_as_any() {
    let solution = assert_floats_match_fractions(&family("filter", 5), 5);
    assert!(rational(&solution.expected_steps.unwrap()) > RBig::from(10_000_000));
}

#[test]
fn a_prime_that_divides_a_pivot_is_passed_over() {
    let (protocol, wanted) = (case("filter-3"), Quantity::Fraction("248469/278".into()));
    // The first of these divides the answer's denominator, and so the determinant.
    for prime in [139, 251, 1009] {
        let values = with_question(&protocol, 3, |question, meter| {
            question.in_fractions(|state| state == 0, prime, meter).unwrap()
        });
        assert_eq!(values.expected_steps(0), Some(wanted.clone()));
    }
}

#[test]
fn numbers_beyond_floats_are_written_out() {
    let solution = assert_floats_match_fractions(&case("parity"), 2000);
    assert_eq!(solution.failure_probability.to_string(), "7.5638913231e-478");
    assert_eq!((solution.almost_sure, solution.probability), (false, Quantity::Float(1.0)));

    let ladder = "start s0; register 0; target s1100
        for i in 0..1099 { s[i] -> s[i+1] : W(0); s[i] -> s0 : W(0) }";
    let solution = assert_floats_match_fractions(&ladder.parse().unwrap(), 1);
    let steps = solution.expected_steps.unwrap();
    assert!(matches!(steps, Quantity::Scientific(_)));
    assert_eq!(rational(&steps).log2_est().round(), 1101.0);
}

#[test]
fn a_certified_iteration_agrees_with_elimination_in_every_state() {
    let filter = [(case("filter-3"), 9), (case("filter-6"), 6)];
    let mut certified = 0;
    for (protocol, size) in samples(rounds(100)).map(|(_, protocol)| (protocol, 4)).chain(filter) {
        with_question(&protocol, size, |question, meter| {
            let known = match question.in_floats(meter).unwrap() {
                Values::Steps(values) | Values::Chances { failure: values, .. } => values,
                _ => unreachable!("floats were asked for"),
            };
            let unknown = question.unknown(meter).unwrap();
            let compare = |system: &system::System, meter: &mut Meter| {
                let side = system.rows().map(|row| rounded::right_hand_side(system, &known, row));
                let mut eliminated: Vec<_> = side.collect();
                let mut iterated = [eliminated.clone()];
                let mut iteration = Iteration::new(system, &iterated, 1e-11, meter)?;
                while iteration.outlook == Outlook::Converging {
                    iteration.advance(system, meter)?;
                }
                if iteration.outlook == Outlook::Hopeless {
                    return Ok(());
                }
                iteration.write(&mut iterated);
                let mut elimination = Elimination::new(Floats, system, meter)?;
                while !elimination.is_done() {
                    assert!(elimination.advance(meter).is_ok());
                }
                elimination.factors.solve(WideFloats, Wide::from, &mut eliminated, meter)?;
                for (near, wanted) in iterated[0].iter().zip(eliminated) {
                    assert!((near.to_f64() / wanted.to_f64() - 1.0).abs() < 1e-11);
                }
                certified += system.len();
                Ok(())
            };
            question.equations(&unknown).for_each_system(meter, compare).unwrap();
        });
    }
    assert!(certified > 4000, "{certified}");
}

#[test]
fn iteration_takes_over_where_elimination_does_not_fit() {
    let (protocol, options) = (case("filter-6"), SolveOptions::default());
    let cramped = solve(&protocol, 6, &options, &mut Budget::new(600_000)).unwrap();
    let roomy = solved(&protocol, 6, false, 0);
    assert_close(&cramped.expected_steps.unwrap(), &roomy.expected_steps.unwrap());

    let exact = SolveOptions { exact: true, ..options };
    let error = solve(&protocol, 6, &exact, &mut Budget::new(600_000)).unwrap_err();
    let (stop, configurations) = (Stop::Memory, roomy.configurations);
    assert_eq!(error, SolveError::Unsolved { stop, configurations, almost_sure: true });
}

#[test]
fn the_foreseen_number_of_configurations_is_a_lower_bound() {
    let mut close = 0;
    for_all(every_kind(40), |_, protocol| {
        let budget = &mut Budget::default();
        let size = if protocol.location_names.len() <= 4 { 40 } else { 5 };
        let bound = foresight::at_least(protocol, size, &mut Meter::new(budget)).unwrap();
        let truth = classify(protocol, size, &mut Meter::new(budget)).unwrap().0.len() as f64;
        assert!(bound.configurations <= truth * (1.0 + 1e-12));
        close += usize::from(bound.configurations * 2.0 > truth);
    });
    assert!(close > 5, "{close}");
}

#[test]
fn a_hopeless_size_is_refused_after_little_work() {
    let mut calls = 0;
    let mut budget = Budget::default().watched(|_| {
        calls += 1;
        if calls < 20 { Ok(()) } else { Err(Stop::Time) }
    });
    let options = SolveOptions::default();
    let error = solve(&case("running"), 1_000_000, &options, &mut budget).unwrap_err();
    assert_eq!(
        error.to_string(),
        "the memory limit was reached: this size has at least 1.0e12 configurations"
    );
    assert_eq!(solve(&case("running"), 0, &options, &mut budget), Err(SolveError::NoProcesses));
    let led = "start a; leader a; register 0; target a".parse().unwrap();
    assert_eq!(solve(&led, u32::MAX, &options, &mut budget), Err(SolveError::TooManyProcesses));
}

#[test]
fn fractions_are_written_as_the_library_writes_them() {
    for text in ["0", "1", "7/8", "1000000000", "1000000000000000007/999999999000000000"] {
        assert_eq!(fraction(&text.parse().unwrap()), Quantity::Fraction(text.to_owned()));
    }
}
