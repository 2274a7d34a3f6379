//! Many points at once. Each instruction set is tested beside the source, where it can be chosen.

use pathsum::eval::{Batch, BatchError, EvalError, Fault, Tape};
use pathsum::graph::Family;
use pathsum::methods::Method;

use crate::tape;

fn slices(columns: &[Vec<f64>]) -> Vec<&[f64]> {
    columns.iter().map(Vec::as_slice).collect()
}

/// Small whole numbers, on which no form of the path sum rounds.
fn weight(name: &str, point: usize) -> f64 {
    let mixed = name.bytes().fold(point, |state, byte| state * 37 + usize::from(byte));
    (mixed % 1013 % 5) as f64 - 2.0
}

#[test]
fn every_length_and_thread_count_gives_the_recurrence() {
    const N: usize = 24;
    let dag = Family::Fibonacci(N).build().unwrap();
    let weights =
        |letter, v| Vec::from_iter((0..40_001).map(|p| weight(&format!("{letter}{v}"), p)));
    let (mut near, mut far) = (vec![1.0; 40_001], vec![0.0; 40_001]);
    for v in (1..N).rev() {
        let (a, b) = (weights('a', v), weights('b', v));
        (near, far) = ((0..a.len()).map(|p| a[p] * near[p] + b[p] * far[p]).collect(), near);
    }
    for method in [Method::Dfs, Method::Dls, Method::Decomposition] {
        let tape = Tape::new(&method.apply(&dag).unwrap());
        let column = |name| (0..near.len()).map(|point| weight(name, point)).collect();
        let columns: Vec<Vec<f64>> = tape.variables().map(column).collect();
        for threads in [1, 2, 5] {
            let mut batch = Batch::new(&tape).threads(threads);
            for points in [0, 1, 31, 32, 33, 40_001, 255, 257, 1000] {
                let columns: Vec<_> = columns.iter().map(|column| &column[..points]).collect();
                let mut results = vec![f64::NAN; points];
                batch.evaluate(&columns, &mut results).unwrap();
                assert!(results == near[..points], "{method}, {points} points, {threads} threads");
            }
        }
    }
}

#[test]
fn the_first_zero_divisor_is_reported_and_the_results_before_it_stand() {
    const POINTS: usize = 300_000;
    for (text, first) in [("1/(1/x)", 0), ("1/(1/x)", 170_003), ("(x^-1)^-1", POINTS - 1)] {
        let mut columns = [vec![2.0; POINTS]];
        (columns[0][first], columns[0][POINTS - 1]) = (0.0, -0.0);
        let mut results = vec![0.0; POINTS];
        let error = Batch::new(&tape(text)).evaluate(&slices(&columns), &mut results).unwrap_err();
        let BatchError::Undefined { point, error: EvalError::Undefined { fault, .. }, .. } = error
        else {
            panic!("{error}");
        };
        assert_eq!((point, fault), (first, Fault::DivisionByZero));
        assert!(results[..first].iter().all(|&result| result == 2.0));
    }
}

#[test]
fn columns_of_the_wrong_shape_are_refused() {
    let tape = tape("x*y");
    let refusal = |columns: &[Vec<f64>]| {
        Batch::new(&tape).evaluate(&slices(columns), &mut [0.0; 2]).unwrap_err().to_string()
    };
    assert_eq!(refusal(&vec![vec![1.0; 2]; 3]), "there are 3 columns for 2 variables");
    assert_eq!(
        refusal(&[vec![1.0; 2], vec![1.0; 3]]),
        "the column of `y` has 3 values for 2 points"
    );
}
