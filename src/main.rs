//! The `fermibose` command.

fn main() -> std::process::ExitCode {
    fermibose::cli::main()
}
