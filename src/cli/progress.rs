//! A line on the terminal that shows slow work going on.

use std::borrow::Cow;
use std::sync::LazyLock;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use indicatif::{MultiProgress, ProgressBar, ProgressStyle};

/// Quicker work shows nothing, so that it does not flicker.
const DELAY: Duration = Duration::from_millis(500);
const TICK: Duration = Duration::from_millis(100);

/// It is hidden unless standard error is a terminal.
static LINES: LazyLock<MultiProgress> = LazyLock::new(MultiProgress::new);

/// A spinner with a message and the time so far. It goes when it is dropped.
pub struct Progress {
    bar: ProgressBar,
    ticker: Option<(Sender<()>, JoinHandle<()>)>,
}

impl Progress {
    pub fn start(message: impl Into<Cow<'static, str>>) -> Self {
        let style = ProgressStyle::with_template("{spinner} {elapsed:>3} {wide_msg}");
        let style = style.unwrap_or_else(|_| ProgressStyle::default_spinner());
        let bar = ProgressBar::hidden().with_style(style).with_message(message);
        let ticker = (!LINES.is_hidden()).then(|| {
            let (stop, stopped) = mpsc::channel();
            let bar = bar.clone();
            let goes_on = move |wait| stopped.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
            let ticker = thread::spawn(move || {
                if goes_on(DELAY) {
                    let bar = LINES.add(bar);
                    while goes_on(TICK) {
                        bar.tick();
                    }
                    bar.finish_and_clear();
                    LINES.remove(&bar);
                }
            });
            (stop, ticker)
        });
        Self { bar, ticker }
    }

    pub fn set_message(&self, message: impl Into<Cow<'static, str>>) {
        self.bar.set_message(message);
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((stop, ticker)) = self.ticker.take() {
            drop(stop);
            // The line must be gone before anything else is printed.
            let _ = ticker.join();
        }
    }
}

/// Runs `print` with the progress lines out of its way.
pub fn suspended<T>(print: impl FnOnce() -> T) -> T {
    LINES.suspend(print)
}
