//! The `drawcheck` command, for the rows that time a whole run.

fn main() -> std::process::ExitCode {
    drawcheck::cli::main()
}
