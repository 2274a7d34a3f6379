//! `shorten --accuracy`, and the warning that is given without it.

use std::path::PathBuf;

use clap::Args;
use pathsum::Limits;
use pathsum::accuracy::{Accuracy, AccuracyError, Rounding, Sample};
use pathsum::expr::Program;
use pathsum::io::{Layout, write_label};
use pathsum::shorten::{Shortened, StopReason};
use serde_json::{Value, json};

use super::CliError;
use super::eval::PointFile;
use super::input::origin;
use super::number::counted;
use super::style::{note, warn};

/// How many random points are used.
struct Thoroughness {
    fewest: u64,
    most: u64,
    /// Between those, the points times the operations. A precise operation takes about a microsecond.
    operations: u64,
}

const QUICK_LOOK: Thoroughness = Thoroughness { fewest: 3, most: 16, operations: 20_000 };
const ON_REQUEST: Thoroughness = Thoroughness { fewest: 10, most: 1000, operations: 1_000_000 };

impl Thoroughness {
    fn sample(
        &self,
        program: &Program,
        operations: u64,
        seed: u64,
    ) -> Result<Sample, AccuracyError> {
        let count = (self.operations / operations.max(1)).clamp(self.fewest, self.most);
        Sample::random(program, count as usize, seed)
    }
}

#[derive(Args)]
#[command(next_help_heading = "Inspection")]
pub struct AccuracyArgs {
    /// Give the median and worst rounding error in f64 of the input and the result, at random points
    #[arg(long)]
    accuracy: bool,
    /// Give those errors at these points: a table with a column for each variable, as for `eval`
    #[arg(long, value_name = "FILE")]
    points: Option<PathBuf>,
}

/// The points, read before the search so that a fault in them is found first.
pub struct Gauge<'a> {
    start: &'a Program,
    /// `None` unless the accuracy was asked for.
    sample: Option<Sample>,
    seed: u64,
}

impl AccuracyArgs {
    pub fn open<'a>(
        &self,
        start: &'a Program,
        seed: u64,
        layout: &Layout,
        limits: &Limits,
    ) -> Result<Gauge<'a>, CliError> {
        let sample = match &self.points {
            Some(path) => {
                let file =
                    PointFile::open(path, &Vec::from_iter(start.variables()), &[], layout, limits)?;
                let (variables, rows) = file.into_rows()?;
                let sample =
                    Sample::new(variables, rows).and_then(|it| it.check(start).map(|()| it));
                Some(sample.map_err(|error| refusal(error).in_file(origin(path)))?)
            }
            None if self.accuracy => {
                Some(ON_REQUEST.sample(start, start.size().operations, seed).map_err(refusal)?)
            }
            None => None,
        };
        Ok(Gauge { start, sample, seed })
    }
}

fn refusal(error: AccuracyError) -> CliError {
    CliError::bad_input(error).about("the accuracy cannot be measured")
}

impl Gauge<'_> {
    /// Says what was measured on standard error, and returns the keys for `--json`.
    pub fn report(&self, result: &Shortened) -> Value {
        let Some(sample) = &self.sample else {
            self.look_quickly(result);
            return json!({});
        };
        let accuracy = match sample.compare(self.start, result.program()) {
            Ok(accuracy) => accuracy,
            // The result is still of use, so this is no error.
            Err(error) => {
                warn(format_args!("the accuracy cannot be measured: {error}"));
                return json!({ "accuracy": null });
            }
        };
        let Accuracy { points, before, after, far_worse, .. } = &accuracy;
        let left_out = match sample.count() - points {
            0 => String::new(),
            count => format!(", leaving out {count} where the input has no value in range"),
        };
        note(format_args!(
            "relative error in f64 at {}{left_out}: median {:.1e} → {:.1e}, worst {:.1e} → {:.1e}{}",
            counted(points, "point"),
            before.median,
            after.median,
            before.worst,
            after.worst,
            self.place(std::slice::from_ref(&after.worst_output)),
        ));
        if !far_worse.is_empty() {
            warn(format_args!(
                "the result is far less accurate than the input{}",
                self.place(far_worse)
            ));
        }
        let errors = |it: &Rounding| json!({ "median": it.median, "worst": it.worst, "worst_output": it.worst_output });
        json!({ "accuracy": { "points": points, "before": errors(before), "after": errors(after), "far_worse": far_worse } })
    }

    /// Nobody asked for this, so it says nothing where it cannot measure, and takes no time that is lacking.
    fn look_quickly(&self, result: &Shortened) {
        let is_hurried =
            matches!(result.stop_reason(), StopReason::TimeLimit | StopReason::Interrupted);
        if is_hurried || !result.verdict().is_equal() || result.before() == result.after() {
            return;
        }
        let sample = QUICK_LOOK.sample(self.start, result.before().operations, self.seed);
        if let Ok(Accuracy { far_worse, .. }) =
            sample.and_then(|it| it.compare(self.start, result.program()))
            && !far_worse.is_empty()
        {
            let place = self.place(&far_worse);
            warn(format_args!(
                "in f64 the result is far less accurate than the input{place}; `--accuracy` measures it"
            ));
        }
    }

    /// Names the first of some outputs, if the program has several.
    fn place(&self, outputs: &[String]) -> String {
        match outputs {
            [only] if self.start.as_expr().is_none() => format!(", in {}", write_label(only)),
            [first, _, ..] => format!(", in {} and {} more", write_label(first), outputs.len() - 1),
            _ => String::new(),
        }
    }
}
