//! The `drawcheck` command.

fn main() -> std::process::ExitCode {
    drawcheck::cli::main()
}
