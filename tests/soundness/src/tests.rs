//! The quick run, the earlier finds, and proof that the comparison can fail.

use std::fs;

use rascal_light_analysis::{FunctionReport, Options, Session, ShapeText, Verdict};
use rascal_light_model::{Code, Dialect, Program};
use rayon::prelude::*;

use crate::generator::generate;
use crate::oracle::{Flaw, compare, examine};
use crate::reduce::reduce;

#[test]
fn generated_modules_show_no_flaw() {
    let flaws = |seed| examine(&generate(seed), seed).flaws.into_iter().next().map(|flaw| (seed, flaw));
    assert_eq!((0..40).into_par_iter().filter_map(flaws).collect::<Vec<_>>(), []);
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
fn a_false_report_is_caught() {
    let text = "data T = tip() | red(T below) | blue(T below);
        @ensures{/red(_) !:= result}
        T f(T t, int n) {
          if (n >= 2) throw tip();
          return n == 1 ? t.below : top-down visit (t) { case red(x) => x };
        }";
    let program = Program::from_text(text, Dialect::Light);
    let honest = Session::default().check(&program, Options::default(), &|| false).unwrap();
    let flaw_after = |tamper: fn(&mut FunctionReport)| {
        let mut report = honest.clone();
        tamper(&mut report.functions[0]);
        (0..8).find_map(|seed| compare(&program, &report, seed).flaws.first().map(|(flaw, _)| *flaw))
    };
    fn shape(text: &str) -> std::sync::Arc<ShapeText> {
        ShapeText { text: text.to_owned(), ..ShapeText::default() }.into()
    }
    assert_eq!(flaw_after(|_| {}), None);
    assert_eq!(flaw_after(|f| f.returns = shape("T without red")), Some(Flaw::ResultOutsideShape));
    assert_eq!(flaw_after(|f| f.returns = shape("T without")), Some(Flaw::UnreadableShape));
    assert_eq!(flaw_after(|f| f.throws = None), Some(Flaw::ExceptionOutsideShape));
    assert_eq!(flaw_after(|f| f.errors.clear()), Some(Flaw::UnreportedError(Code::MissingField)));
    assert_eq!(flaw_after(|f| f.diagnostics.clear()), Some(Flaw::MissingDiagnostic(Code::MissingField)));
    assert_eq!(flaw_after(|f| f.properties[0].verdict = Verdict::Verified), Some(Flaw::VerifiedButBroken));
    let harmless =
        |f: &mut FunctionReport| f.properties[0].counterexample.as_mut().unwrap().call = "f(tip(), 0)".into();
    assert_eq!(flaw_after(harmless), Some(Flaw::CounterexampleDoesNotReplay));
}

#[test]
fn the_generator_uses_every_construct() {
    let text: String = (0..150).into_par_iter().map(generate).collect();
    let constructs = "dialect: light|dialect: rascal|bottom-up visit|top-down visit|bottom-up-break|top-down-break|\
        innermost|outermost|insert |fail;|fail l|break l|continue ;|throw |catch:|finally|solve (|while (|do {|append |\
        switch (|default D| when |private |&T |[*|{*|!:= |(!c|<- |any(|all(| has | is |?=|] ? |[1..2] =|<for (|rel[|\
        _k = | o |old(|@requires|@safe{|==>|Normal _ :=|without |assert |delete(|mapper(";
    assert_eq!(Vec::from_iter(constructs.split('|').filter(|construct| !text.contains(construct))), [""; 0]);
}

#[test]
fn reduction_keeps_only_what_matters() {
    let text =
        "module M\n\nint f() = 1;\n\nint g(int n) {\n  n += 1;\n  if (n > 0) {\n    return (f() + (n / 0));\n  }\n}\n";
    let keeps =
        |text: &str| text.contains("(n / 0)") && Program::from_text(text, Dialect::Light).diagnostics().is_empty();
    assert_eq!(reduce(text, keeps), "module M\nint g(int n) {\n  return (n / 0);\n}\n");
}
