//! Doing the library's work without the GIL, while listening for Ctrl-C.

use std::error::Error as _;
use std::io;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use bauspar::ErrorKind;
use pyo3::exceptions::{PyKeyboardInterrupt, PyOSError, PyRuntimeError};
use pyo3::prelude::*;

pyo3::import_exception!(bauspar._errors, InputError);

const LISTEN_EVERY: Duration = Duration::from_millis(50);
/// As much as the program's main thread has.
const STACK_BYTES: usize = 8 << 20;

/// How many threads to use; all cores if `None`.
pub type Threads = Option<usize>;

/// Says whether the work should go on.
pub type GoesOn<'a> = &'a (dyn Fn() -> bool + Sync);

/// Does `work` on a pool of its own, and raises what a signal handler raises meanwhile.
///
/// Python runs its handlers only on the main thread, so the caller's thread just listens. The work
/// has ended when this returns. No thread outlasts a call, so a forked process can make calls too.
pub fn attend<T: Send>(
    py: Python<'_>,
    threads: Threads,
    work: impl FnOnce(GoesOn<'_>) -> bauspar::Result<T> + Send,
) -> PyResult<T> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.unwrap_or(0));
    let pool = pool.stack_size(STACK_BYTES).build();
    let pool =
        pool.map_err(|cause| PyOSError::new_err(format!("cannot start threads: {cause}")))?;
    let (stopped, mut result) = (AtomicBool::new(false), None);
    py.detach(|| {
        pool.in_place_scope(|scope| {
            let (running, ended) = mpsc::channel::<()>();
            scope.spawn(|_| {
                // Dropped by a panic too, which the scope then passes on.
                let _running = running;
                result = Some(work(&|| !stopped.load(Relaxed)));
            });
            while ended.recv_timeout(LISTEN_EVERY) == Err(RecvTimeoutError::Timeout) {
                // A daemon thread may find the interpreter shutting down.
                let heard = Python::try_attach(|py| py.check_signals()).unwrap_or(Ok(()));
                heard.inspect_err(|_| stopped.store(true, Relaxed))?;
            }
            PyResult::Ok(())
        })
    })?;
    result.expect("the scope has waited for the work").map_err(exception)
}

/// The Python exception for an error, with the message that the program prints.
fn exception(error: bauspar::Error) -> PyErr {
    let message = error.to_string();
    match error.kind() {
        ErrorKind::Input => InputError::new_err(message),
        ErrorKind::Interrupted => PyKeyboardInterrupt::new_err(message),
        ErrorKind::Io => {
            // The kind selects the subclass of `OSError`, such as `PermissionError`.
            let cause = error.source().and_then(|cause| cause.downcast_ref::<io::Error>());
            io::Error::new(cause.map_or(io::ErrorKind::Other, io::Error::kind), message).into()
        }
        _ => PyRuntimeError::new_err(message),
    }
}
