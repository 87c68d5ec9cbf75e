//! The `fermibose` command.

fn main() -> std::process::ExitCode {
    fermibose::cli::main(std::env::args_os().collect()).into()
}
