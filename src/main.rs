//! The `bauspar` program.

fn main() -> std::process::ExitCode {
    bauspar::main()
}
