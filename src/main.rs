//! The `bauspar` program.

/// The engine takes and frees blocks of some kilobytes all the time, on every thread. The system's
/// allocator spent an eighth of a large run on that.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    bauspar::main()
}
