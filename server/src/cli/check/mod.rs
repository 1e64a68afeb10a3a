//! `rascal-light check`

mod github;
mod json;
mod sarif;
mod text;
mod totals;

use std::mem::ManuallyDrop;
use std::sync::Arc;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use rascal_light_analysis::{Options, Session};
use rascal_light_ide::Checked;
use rascal_light_model::Diagnostic;
use rascal_light_project::{FailOn, File, Linked, Modules, Settings};

use self::totals::Totals;
use super::excerpt::render_failure;
use super::inputs::{self, Failure, Input};
use super::{BatchArguments, Exit, Output, ProjectArguments, modules_for};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    batch: BatchArguments,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// The least finding that makes the exit status 1 [default: unverified]
    #[arg(long, value_name = "FINDING", value_parser = fail_on_parser())]
    fail_on: Option<FailOn>,
    /// Warn of every run-time error that an input triggers, also where a function may be partial on purpose
    #[arg(long)]
    strict: bool,
    /// Also print hints: run-time errors that were neither shown nor ruled out. JSON always holds them
    #[arg(long)]
    hints: bool,
    /// For each contract that is not verified, list the places that the offending value passes
    #[arg(long)]
    explain: bool,
    #[command(flatten)]
    project: ProjectArguments,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Format {
    #[default]
    Text,
    Json,
    /// Annotations for GitHub Actions
    Github,
    /// SARIF 2.1.0, for code scanning
    Sarif,
}

fn fail_on_parser() -> impl TypedValueParser<Value = FailOn> {
    let meaning = |word: String| FailOn::NAMED.iter().find(|(name, _)| *name == word).map(|(_, least)| *least);
    PossibleValuesParser::new(FailOn::NAMED.map(|(name, _)| name))
        .try_map(move |word| meaning(word).ok_or("unknown finding"))
}

pub fn check(arguments: &Arguments, output: &mut Output) -> Result<Exit, Exit> {
    let inputs = inputs::expand(&arguments.batch.paths);
    let modules = modules_for(
        &inputs,
        Settings {
            fail_on: arguments.fail_on,
            strict: arguments.strict.then_some(true),
            ..arguments.project.settings()
        },
    )?;
    let as_data = || {
        let failed = |input: &Input, failure| json::File::failed(input, modules.dialect(&input.id), failure);
        let report = |input: &Input, checked: &Checked| json::File::new(input, checked, arguments.explain);
        check_all(&inputs, &modules, report, failed)
    };
    let totals = match arguments.format {
        Format::Text => {
            let palette = output.palette;
            let report = |input: &Input, checked: &Checked| text::report(input, checked, arguments, palette);
            let (files, totals) = check_all(&inputs, &modules, report, |_, failure| render_failure(&failure, palette));
            output.write(&files.concat());
            output.write(&totals.sentence(arguments.hints));
            totals
        }
        Format::Json => {
            let (files, totals) = as_data();
            output.write_json(&json::Report { version: 1, files });
            totals
        }
        Format::Github => {
            let (files, totals) = as_data();
            output.write(&json::located(&files, arguments.hints).map(github::annotation).collect::<String>());
            output.write(&totals.sentence(arguments.hints));
            totals
        }
        Format::Sarif => {
            let (files, totals) = as_data();
            output.write_json(&sarif::log(json::located(&files, arguments.hints).collect()));
            totals
        }
    };
    // Freeing every tree would only delay the exit.
    std::mem::forget(modules);
    Ok(Exit::unless(totals.fails))
}

pub fn analyse(linked: Linked, mut session: Session) -> Checked {
    let checked = Checked::new(linked, &mut session, Options::default(), &|| false);
    checked.expect("a check that is never cancelled has a result")
}

/// Each file is turned into its report at once, so that only reports pile up in memory.
fn check_all<T: Send>(
    inputs: &[Input],
    modules: &Modules,
    report: impl Fn(&Input, &Checked) -> T + Sync,
    report_failure: impl Fn(&Input, Failure) -> T,
) -> (Vec<T>, Totals) {
    // Freeing its arenas would only delay the exit.
    let shared = ManuallyDrop::new(Session::default());
    let results = inputs::process(inputs, modules, |input, file: &Arc<File>| {
        let mut checked = analyse(modules.link(file), shared.sibling());
        let settings = checked.linked.settings();
        let as_chosen =
            |found: Diagnostic| Some(Diagnostic { severity: settings.severity(found.code, found.severity)?, ..found });
        checked.diagnostics = checked.diagnostics.into_iter().filter_map(as_chosen).collect();
        (report(input, &checked), Totals::of(&checked))
    });
    let reports = inputs
        .iter()
        .zip(results)
        .map(|(input, result)| result.unwrap_or_else(|failure| (report_failure(input, failure), Totals::of_failure())));
    let (reports, totals): (Vec<T>, Vec<Totals>) = reports.unzip();
    (reports, totals.into_iter().fold(Totals::default(), Totals::plus))
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicBool, Ordering};

    use rascal_light_analysis::{Status, Verdict};
    use rascal_light_project::Settings;

    use super::*;
    use crate::files::RealDisk;

    const TEXT: &str = "module M\n@ensures{result == 1} int one() = 1;\n@ensures{result == 2} int two() = 2;\n";

    fn project() -> (tempfile::TempDir, Vec<Input>, Modules) {
        let folder = tempfile::tempdir().unwrap();
        for name in ["A.rsc", "B.rsc"] {
            std::fs::write(folder.path().join(name), TEXT).unwrap();
        }
        let inputs = inputs::expand(&[folder.path().to_owned()]);
        (folder, inputs, Modules::new(Box::new(RealDisk), Settings::default()))
    }

    #[test]
    fn a_panic_in_the_analysis_costs_one_function() {
        let (_folder, inputs, modules) = project();
        let linked = modules.link(&modules.file(&inputs[0].id).unwrap());
        // The analysis calls this from within a function.
        let has_panicked = AtomicBool::new(false);
        let panics_once = || if has_panicked.swap(true, Ordering::Relaxed) { false } else { panic!("a fault") };
        let checked = Checked::new(linked, &mut Session::default(), Options::default(), &panics_once).unwrap();

        let mut outcomes: Vec<_> =
            checked.report.functions.iter().map(|function| (function.status, function.properties[0].verdict)).collect();
        outcomes.sort_by_key(|(status, _)| *status == Status::Analysed);
        assert_eq!(outcomes, [(Status::Approximated, Verdict::Unverified), (Status::Analysed, Verdict::Verified)]);
        assert!(checked.diagnostics.iter().any(|note| note.message.contains("a fault of rascal-light")));
    }

    #[test]
    fn any_other_panic_costs_one_file() {
        let (_folder, inputs, modules) = project();
        let report = |input: &Input, _: &Checked| match input.shown.ends_with("A.rsc") {
            true => panic!("a fault"),
            false => "checked".to_owned(),
        };
        let (reports, totals) = check_all(&inputs, &modules, report, |_, failure| failure.message);
        assert!(reports[0].ends_with("internal error in rascal-light: a fault"), "{reports:?}");
        assert!(reports[1] == "checked" && totals.fails);
    }
}
