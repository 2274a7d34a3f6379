//! Repeated measurement.

use std::time::{Duration, Instant};

/// A sample is long enough to dwarf the reading of the clock.
const SHORTEST_SAMPLE: Duration = Duration::from_millis(2);
const BUDGET: Duration = Duration::from_millis(100);
/// Slow work is sampled this often all the same, unless that would take longer than `PATIENCE`.
const FEWEST_SAMPLES: usize = 5;
const PATIENCE: Duration = Duration::from_secs(3);

/// Seconds for one run.
pub struct Timing {
    pub median: f64,
    /// Half the distance between the quartiles; `None` if there was time for only one sample.
    pub spread: Option<f64>,
}

/// Times `work`, and gives what its last run returned.
pub fn measure<T, E>(mut work: impl FnMut() -> Result<T, E>) -> Result<(Timing, T), E> {
    let start = Instant::now();
    let mut outcome = work()?;
    let first = start.elapsed();
    let runs = (SHORTEST_SAMPLE.as_nanos() / first.as_nanos().max(1)) as u32 + 1;
    // A quick first run only warms the caches.
    let mut samples = if first > BUDGET { vec![first.as_secs_f64()] } else { Vec::new() };
    while samples.is_empty()
        || start.elapsed() < if samples.len() < FEWEST_SAMPLES { PATIENCE } else { BUDGET }
    {
        let sample = Instant::now();
        for _ in 0..runs {
            outcome = std::hint::black_box(work()?);
        }
        samples.push(sample.elapsed().as_secs_f64() / f64::from(runs));
    }
    samples.sort_by(f64::total_cmp);
    let quartile = |which: usize| samples[samples.len() * which / 4];
    let spread = (samples.len() > 1).then(|| (quartile(3) - quartile(1)) / 2.0);
    Ok((Timing { median: quartile(2), spread }, outcome))
}

/// Three significant digits, in the unit that suits.
pub fn show(seconds: f64) -> String {
    let units = [(1e-9, "ns"), (1e-6, "µs"), (1e-3, "ms")];
    let fitting = units.into_iter().find(|(unit, _)| seconds / unit < 999.5);
    let (unit, name) = fitting.unwrap_or((1.0, "s"));
    let amount = seconds / unit;
    let decimals = usize::from(amount < 99.95) + usize::from(amount < 9.995);
    format!("{amount:.decimals$} {name}")
}
