//! The language server.
//!
//! One thread takes messages in order and applies edits. Requests and checks run elsewhere, each on a snapshot,
//! so no request waits for a check.

mod backend;
mod capabilities;
mod checks;
mod closed_files;
mod commands;
mod extensions;
mod features;
mod formatting;
mod framing;
mod inbox;
mod markup;
mod navigation;
mod on_demand;
mod outbox;
mod peer;
mod progress;
mod publisher;
mod server;
mod settings;
mod snapshot;
mod state;
mod transport;
mod uris;

use std::io::{self, BufReader};
use std::process::ExitCode;
use std::thread;

use tokio::sync::mpsc;

use self::backend::Backend;
use self::outbox::Outbox;

/// Reading runs this many messages ahead at most.
const READ_AHEAD: usize = 64;

pub fn serve() -> ExitCode {
    let server = thread::Builder::new().stack_size(crate::STACK_SIZE).spawn(run);
    match server.and_then(|server| server.join().unwrap_or(Ok(false))) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) => {
            eprintln!("error: cannot start the server: {error}");
            ExitCode::FAILURE
        }
    }
}

/// Returns whether the client asked for a shutdown before it left.
fn run() -> io::Result<bool> {
    crate::thread_pool().build_global().map_err(io::Error::other)?;
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_time()
        .max_blocking_threads(8)
        .thread_stack_size(crate::STACK_SIZE)
        .build()?;

    let (frames, inbox) = mpsc::channel(READ_AHEAD);
    thread::Builder::new().spawn(move || {
        let mut input = BufReader::new(io::stdin());
        while framing::read(&mut input).is_some_and(|frame| frames.blocking_send(frame).is_ok()) {}
    })?;
    let (outbox, mut outgoing) = Outbox::new();
    let writer = thread::Builder::new().spawn(move || {
        let mut output = io::stdout().lock();
        while outgoing.blocking_recv().flatten().is_some_and(|message| framing::write(&mut output, &message).is_ok()) {}
    })?;

    let (service, socket) = Backend::service(&outbox);
    let was_shut_down = runtime.block_on(transport::dispatch(service, socket, inbox, &outbox));
    // A check may still be running, and standard input may still be open: neither is waited for.
    runtime.shutdown_background();
    outbox.close();
    _ = writer.join();
    Ok(was_shut_down)
}
