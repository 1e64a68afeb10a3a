//! `rascal-light shapes`

use std::path::PathBuf;

use rascal_light_model::{Diagnostic, Severity};
use rascal_light_project::{Linked, Modules};

use super::check::analyse;
use super::excerpt::render;
use super::inputs::Input;
use super::output::{Palette, complain};
use super::{Exit, Output, ProjectArguments, modules_for};

#[derive(clap::Args)]
pub struct Arguments {
    /// The module whose functions are shown
    file: PathBuf,
    /// Only the functions of this name
    function: Option<String>,
    /// Analyse FUNCTION as if it had this @requires too; may be repeated
    #[arg(long, value_name = "EXPR", requires = "function", allow_hyphen_values = true)]
    requires: Vec<String>,
    #[command(flatten)]
    project: ProjectArguments,
}

/// Verdicts and run-time errors are what it was asked to print, so only a mistake in the text makes it fail.
pub fn shapes(arguments: &Arguments, output: &mut Output) -> Result<Exit, Exit> {
    let input = Input::new(&arguments.file);
    let modules = modules_for(std::slice::from_ref(&input), arguments.project.settings())?;
    let file = input.read_or_exit(&modules)?;
    let wanted = arguments.function.as_deref().map(|name| name.trim_start_matches('\\'));
    let is_wanted = |name: &str| wanted.is_none_or(|wanted| wanted == name);

    let mut linked = modules.link(&file);
    let functions = linked.program.root_functions().iter();
    let names: Vec<_> = functions.map(|&id| linked.program.function(id).name.as_str()).collect();
    if let Some(wanted) = wanted.filter(|wanted| !names.contains(wanted)) {
        let known = if names.is_empty() { "none".into() } else { names.join(", ") };
        return Err(Exit::Usage.because(format!("{} has no function `{wanted}`; it has {known}", input.shown)));
    }
    let mut mistakes = errors(&linked);
    mistakes.retain(|mistake| mistake.function.as_deref().is_none_or(is_wanted));
    complain(&mistakes.iter().map(|found| render(found, &linked, &input.shown, Palette::PLAIN)).collect::<String>());
    if let Some(function) = wanted.filter(|_| !arguments.requires.is_empty()) {
        let refined = refined(&modules, &linked, function, &arguments.requires);
        linked = refined.map_err(|problem| Exit::Usage.because(format!("--requires: {problem}")))?;
    }

    let checked = analyse(linked, Default::default());
    let functions = checked.report.functions.iter().filter(|function| is_wanted(&function.name));
    output.write(&functions.map(|function| checked.summary(function)).collect::<Vec<_>>().join("\n"));
    Ok(Exit::unless(!mistakes.is_empty()))
}

fn errors(linked: &Linked) -> Vec<Diagnostic> {
    linked.diagnostics().into_iter().filter(|diagnostic| diagnostic.severity == Severity::Error).collect()
}

fn refined(modules: &Modules, plain: &Linked, function: &str, conditions: &[String]) -> Result<Linked, String> {
    let refined = modules.link_adapted(plain.root(), |source| {
        conditions.iter().try_fold(source.clone(), |source, condition| source.with_requires(function, condition))
    })?;
    let known = errors(plain);
    let new = errors(&refined).into_iter().find(|error| known.iter().all(|known| known.message != error.message));
    new.map_or(Ok(refined), |error| Err(error.message))
}
