//! The `rascal-light` program: a command line and a language server over the crates beside it.

mod cli;
mod files;
#[cfg(feature = "lsp")]
mod lsp;

use std::any::Any;
use std::process::ExitCode;

use tracing_subscriber::filter::LevelFilter;

/// For every thread that handles Rascal code. Dropping or comparing a deep tree recurses without growing the stack.
const STACK_SIZE: usize = 32 << 20;

/// Each thread reserves a large stack, and more than these would gain little.
const MAX_THREADS: usize = 12;

/// The analysis makes many small, short-lived values.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    if let Some(level) = std::env::var("RASCAL_LIGHT_LOG").ok().and_then(|level| level.parse::<LevelFilter>().ok()) {
        let uptime = tracing_subscriber::fmt::time::uptime();
        tracing_subscriber::fmt()
            .with_max_level(level)
            .with_timer(uptime)
            .with_target(false)
            .with_writer(std::io::stderr)
            .init();
    }
    cli::main()
}

fn thread_pool() -> rayon::ThreadPoolBuilder {
    let threads = std::thread::available_parallelism().map_or(1, |count| count.get().min(MAX_THREADS));
    rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_SIZE)
}

/// What to tell the user of a caught panic.
fn internal_error(panic: &(dyn Any + Send)) -> String {
    let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
    format!("internal error in rascal-light: {}", message.unwrap_or("no message"))
}
