//! What is verified in spite of a syntax error or a missing module must hold once the program is whole again.

use std::sync::Arc;

use rascal_light_model::{Program, Source};
use rascal_light_syntax::parse;

use super::claims::verified_but_broken;
use super::{Examination, Flaw, analyse};
use crate::modules::{linked, own_sources};
use crate::trials::Trial;

/// A comment that the damaged program has a syntax error in place of. The two are of one length, so no span moves.
pub const GAP: &str = "/*gap*/";
const SYNTAX_ERROR: &str = "   +   ";
/// A comment in a module that the damaged program lacks.
pub const OPTIONAL: &str = "// optional";

/// The trials are runs of the whole program.
pub fn check(program: &Program, trials: &[Trial], found: &mut Examination) {
    if !own_sources(program).any(|source| [GAP, OPTIONAL].iter().any(|mark| source.parsed.text.contains(mark))) {
        return;
    }
    let damage = |source: &Source| {
        let text = source.parsed.text.replace(GAP, SYNTAX_ERROR);
        Source::new(source.name.clone(), Arc::new(parse(&text)), source.dialect)
    };
    let others = own_sources(program).skip(1).filter(|source| !source.parsed.text.contains(OPTIONAL));
    let damaged = linked(damage(program.source(program.root())), others.map(damage).collect());
    let report = analyse(&damaged);
    found.count("programs checked again with a syntax error or a missing module", 1);
    for trial in trials {
        for property in verified_but_broken(&report, trial) {
            let claim = property.span.of(program.text(program.root()));
            let detail = format!("{}, but {claim} is verified in the damaged program", trial.describe(program));
            found.flaws.push((Flaw::VerifiedThoughDamaged, detail));
        }
    }
}
