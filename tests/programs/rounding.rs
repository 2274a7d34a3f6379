//! Rounding errors, against ones that can be worked out by hand.

use pathsum::accuracy::{Accuracy, AccuracyError, Sample};

use crate::parse;

fn at(values: &[f64], before: &str, after: &str) -> Result<Accuracy, AccuracyError> {
    Sample::new(["x"], values.iter().map(|&x| vec![x]).collect())?
        .compare(&parse(before), &parse(after))
}

#[test]
fn errors_are_relative_to_the_true_value() {
    // Beside 2^53 the floats are 2 apart, so 1.5 and 2.5 come back as 2, and 2 stays.
    let accuracy = at(&[1.5, 2.0, 2.5], "2*x/2", "(x + 2^53) - 2^53").unwrap();
    assert_eq!((accuracy.before.median, accuracy.before.worst), (0.0, 0.0));
    assert_eq!((accuracy.after.median, accuracy.after.worst), (0.5 / 2.5, 0.5 / 1.5));
    assert_eq!(accuracy.far_worse, ["out"]);
}

#[test]
fn calls_have_precise_values() {
    let accuracy = at(&[1e-9], "f = exp(x); g = sin(x)^2", "f = exp(x); g = 1 - cos(x)^2").unwrap();
    assert!(accuracy.before.worst > 0.0 && accuracy.before.worst < 4e-16);
    assert_eq!((accuracy.after.worst, accuracy.after.worst_output.as_str()), (1.0, "g"));
    assert_eq!(accuracy.far_worse, ["g"]);
}

#[test]
fn heavy_cancellation_and_true_zeros_are_measured() {
    assert_eq!(at(&[3.0], "(x + 10^200) - 10^200", "x").unwrap().before.worst, 1.0);
    assert!(at(&[0.3, 0.7], "sin(x)^2 + cos(x)^2 - 1", "0").unwrap().before.worst < 1e-15);
}

#[test]
fn a_point_counts_only_where_the_input_has_a_value() {
    let accuracy = at(&[-1.0, 1.0, 2.0], "log(x) + x + 1", "log(x) + (x^2 - 1)/(x - 1)").unwrap();
    assert_eq!((accuracy.points, accuracy.after.worst), (2, f64::INFINITY));
    assert_eq!(at(&[-1.0], "log(x)", "log(x)"), Err(AccuracyError::NoValues));
    assert_eq!(at(&[1.0], "x*y", "x*y"), Err(AccuracyError::MissingVariable("y".into())));
    assert_eq!(at(&[1.0, f64::NAN], "x", "x"), Err(AccuracyError::BadPoint(1)));
}

#[test]
fn random_points_find_the_domain() {
    let program = parse("log(a) + sqrt(b) + asin(c) + log(d)");
    let accuracy = Sample::random(&program, 20, 0).unwrap().compare(&program, &program).unwrap();
    assert_eq!((accuracy.points, accuracy.far_worse.len()), (20, 0));
}

#[cfg(feature = "cli")]
mod commands {
    use crate::commands::{assert_says, json_of, run};

    const SHORTEN: [&str; 3] = ["shorten", "--effort", "quick"];

    #[test]
    fn a_loss_is_warned_of_unasked() {
        let harmless =
            ["f = x + 10^12; g = y + 10^12; h = x + 10^12 + z; k = x - y", "--cost", "operations"];
        let lossy = ["f = (x + 10^12)*a; g = (y + 10^12)*a; k = (x - y)*a", "--cost", "operations"];
        assert_says(
            &[&SHORTEN[..], &lossy].concat(),
            0,
            &["far less accurate than the input, in k"],
        );
        assert!(!run(&[&SHORTEN[..], &harmless].concat()).1.contains("accurate"));
    }

    #[test]
    fn given_points_are_used() {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, "y,x\n1,9007199254740992\n").unwrap();
        let path = file.path().to_str().unwrap();
        let accuracy =
            &json_of(&[&SHORTEN[..], &["(x + y) - x", "--points", path]].concat())["accuracy"];
        assert_eq!([&accuracy["before"]["worst"], &accuracy["after"]["worst"]], [1.0, 0.0]);
        assert_says(&["shorten", "x*y*z", "--points", path], 2, &["no value for `z`"]);
        assert_says(&["shorten", "f(x, y)", "--accuracy"], 2, &["unknown function"]);
    }

    #[test]
    fn weights_imply_operations_and_amend_the_preset() {
        let cost = |flags: &[&str]| {
            json_of(&[&SHORTEN[..], &["sin(a)/b"], flags].concat())["cost"]["after"].clone()
        };
        assert_eq!(cost(&["--op-cost", "div=5"]), 6);
        assert_eq!(cost(&["--cost", "time", "--op-cost", "div=5"]), 45);
        assert_says(
            &["shorten", "a*b", "--cost", "depth", "--op-cost", "mul=2"],
            2,
            &["--op-cost"],
        );
    }
}
