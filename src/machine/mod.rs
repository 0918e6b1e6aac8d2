//! What differs between the machines that the program runs on: CPUs, memory, threads and file systems.
//!
//! Branches for Windows and macOS use `cfg!` where they can, so that every system compiles them.

mod cgroup;
pub(crate) mod cpu;
pub(crate) mod disk;
mod host;
pub(crate) mod memory;
pub(crate) mod parallel;
pub(crate) mod pieces;
mod threads;

pub use host::Host;
pub(crate) use threads::start_threads;
pub use threads::thread_pool;
