//! `rascal-light format`

use std::io::{Read, Write};
use std::path::{Path, PathBuf};

use rascal_light_format::{Refusal, Style};
use rascal_light_ide::format_style;
use rascal_light_project::settings::{Indent, line_width};
use rascal_light_project::{Disk, File, Modules, Saved, Settings, Unreadable};
use rascal_light_syntax::MAX_FILE_SIZE;

use super::excerpt::{line_and_column, render_failure};
use super::inputs::{self, Input};
use super::output::{Palette, complain, counted};
use super::{Exit, Output, modules_for};
use crate::files::{RealDisk, replace_file};

#[derive(clap::Args)]
pub struct Arguments {
    /// Files, and folders to search for .rsc files; a single - formats standard input to standard output
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Change nothing: list the files that would change, and exit with 1 if there are any
    #[arg(long)]
    check: bool,
    /// The spaces in one level of indentation, or "tab" [default: 2]
    #[arg(long, value_parser = |text: &str| Indent::from_value(&argument(text)))]
    indent: Option<Indent>,
    /// Break lines that are longer than this [default: 120]
    #[arg(long, value_name = "COLUMNS", value_parser = |text: &str| line_width(&argument(text)))]
    width: Option<u16>,
}

/// An argument as the value of a setting.
fn argument(text: &str) -> serde_json::Value {
    text.parse::<u64>().map_or_else(|_| text.into(), Into::into)
}

/// A file that cannot be formatted fails the run, but does not keep the others from being formatted.
pub fn format(arguments: &Arguments, output: &mut Output) -> Result<Exit, Exit> {
    let settings = Settings { indent: arguments.indent, line_width: arguments.width, ..Settings::default() };
    if arguments.paths == [Path::new("-")] {
        return format_standard_input(settings, arguments.check);
    }
    let inputs = inputs::expand(&arguments.paths);
    let modules = modules_for(&inputs, settings)?;
    let results = inputs::process(&inputs, &modules, |input, _| format_file(input, &modules, arguments.check));

    let (mut changed, mut failed) = (0, 0);
    for (input, result) in inputs.iter().zip(results) {
        match result {
            Ok(Ok(false)) => continue,
            Ok(Ok(true)) => {
                changed += 1;
                output.write(&format!("{}\n", input.shown));
                continue;
            }
            Ok(Err(message)) => complain(&format!("error: {message}\n")),
            Err(failure) => complain(&render_failure(&failure, Palette::PLAIN)),
        }
        failed += 1;
    }
    let (files, unchanged) = (counted(inputs.len(), "file"), inputs.len() - changed - failed);
    let change = if arguments.check { "would change" } else { "changed" };
    let failures = if failed > 0 { format!(", {failed} left alone for an error") } else { String::new() };
    complain(&format!("{files}: {changed} {change}, {unchanged} already formatted{failures}.\n"));
    Ok(Exit::unless(failed > 0 || (arguments.check && changed > 0)))
}

/// Returns whether formatting changes the file.
fn format_file(input: &Input, modules: &Modules, only_checks: bool) -> Result<bool, String> {
    let path = input.id.path().unwrap_or(Path::new(""));
    let old =
        RealDisk.open(path).and_then(read).map_err(|error| format!("cannot read {}: {}", input.shown, error.cause))?;
    let new = formatted(&old, input, modules)?;
    if new != old && !only_checks {
        replace_file(path, &old, &new).map_err(|cause| format!("cannot write {}: {cause}", input.shown))?;
    }
    Ok(new != old)
}

/// The settings are those of a file in the current folder.
fn format_standard_input(settings: Settings, only_checks: bool) -> Result<Exit, Exit> {
    let mut input = Input::new(Path::new("Input.rsc"));
    input.shown = "<stdin>".into();
    let modules = modules_for(std::slice::from_ref(&input), settings)?;
    let old = read(std::io::stdin()).map_err(|error| format!("cannot read {}: {}", input.shown, error.cause));
    let old = old.map_err(|message| Exit::Problems.because(message))?;
    let new = formatted(&old, &input, &modules).map_err(|message| Exit::Problems.because(message))?;
    if only_checks {
        return Ok(Exit::unless(new != old));
    }
    let written = std::io::stdout().write_all(&new).and_then(|()| std::io::stdout().flush());
    written.map(|()| Exit::Success).map_err(|error| Exit::Problems.because(format!("cannot write the output: {error}")))
}

fn read(source: impl Read) -> Result<Vec<u8>, Unreadable> {
    // In UTF-16, the longest text that is parsed takes twice the bytes.
    const LIMIT: usize = 2 * MAX_FILE_SIZE + 2;
    let mut bytes = Vec::new();
    source.take(LIMIT as u64 + 1).read_to_end(&mut bytes).map_err(|error| Unreadable::from(&error))?;
    if bytes.len() > LIMIT {
        return Err(Unreadable::because(format!("it is larger than the limit of {} MiB", MAX_FILE_SIZE >> 20)));
    }
    Ok(bytes)
}

fn formatted(bytes: &[u8], input: &Input, modules: &Modules) -> Result<Vec<u8>, String> {
    let refuse = |cause: &dyn std::fmt::Display| format!("cannot format {}: {cause}", input.shown);
    let saved = Saved::read(bytes).map_err(|cause| refuse(&cause))?;
    let style = format_style(&modules.settings(&input.id), Style::default());
    match rascal_light_format::format(&saved.text, style) {
        Ok(text) => Ok(saved.with_text(&text)),
        Err(Refusal::Syntax(error)) => {
            let before = File::new(input.id.clone(), &saved.text[..error.span.start as usize]);
            let (line, column) = line_and_column(&before, u32::MAX);
            Err(format!("cannot format {}:{line}:{column}: {}", input.shown, error.message))
        }
        Err(refusal) => Err(refuse(&refusal)),
    }
}
