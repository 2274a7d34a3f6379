//! Long work: off the interpreter's lock, on a pool that survives `fork`, and open to Ctrl-C.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::error::{Error, without_panic};

/// Short enough that Ctrl-C seems to act at once.
const SIGNAL_POLL: Duration = Duration::from_millis(25);

/// The pool, with the process that it belongs to. It is locked only under the interpreter's lock,
/// and so never across a `fork`.
static POOL: Mutex<Option<(u32, Arc<ThreadPool>)>> = Mutex::new(None);

/// Rayon's global pool will not do: a child of `multiprocessing` inherits it without its threads,
/// and would wait for them for ever.
pub fn pool(_: Python<'_>) -> Result<Arc<ThreadPool>, Error> {
    let mut current = POOL.lock().unwrap_or_else(PoisonError::into_inner);
    let process = std::process::id();
    if let Some((_, pool)) = current.as_ref().filter(|(owner, _)| *owner == process) {
        return Ok(Arc::clone(pool));
    }
    let pool = Arc::new(ThreadPoolBuilder::new().build().map_err(Error::internal)?);
    // To drop the parent's pool would be to signal threads that are not here.
    std::mem::forget(current.replace((process, Arc::clone(&pool))));
    Ok(pool)
}

/// Runs `job` on the pool, while this thread lets others run and looks out for signals.
///
/// When a signal handler raises, as that of Ctrl-C does, the job's flag is set and the exception is
/// raised at once. The job ends by itself, on a pool that later calls no longer use.
pub fn interruptible<T: Send + 'static>(
    py: Python<'_>,
    job: impl FnOnce(Arc<AtomicBool>) -> Result<T, Error> + Send + 'static,
) -> PyResult<T> {
    let flag = Arc::new(AtomicBool::new(false));
    let (sender, mut receiver) = channel();
    let seen = Arc::clone(&flag);
    pool(py)?.spawn(move || _ = sender.send(without_panic(|| job(seen))));
    loop {
        let waiting = &mut receiver;
        match py.detach(move || waiting.recv_timeout(SIGNAL_POLL)) {
            Ok(outcome) => return Ok(outcome?),
            Err(RecvTimeoutError::Timeout) => py.check_signals().inspect_err(|_| {
                flag.store(true, Ordering::Relaxed);
                POOL.lock().unwrap_or_else(PoisonError::into_inner).take();
            })?,
            Err(lost) => return Err(Error::internal(lost).into()),
        }
    }
}
