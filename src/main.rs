//! The `drawcheck` command.

/// With the system's allocator, a short run takes half as long again.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    drawcheck::cli::main()
}
