//! `rascal-light run`

use std::path::PathBuf;

use rascal_light_model::Severity;
use rascal_light_model::core::Site;
use rascal_light_project::Linked;
use rascal_light_runtime::{Interpreter, Limit, RunBudget, Stop};

use super::excerpt::{line_and_column, render_syntax_errors};
use super::inputs::{Input, shown_path};
use super::output::complain;
use super::{Exit, Output, ProjectArguments, modules_for};

#[derive(clap::Args)]
pub struct Arguments {
    /// The module whose names the expression can use
    file: PathBuf,
    /// A Rascal expression, such as 'f(1)'
    #[arg(value_name = "EXPR", allow_hyphen_values = true)]
    expression: String,
    /// Stop after this many steps
    #[arg(long, value_name = "COUNT", default_value_t = RunBudget::default().steps)]
    steps: u64,
    #[command(flatten)]
    project: ProjectArguments,
}

pub fn run(arguments: &Arguments, output: &mut Output) -> Result<Exit, Exit> {
    let input = Input::new(&arguments.file);
    let modules = modules_for(std::slice::from_ref(&input), arguments.project.settings())?;
    let file = input.read_or_exit(&modules)?;
    let wrong_expression = |problem: String| Exit::Usage.because(format!("in the expression: {problem}"));
    let linked = modules.link_adapted(&file, |source| source.with_expression(&arguments.expression));
    let linked = linked.map_err(wrong_expression)?;
    let program = &linked.program;
    let mut errors = linked.diagnostics().into_iter().filter(|found| found.severity == Severity::Error);
    if let Some(error) = errors.find(|error| error.span.start as usize > file.text().len()) {
        return Err(wrong_expression(error.message));
    }
    if let Some(errors) = render_syntax_errors(&linked, &input.shown) {
        complain(&errors);
        return Err(Exit::Problems);
    }
    let expression = program.expression().ok_or_else(|| wrong_expression("it cannot be read".into()))?;

    let mut print = |text: &str| output.write(text);
    let mut interpreter = Interpreter::new(program, RunBudget { steps: arguments.steps, ..RunBudget::default() });
    interpreter.set_output(&mut print);
    let result = interpreter.run(expression);
    drop(interpreter);
    let value = result.map_err(|stop| Exit::Problems.because(explain(&stop, &linked)))?;
    if let Some(value) = value {
        output.write(&format!("{}\n", value.display(program.types())));
    }
    Ok(Exit::Success)
}

fn explain(stop: &Stop, linked: &Linked) -> String {
    let advice = if *stop == Stop::Exhausted(Limit::Steps) { " (see --steps)" } else { "" };
    let place = stop.site().and_then(|site| place(site, linked)).unwrap_or_default();
    format!("the expression {}{advice}{place}", stop.describe(linked.program.types()))
}

/// `None` within the expression itself.
fn place(site: Site, linked: &Linked) -> Option<String> {
    let file = linked.file_of(linked.program.function(site.function).module)?;
    let (line, column) = line_and_column(file, site.span.start);
    let is_in_file = Some(site.function.top_level()) != linked.program.expression();
    is_in_file.then(|| format!("\n  at {}:{line}:{column}", shown_path(file)))
}
