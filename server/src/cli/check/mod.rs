//! `rascal-light check`

mod json;
mod text;
mod totals;

use std::path::PathBuf;
use std::sync::Arc;

use rascal_light_analysis::{Options, Session};
use rascal_light_ide::{Checked, File, Linked, Modules};

use self::totals::Totals;
use super::excerpt::render_failure;
use super::inputs::{self, Failure, Input};
use super::{Exit, Format, Output, ProjectArguments};

#[derive(clap::Args)]
pub struct Arguments {
    /// Files, and folders to search for .rsc files
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Also print hints: run-time errors that were neither shown nor ruled out. JSON always holds them
    #[arg(long)]
    hints: bool,
    #[command(flatten)]
    project: ProjectArguments,
}

pub fn check(arguments: &Arguments, output: &mut Output) -> Result<Exit, Exit> {
    let (inputs, modules) = (inputs::expand(&arguments.paths), arguments.project.modules());
    let totals = match arguments.format {
        Format::Text => {
            let palette = output.palette;
            let report = |input: &Input, checked: &Checked| text::report(input, checked, arguments.hints, palette);
            let (files, totals) = check_all(&inputs, &modules, report, |_, failure| render_failure(&failure, palette));
            output.write(&files.concat());
            output.write(&totals.sentence(arguments.hints));
            totals
        }
        Format::Json => {
            let failed = |input: &Input, failure| json::File::failed(input, modules.dialect(&input.id), failure);
            let (files, totals) = check_all(&inputs, &modules, json::File::new, failed);
            output.write_json(&json::Report { version: 1, files });
            totals
        }
    };
    // Freeing every tree would only delay the exit.
    std::mem::forget(modules);
    Ok(Exit::unless(totals.has_problems()))
}

pub fn analyse(linked: Linked) -> Checked {
    let checked = Checked::new(linked, &mut Session::default(), Options::default(), &|| false);
    checked.expect("a check that is never cancelled has a result")
}

/// Each file is turned into its report at once, so that only reports pile up in memory.
fn check_all<T: Send>(
    inputs: &[Input],
    modules: &Modules,
    report: impl Fn(&Input, &Checked) -> T + Sync,
    report_failure: impl Fn(&Input, Failure) -> T,
) -> (Vec<T>, Totals) {
    let results = inputs::process(inputs, modules, |input, file: &Arc<File>| {
        let checked = analyse(modules.link(file));
        (report(input, &checked), Totals::of(&checked))
    });
    let reports = inputs
        .iter()
        .zip(results)
        .map(|(input, result)| result.unwrap_or_else(|failure| (report_failure(input, failure), Totals::of_failure())));
    let (reports, totals): (Vec<T>, Vec<Totals>) = reports.unzip();
    (reports, totals.into_iter().fold(Totals::default(), Totals::plus))
}
