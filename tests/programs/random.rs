//! Verdicts on random programs, and their shortened forms, against floating point.

use std::cell::Cell;

use pathsum::equiv::{CheckError, Checker, Verdict};
use pathsum::expr::Program;
use pathsum::io::Reader;
use pathsum::shorten::{Cost, Effort, Shortener};
use proptest::prelude::*;
use proptest::test_runner::TestRunner;

use crate::common;
use crate::formula::{Formula, program_text, related_pair};
use crate::oracle::{Point, confirms};

const POINTS: u32 = 12;

/// `SOAK=50` runs fifty times as many.
fn cases(usual: u32) -> u32 {
    usual * std::env::var("SOAK").map_or(1, |factor| factor.parse().unwrap())
}

fn read(text: &str) -> Program {
    Reader::new().functions(["relu", "blend"]).read_program(text).unwrap().value
}

fn differ_somewhere([left, right]: &[Formula; 2]) -> bool {
    (0..POINTS)
        .map(Point::Numbered)
        .any(|point| left.at(&point).agrees_with(right.at(&point)) == Some(false))
}

fn is_defined_somewhere(pairs: &[[Formula; 2]]) -> bool {
    (0..POINTS)
        .map(Point::Numbered)
        .any(|point| pairs.iter().flatten().all(|it| it.at(&point).is_usable()))
}

#[test]
fn every_verdict_agrees_with_floating_point() {
    let cases = cases(100);
    let [proved, refuted] = [const { Cell::new(0) }; 2];
    let programs = prop::collection::vec(related_pair(), 1..3);
    let outcome = TestRunner::new(common::config(cases)).run(&programs, |pairs| {
        let [left, right] =
            [0, 1].map(|side| read(&program_text(pairs.iter().map(|pair| &pair[side]))));
        let first_unequal = pairs.iter().position(differ_somewhere);
        match Checker::new().budget(200_000).check(&left, &right) {
            Ok(Verdict::Different(witness)) => {
                let output =
                    left.names().position(|name| Some(name) == witness.output()).unwrap_or(0);
                let results = pairs[output].each_ref().map(|side| side.at(&Point::Of(&witness)));
                let is_confirmed = confirms(&witness, results);
                prop_assert_ne!(is_confirmed, Some(false), "{:?}", witness);
                prop_assert!(first_unequal.is_none_or(|first| output <= first));
                refuted.set(refuted.get() + u32::from(is_confirmed.is_some()));
            }
            Ok(_) => {
                prop_assert_eq!(first_unequal, None);
                proved.set(proved.get() + u32::from(is_defined_somewhere(&pairs)));
            }
            Err(CheckError::Undecided { .. }) => prop_assert_eq!(first_unequal, None),
            Err(error) => prop_assert!(!is_defined_somewhere(&pairs), "{}", error),
        }
        Ok(())
    });
    outcome.unwrap();
    assert!(proved.get() > cases / 6 && refuted.get() > cases / 6, "{proved:?}, {refuted:?}");
}

proptest! {
    #![proptest_config(common::config(cases(16)))]

    #[test]
    fn a_shortened_program_has_the_same_values(
        pairs in prop::collection::vec(related_pair(), 1..3),
        cost in prop::sample::select(vec![Cost::Terms, Cost::Operations, Cost::Depth]),
    ) {
        prop_assume!(is_defined_somewhere(&pairs));
        let outputs = pairs.concat();
        let program = read(&program_text(&outputs));
        let shortener = Shortener::new().cost(cost).effort(Effort::Quick).iter_limit(2);
        let result = shortener.run_program(&program).unwrap();
        prop_assert_eq!(result.verdict(), &Verdict::Proved);
        prop_assert!(cost.compare(result.after(), result.before()).is_le());
        let shortened = read(&result.program().to_string());
        prop_assert!(shortened.names().eq(program.names()));
        for point in (0..POINTS).map(Point::Numbered) {
            let expected = Vec::from_iter(outputs.iter().map(|output| output.at(&point)));
            if expected.iter().all(|it| it.is_usable()) {
                for (expected, found) in expected.into_iter().zip(point.values(&shortened.view())) {
                    prop_assert_ne!(expected.agrees_with(found), Some(false), "{}", shortened);
                }
            }
        }
    }
}
