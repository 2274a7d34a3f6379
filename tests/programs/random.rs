//! Verdicts on random programs, and their shortened forms, against floating point.

use std::cell::Cell;

use pathsum::equiv::{CheckError, Checker, Verdict};
use proptest::prelude::*;
use proptest::test_runner::TestRunner;

use crate::formula::{Formula, program_text, related_pair};
use crate::oracle::{Point, confirms};
use crate::{common, parse};

const POINTS: u32 = 12;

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
    let cases = std::env::var("CASES").map_or(150, |cases| cases.parse().unwrap());
    let [proved, refuted] = [const { Cell::new(0) }; 2];
    let programs = prop::collection::vec(related_pair(), 1..3);
    let outcome = TestRunner::new(common::config(cases)).run(&programs, |pairs| {
        let [left, right] =
            [0, 1].map(|side| parse(&program_text(pairs.iter().map(|pair| &pair[side]))));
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
