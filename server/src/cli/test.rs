//! `rascal-light test`

use std::sync::Arc;

use rascal_light_ide::{Outcome, run_tests};
use serde::{Serialize, Serializer};

use super::excerpt::{line_and_column, render_failure, render_syntax_errors};
use super::output::{BAD, DOUBTFUL, GOOD, Palette, complain, counted};
use super::{BatchArguments, Exit, Output, ProjectArguments, inputs, modules_for};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    batch: BatchArguments,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    project: ProjectArguments,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Format {
    #[default]
    Text,
    Json,
}

#[derive(Serialize)]
struct Report {
    version: u32,
    tests: Vec<Test>,
}

#[derive(Serialize)]
struct Test {
    path: String,
    name: String,
    #[serde(serialize_with = "outcome_name")]
    outcome: Outcome,
    line: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    message: Option<String>,
}

fn outcome_name<S: Serializer>(outcome: &Outcome, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(outcome.as_str())
}

/// A file that cannot be read or parsed may hide a test, so it fails the run. Its errors go to standard error.
pub fn test(arguments: &Arguments, output: &mut Output) -> Result<Exit, Exit> {
    let inputs = inputs::expand(&arguments.batch.paths);
    let modules = modules_for(&inputs, arguments.project.settings())?;
    let results = inputs::process(&inputs, &modules, |input, file| {
        let linked = modules.link(file);
        let tests = run_tests(&linked.program, |_| true, &Arc::default()).into_iter().map(|result| Test {
            path: input.shown.clone(),
            name: result.name.into(),
            outcome: result.outcome,
            line: line_and_column(file, result.name_span.start).0,
            message: result.detail,
        });
        (tests.collect::<Vec<_>>(), render_syntax_errors(&linked, &input.shown))
    });

    let (mut tests, mut errors) = (Vec::new(), String::new());
    for result in results {
        let (found, error) =
            result.unwrap_or_else(|failure| (Vec::new(), Some(render_failure(&failure, Palette::PLAIN))));
        tests.extend(found);
        errors.extend(error);
    }
    complain(&errors);
    let exit = Exit::unless(!errors.is_empty() || tests.iter().any(|test| test.outcome == Outcome::Failed));
    match arguments.format {
        Format::Text => output.write(&text(&tests, output.palette)),
        Format::Json => output.write_json(&Report { version: 1, tests }),
    }
    Ok(exit)
}

fn text(tests: &[Test], palette: Palette) -> String {
    let line = |Test { path, name, outcome, line, message }: &Test| {
        let style = match outcome {
            Outcome::Passed => GOOD,
            Outcome::Ignored | Outcome::Unsupported => DOUBTFUL,
            Outcome::Failed => BAD,
        };
        let message = message.as_ref().map(|message| format!(": {message}")).unwrap_or_default();
        format!("{} {path}:{line} {name}{message}\n", palette.paint(style, &format!("{:11}", outcome.as_str())))
    };
    let count =
        |outcome: Outcome| format!("{} {}", tests.iter().filter(|t| t.outcome == outcome).count(), outcome.as_str());
    let counts = [Outcome::Passed, Outcome::Failed, Outcome::Ignored, Outcome::Unsupported].map(count).join(", ");
    format!("{}{}: {counts}.\n", tests.iter().map(line).collect::<String>(), counted(tests.len(), "test"))
}
