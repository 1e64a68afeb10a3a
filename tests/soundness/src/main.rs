//! Tests that the analysis is sound: generates programs, analyses and runs them, and compares.

mod differential;
mod generator;
mod inputs;
mod modules;
mod oracle;
mod reduce;
#[cfg(test)]
mod tests;
mod trials;

use std::collections::BTreeMap;
use std::error::Error;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::{Duration, Instant};
use std::{fs, io};

use clap::Parser;
use rascal_light_model::Dialect;
use rayon::prelude::*;

use differential::{Evaluator, Transcript, ask, judge, with_calls};
use generator::{dialect_of_seed, generate, generate_language};
use oracle::{Examination, examine};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[derive(Parser)]
#[command(about = "Holds the analysis to the concrete interpreter, and both to Rascal")]
struct Arguments {
    /// A seed gives a grammar, with functions on its trees
    #[arg(long, global = true)]
    grammars: bool,
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Examine the programs of a range of seeds, and print each flaw and the statistics
    Run {
        #[arg(long, default_value_t = 0)]
        from: u64,
        #[arg(long, default_value_t = 1000)]
        count: u64,
        /// 0 uses every core
        #[arg(long, default_value_t = 0)]
        threads: usize,
    },
    /// Run programs of the `rascal` dialect under Rascal, and print each difference and the statistics
    Compare {
        #[arg(long, default_value_t = 0)]
        from: u64,
        #[arg(long, default_value_t = 1000)]
        count: usize,
        /// Skip the programs of more bytes than this
        #[arg(long)]
        longest: Option<usize>,
        /// Write the programs and Rascal's answers to this file
        #[arg(long)]
        record: Option<PathBuf>,
        /// The command that evaluates Rascal: see docs/soundness.md
        #[arg(last = true, required = true)]
        rascal: Vec<String>,
    },
    /// Compare again with the answers that `compare --record` has kept, which needs no Rascal
    Replay { file: PathBuf },
    /// Print the program of a seed
    Show { seed: u64 },
    /// Examine a program, and print it shrunk to what its first flaw needs
    Reduce {
        /// The seed of the inputs, and of the program unless a file is given
        seed: u64,
        file: Option<PathBuf>,
        /// The command that evaluates Rascal, to shrink a flaw that `compare` shows
        #[arg(last = true)]
        rascal: Vec<String>,
    },
}

fn main() -> ExitCode {
    match perform(Arguments::parse()) {
        Ok(sound) => ExitCode::from(u8::from(!sound)),
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}

fn perform(Arguments { grammars, command }: Arguments) -> Result<bool, Box<dyn Error>> {
    let generate: Generate = if grammars { generate_language } else { generate };
    Ok(match command {
        Command::Run { from, count, threads } => {
            let seeds = from..from.saturating_add(count);
            rayon::ThreadPoolBuilder::new().num_threads(threads).build()?.install(|| run(generate, seeds))
        }
        Command::Compare { from, count, longest, record, rascal } => {
            let seeds = (from..u64::MAX).filter(|&seed| grammars || dialect_of_seed(seed) == Dialect::Rascal);
            let programs = seeds.map(|seed| (seed, format!("// seed {seed}\n{}", generate(seed))));
            let programs = programs.filter(|(_, text)| longest.is_none_or(|longest| text.len() <= longest));
            let questions = programs.map(|(seed, text)| with_calls(&text, seed)).filter(|it| !it.calls.is_empty());
            compare(questions.take(count), &mut Evaluator::start(&rascal)?, record.as_deref())?
        }
        Command::Replay { file } => {
            let mut tally = Tally::default();
            Transcript::parse_all(&read(&file)?).iter().for_each(|it| tally.add(it.title(), judge(it)));
            tally.finish()
        }
        Command::Show { seed } => {
            print!("{}", generate(seed));
            true
        }
        Command::Reduce { seed, file, rascal } => {
            let text = file.map_or_else(|| Ok(generate(seed)), |file| read(&file))?;
            if rascal.is_empty() {
                shrink(&text, |text| Ok(examine(text, seed)))?
            } else {
                shrink_difference(&text, seed, &mut Evaluator::start(&rascal)?)?
            }
        }
    })
}

fn read(file: &Path) -> Result<String, String> {
    fs::read_to_string(file).map_err(|error| format!("{}: {error}", file.display()))
}

/// Prints the first flaw of each program as it comes, and the counts in the end.
#[derive(Default)]
struct Tally {
    totals: BTreeMap<&'static str, u64>,
    flawed: u64,
}

impl Tally {
    fn add(&mut self, name: &str, Examination { flaws, counts }: Examination) {
        if let Some((flaw, detail)) = flaws.first() {
            println!("{name}: {flaw:?}: {}", detail.replace('\n', " "));
            self.flawed += 1;
        }
        counts.into_iter().for_each(|(what, count)| *self.totals.entry(what).or_default() += count);
    }

    fn finish(self) -> bool {
        self.totals.iter().for_each(|(what, count)| println!("{count:>12} {what}"));
        println!("{:>12} programs with a flaw", self.flawed);
        self.flawed == 0
    }
}

/// Seeds are examined a batch at a time, so that flaws show early, and in order.
const BATCH: usize = 200;
const SLOW: Duration = Duration::from_secs(2);

type Generate = fn(u64) -> String;

fn run(generate: Generate, seeds: Range<u64>) -> bool {
    let mut tally = Tally::default();
    for first in seeds.clone().step_by(BATCH) {
        let batch = (first..seeds.end.min(first.saturating_add(BATCH as u64))).into_par_iter();
        let examined: Vec<_> = batch.map(|seed| (seed, examine_seed(generate, seed))).collect();
        examined.into_iter().for_each(|(seed, examination)| tally.add(&format!("seed {seed}"), examination));
    }
    tally.finish()
}

/// Names a slow seed, since that often shows work which no budget counts.
fn examine_seed(generate: Generate, seed: u64) -> Examination {
    let start = Instant::now();
    let examination = examine(&generate(seed), seed);
    if start.elapsed() > SLOW {
        eprintln!("seed {seed} took {:.1?}", start.elapsed());
    }
    examination
}

fn compare(
    questions: impl Iterator<Item = Transcript>,
    evaluator: &mut Evaluator,
    record: Option<&Path>,
) -> Result<bool, Box<dyn Error>> {
    let (mut tally, mut transcripts) = (Tally::default(), Vec::new());
    for question in questions {
        let transcript = ask(evaluator, question)?;
        tally.add(transcript.title(), judge(&transcript));
        transcripts.push(transcript);
    }
    let sound = tally.finish();
    if let Some(file) = record {
        fs::write(file, Transcript::print_all(&transcripts)).map_err(|error| format!("{}: {error}", file.display()))?;
    }
    Ok(sound)
}

fn shrink(text: &str, mut examine: impl FnMut(&str) -> io::Result<Examination>) -> io::Result<bool> {
    let Some((wanted, mut detail)) = examine(text)?.flaws.into_iter().next() else {
        println!("No flaw shows.");
        return Ok(true);
    };
    let reduced = reduce::reduce(text, |candidate| {
        let kept = examine(candidate)?.flaws.into_iter().find(|(flaw, _)| *flaw == wanted);
        io::Result::Ok(kept.map(|(_, latest)| detail = latest).is_some())
    })?;
    print!("// {wanted:?}: {}\n{reduced}", detail.replace('\n', " "));
    Ok(false)
}

/// The calls are lines of the text, and so shrink with it.
fn shrink_difference(text: &str, seed: u64, evaluator: &mut Evaluator) -> io::Result<bool> {
    let mut given = Transcript { answers: Vec::new(), ..Transcript::parse(text) };
    if given.calls.is_empty() {
        given = with_calls(&given.program, seed);
    }
    shrink(&given.to_string(), |text| Ok(judge(&ask(evaluator, Transcript::parse(text))?)))
}
