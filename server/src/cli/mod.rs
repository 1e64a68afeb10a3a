//! The command line.

mod check;
mod excerpt;
mod format;
mod inputs;
mod output;
mod run;
mod shapes;
mod test;

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, Parser, Subcommand, ValueEnum};
use rascal_light_model::Dialect;
use rascal_light_project::{Modules, Settings};

use self::inputs::Input;
use self::output::Output;
use crate::files::RealDisk;

/// Infers the shapes of Rascal values, finds possible errors and verifies contracts.
#[derive(Parser)]
#[command(
    version,
    after_help = "Exit status: 0 when all is well; 1 for an error, a refuted or unverified contract, \
or a failed test; 2 for wrong usage or wrong settings."
)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Check files and folders: print diagnostics and verdicts
    Check(check::Arguments),
    /// Print inferred shapes, throws and possible errors
    Shapes(shapes::Arguments),
    /// Evaluate an expression in a module
    Run(run::Arguments),
    /// Run the `test bool` functions; those with parameters get generated inputs
    Test(test::Arguments),
    /// Format files in place; only white space changes
    Format(format::Arguments),
    /// Serve an editor on standard input and output
    #[cfg(feature = "lsp")]
    Lsp {
        /// Accepted because editors pass it; there is no other transport
        #[arg(long)]
        stdio: bool,
    },
}

/// Which files a command goes through.
#[derive(Args)]
struct BatchArguments {
    /// Files, and folders to search for .rsc files
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
}

/// How modules are found and read.
#[derive(Args)]
struct ProjectArguments {
    /// [default: rascal under META-INF/RASCAL.MF or a pom.xml that depends on Rascal, else light]
    #[arg(long, help_heading = "Project")]
    dialect: Option<DialectArgument>,
    /// Also look for imported modules in this folder; may be repeated
    #[arg(long, value_name = "FOLDER", value_parser = inputs::existing_folder, help_heading = "Project")]
    source_root: Vec<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum DialectArgument {
    Light,
    Rascal,
}

#[derive(Clone, Copy)]
enum Exit {
    Success = 0,
    Problems = 1,
    Usage = 2,
}

impl Exit {
    fn unless(has_problems: bool) -> Self {
        if has_problems { Self::Problems } else { Self::Success }
    }

    /// Says why on standard error.
    fn because(self, message: impl std::fmt::Display) -> Self {
        output::complain(&format!("error: {message}\n"));
        self
    }
}

impl ProjectArguments {
    fn settings(&self) -> Settings {
        let dialect = self.dialect.map(|dialect| match dialect {
            DialectArgument::Light => Dialect::Light,
            DialectArgument::Rascal => Dialect::Rascal,
        });
        Settings { dialect, source_roots: self.source_root.clone(), ..Settings::default() }
    }
}

/// A damaged pom or jar is worth a warning. Wrong settings end the command, since they could make it pass by mistake.
fn modules_for(inputs: &[Input], settings: Settings) -> Result<Modules, Exit> {
    let modules = Modules::new(Box::new(RealDisk), settings);
    let (mut of_settings, mut of_builds) = (BTreeSet::new(), BTreeSet::new());
    for problems in inputs.iter().map(|input| modules.setup_problems(&input.id)) {
        of_settings.extend(problems.settings);
        of_builds.extend(problems.build);
    }
    of_builds.iter().for_each(|problem| output::complain(&format!("warning: {problem}\n")));
    if of_settings.is_empty() {
        Ok(modules)
    } else {
        Err(Exit::Usage.because(Vec::from_iter(of_settings).join("\nerror: ")))
    }
}

pub fn main() -> ExitCode {
    let exit = match Arguments::parse().command {
        Command::Check(arguments) => execute(|output| check::check(&arguments, output)),
        Command::Shapes(arguments) => execute(|output| shapes::shapes(&arguments, output)),
        Command::Run(arguments) => execute(|output| run::run(&arguments, output)),
        Command::Test(arguments) => execute(|output| test::test(&arguments, output)),
        Command::Format(arguments) => execute(|output| format::format(&arguments, output)),
        #[cfg(feature = "lsp")]
        Command::Lsp { stdio: _ } => return crate::lsp::serve(),
    };
    ExitCode::from(exit as u8)
}

/// Runs a command on the thread pool. An `Err` is a way out that has been explained.
fn execute(command: impl FnOnce(&mut Output) -> Result<Exit, Exit> + Send) -> Exit {
    let pool = match crate::thread_pool().build() {
        Ok(pool) => pool,
        Err(error) => return Exit::Problems.because(format!("cannot start threads: {error}")),
    };
    let mut output = Output::new();
    let (Ok(exit) | Err(exit)) = pool.install(|| command(&mut output));
    output.finish().map_or_else(|error| Exit::Problems.because(format!("cannot write the output: {error}")), |()| exit)
}
