//! The progress bar on standard error.

use std::io::{IsTerminal, stderr};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// Work that ends sooner shows no bar.
const DELAY: Duration = Duration::from_millis(500);
const REDRAW: Duration = Duration::from_millis(200);
const TEMPLATE: &str = "{wide_bar:.cyan/dim} {human_pos}/{human_len} {msg}, {eta} left";

/// Shows how far work has come, on a terminal only, and clears itself when dropped.
pub(super) struct Progress {
    bar: ProgressBar,
    /// Dropping the sender ends the thread that draws.
    painter: Option<(Sender<()>, JoinHandle<()>)>,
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

fn paint(bar: ProgressBar) -> Option<(Sender<()>, JoinHandle<()>)> {
    let (stop, stopped) = mpsc::channel();
    let painter = thread::Builder::new().spawn(move || {
        let lasts = |wait| stopped.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
        if lasts(DELAY) {
            bar.set_draw_target(ProgressDrawTarget::stderr());
            while lasts(REDRAW) {
                bar.tick();
            }
        }
    });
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
