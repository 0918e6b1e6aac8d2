//! The progress bar on standard error.

use std::io::{IsTerminal, stderr};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use indicatif::{HumanDuration, ProgressBar, ProgressDrawTarget, ProgressStyle};

/// Work that ends sooner shows no bar.
const DELAY: Duration = Duration::from_millis(500);
const REDRAW: Duration = Duration::from_millis(200);
/// The time between two lines of a log.
const LOG: Duration = Duration::from_secs(30);
const TEMPLATE: &str = "{wide_bar:.cyan/dim} {human_pos}/{human_len} {msg}, {eta} left";

/// Dropping the sender ends the thread that draws.
type Painter = (Sender<()>, JoinHandle<()>);

/// Shows how far work has come, on a terminal only, and clears itself when dropped.
pub(super) struct Progress {
    bar: ProgressBar,
    painter: Option<Painter>,
}

impl Progress {
    /// `unit` names what is counted, such as `"quarters"`.
    pub fn new(total: u64, unit: &'static str, quiet: bool) -> Self {
        let style = ProgressStyle::with_template(TEMPLATE).expect("the template is valid");
        let bar = ProgressBar::with_draw_target(Some(total), ProgressDrawTarget::hidden())
            .with_style(style.progress_chars("━╸─"))
            .with_message(unit);
        let painter = (!quiet && stderr().is_terminal()).then(|| paint(bar.clone())).flatten();
        Self { bar, painter }
    }

    /// [`Self::new`], but where there is no terminal it writes a plain line now and then.
    pub fn logged(total: u64, unit: &'static str, quiet: bool) -> Self {
        let mut progress = Self::new(total, unit, quiet);
        if !quiet && !stderr().is_terminal() {
            progress.painter = log(progress.bar.clone());
        }
        progress
    }

    /// Notes how much is done. Any thread may call it.
    pub fn set(&self, done: u64) {
        self.bar.set_position(done);
    }

    /// Starts from work done earlier, which says nothing about the time left.
    pub fn resume(&self, done: u64, total: u64) {
        self.bar.set_length(total);
        self.bar.set_position(done);
        self.bar.reset_eta();
    }
}

fn paint(bar: ProgressBar) -> Option<Painter> {
    spawn(move |lasts| {
        if lasts(DELAY) {
            bar.set_draw_target(ProgressDrawTarget::stderr());
            while lasts(REDRAW) {
                bar.tick();
            }
        }
    })
}

fn log(bar: ProgressBar) -> Option<Painter> {
    spawn(move |lasts| {
        while lasts(LOG) {
            let (done, total, eta) = (bar.position(), bar.length().unwrap_or(0), bar.eta());
            let left = if eta.is_zero() {
                String::new()
            } else {
                format!(", about {} left", HumanDuration(eta))
            };
            super::terminal::note(&format!("{done} of {total} {} are done{left}", bar.message()));
        }
    })
}

/// `draw` is given a function that waits, and then says whether the work still goes on.
fn spawn(draw: impl FnOnce(&dyn Fn(Duration) -> bool) + Send + 'static) -> Option<Painter> {
    let (stop, stopped) = mpsc::channel();
    let painter = thread::Builder::new()
        .spawn(move || draw(&|wait| stopped.recv_timeout(wait) == Err(RecvTimeoutError::Timeout)));
    Some((stop, painter.ok()?))
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((stop, painter)) = self.painter.take() {
            drop(stop);
            let _ = painter.join();
        }
        self.bar.finish_and_clear();
    }
}
