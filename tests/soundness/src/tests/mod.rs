//! The quick run, the earlier finds, and proof that each comparison can fail.

mod differential;
mod generator;
mod oracle;

use std::convert::Infallible;
use std::fs;

use rayon::prelude::*;

use crate::generator::{generate, generate_language};
use crate::modules::link;
use crate::oracle::examine;
use crate::reduce::reduce;

#[test]
fn generated_programs_show_no_flaw() {
    let flaws = |seed| examine(&generate(seed), seed).flaws.into_iter().next().map(|flaw| (seed, flaw));
    assert_eq!((0..60).into_par_iter().filter_map(flaws).collect::<Vec<_>>(), []);
}

#[test]
fn generated_grammars_show_no_flaw() {
    let examined: Vec<_> = (0..8).into_par_iter().map(|seed| examine(&generate_language(seed), seed)).collect();
    assert_eq!(Vec::from_iter(examined.iter().flat_map(|found| &found.flaws)), Vec::<&(_, _)>::new());
    for what in ["properties verified", "counterexamples replayed", "runs in the audit"] {
        assert!(examined.iter().filter_map(|found| found.counts.get(what)).sum::<u64>() >= 20, "{what}");
    }
}

#[test]
fn earlier_finds_stay_mended() {
    let finds = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/finds")).unwrap();
    let mut paths: Vec<_> = finds.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    assert!(!paths.is_empty());
    let flaws = paths.par_iter().filter_map(|path| {
        let text = fs::read_to_string(path).unwrap();
        (0..4).find_map(|seed| examine(&text, seed).flaws.pop()).map(|flaw| format!("{}: {flaw:?}\n", path.display()))
    });
    let flaws: String = flaws.collect();
    assert!(flaws.is_empty(), "{flaws}");
}

#[test]
fn reduction_keeps_only_what_matters() {
    let text =
        "module M\n\nint f() = 1;\n\nint g(int n) {\n  n += 1;\n  if (n > 0) {\n    return (f() + (n / 0));\n  }\n}\n";
    let keeps = |text: &str| Ok::<_, Infallible>(text.contains("(n / 0)") && link(text).diagnostics().is_empty());
    assert_eq!(reduce(text, keeps).unwrap(), "module M\nint g(int n) {\n  return (n / 0);\n}\n");
}
