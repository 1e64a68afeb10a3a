//! Tests that the analysis is sound: generates modules, analyses and runs them, and compares.

mod generator;
mod inputs;
mod oracle;
mod reduce;
#[cfg(test)]
mod tests;
mod trials;

use std::collections::BTreeMap;
use std::error::Error;
use std::fs;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use clap::Parser;
use rayon::prelude::*;

use generator::generate;
use oracle::{Examination, examine};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[derive(Parser)]
#[command(about = "Holds the analysis to the concrete interpreter")]
enum Command {
    /// Examine the modules of a range of seeds, and print each flaw and the statistics
    Run {
        #[arg(long, default_value_t = 0)]
        from: u64,
        #[arg(long, default_value_t = 1000)]
        count: u64,
        /// 0 uses every core
        #[arg(long, default_value_t = 0)]
        threads: usize,
    },
    /// Print the module of a seed
    Show { seed: u64 },
    /// Examine a module, and print it shrunk to what its first flaw needs
    Reduce {
        /// The seed of the inputs, and of the module unless a file is given
        seed: u64,
        file: Option<PathBuf>,
    },
}

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let sound = match Command::parse() {
        Command::Run { from, count, threads } => {
            let seeds = from..from.saturating_add(count);
            rayon::ThreadPoolBuilder::new().num_threads(threads).build()?.install(|| run(seeds))
        }
        Command::Show { seed } => {
            print!("{}", generate(seed));
            true
        }
        Command::Reduce { seed, file } => shrink(&file.map_or_else(|| Ok(generate(seed)), fs::read_to_string)?, seed),
    };
    Ok(if sound { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// Seeds are examined a batch at a time, so that flaws show early, and in order.
const BATCH: usize = 200;
const SLOW: Duration = Duration::from_secs(2);

fn run(seeds: std::ops::Range<u64>) -> bool {
    let (mut totals, mut flawed) = (BTreeMap::new(), 0);
    for first in seeds.clone().step_by(BATCH) {
        let batch = (first..seeds.end.min(first.saturating_add(BATCH as u64))).into_par_iter();
        let examined: Vec<_> = batch.map(|seed| (seed, examine_seed(seed))).collect();
        for (seed, Examination { flaws, counts }) in examined {
            if let Some((flaw, detail)) = flaws.first() {
                println!("seed {seed}: {flaw:?}: {detail}");
                flawed += 1;
            }
            for (what, count) in counts {
                *totals.entry(what).or_insert(0) += count;
            }
        }
    }
    for (what, count) in totals {
        println!("{count:>12} {what}");
    }
    println!("{flawed:>12} programs with a flaw");
    flawed == 0
}

/// Names a slow seed, since that often shows work which no budget counts.
fn examine_seed(seed: u64) -> Examination {
    let start = Instant::now();
    let examination = examine(&generate(seed), seed);
    if start.elapsed() > SLOW {
        eprintln!("seed {seed} took {:.1?}", start.elapsed());
    }
    examination
}

fn shrink(text: &str, seed: u64) -> bool {
    let Some(&(wanted, _)) = examine(text, seed).flaws.first() else {
        println!("No flaw shows.");
        return true;
    };
    let flaw_in = |text: &str| examine(text, seed).flaws.into_iter().find(|(flaw, _)| *flaw == wanted);
    let reduced = reduce::reduce(text, |candidate| flaw_in(candidate).is_some());
    let detail = flaw_in(&reduced).map(|(_, detail)| detail.replace('\n', " ")).unwrap_or_default();
    print!("// {wanted:?}: {detail}\n{reduced}");
    false
}
