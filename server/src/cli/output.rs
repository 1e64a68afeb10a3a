//! Standard output, which may be a terminal, a file or a pipe that was closed.

use std::io::{self, ErrorKind, Stdout, Write};

use anstream::{AutoStream, ColorChoice};
use anstyle::{AnsiColor, Style};

pub const GOOD: Style = AnsiColor::Green.on_default().bold();
pub const BAD: Style = AnsiColor::Red.on_default().bold();
pub const DOUBTFUL: Style = AnsiColor::Yellow.on_default().bold();

/// Whether to colour text.
#[derive(Clone, Copy)]
pub struct Palette {
    pub is_coloured: bool,
}

impl Palette {
    pub const PLAIN: Self = Self { is_coloured: false };

    pub fn paint(self, style: Style, text: &str) -> String {
        if self.is_coloured { format!("{style}{text}{style:#}") } else { text.to_owned() }
    }
}

pub struct Output {
    stream: AutoStream<Stdout>,
    pub palette: Palette,
    state: io::Result<()>,
}

impl Output {
    pub fn new() -> Self {
        let palette = Palette { is_coloured: AutoStream::choice(&io::stdout()) != ColorChoice::Never };
        Self { stream: AutoStream::always(io::stdout()), palette, state: Ok(()) }
    }

    /// After a failure, nothing more is written.
    pub fn write(&mut self, text: &str) {
        if self.state.is_ok() {
            self.state = self.stream.write_all(text.as_bytes());
        }
    }

    pub fn write_json(&mut self, value: &impl serde::Serialize) {
        match serde_json::to_string_pretty(value) {
            Ok(json) => self.write(&(json + "\n")),
            Err(error) => self.state = Err(error.into()),
        }
    }

    /// A reader that has left, as `head` does, is no failure.
    pub fn finish(mut self) -> io::Result<()> {
        match self.state.and_then(|()| self.stream.flush()) {
            Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
            outcome => outcome,
        }
    }
}

/// Writes to standard error, which may be closed too.
pub fn complain(text: &str) {
    _ = io::stderr().write_all(text.as_bytes());
}

/// Such as `1 file` and `2 files`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
