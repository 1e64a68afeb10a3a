//! A report that is made false on purpose is caught.

use std::sync::Arc;

use rascal_light_analysis::{FunctionReport, Options, Session, ShapeText, Verdict};
use rascal_light_model::Code;

use crate::modules::link;
use crate::oracle::{Flaw, compare};

/// The first flaw, once the report on the first function is tampered with. The honest report has none.
fn flaw_after(text: &str, tamper: impl FnOnce(&mut FunctionReport)) -> Option<Flaw> {
    let program = link(text);
    let mut report = Session::default().check(&program, Options::default(), &|| false).unwrap();
    let flaw_of = |report: &_| (0..8).find_map(|seed| compare(&program, report, seed).flaws.into_iter().next());
    assert_eq!(flaw_of(&report), None);
    tamper(&mut report.functions[0]);
    flaw_of(&report).map(|(flaw, _)| flaw)
}

fn shape(text: &str) -> Arc<ShapeText> {
    ShapeText { text: text.to_owned(), ..ShapeText::default() }.into()
}

const TREES: &str = "data T = tip() | red(T below) | blue(T below);
    @ensures{/red(_) !:= result}
    T f(T t, int n) {
      if (n >= 2) throw tip();
      return n == 1 ? t.below : top-down visit (t) { case red(x) => x };
    }";

#[test]
fn a_false_shape_is_caught() {
    assert_eq!(flaw_after(TREES, |f| f.returns = shape("T without red")), Some(Flaw::ResultOutsideShape));
    assert_eq!(flaw_after(TREES, |f| f.returns = shape("T without")), Some(Flaw::Unreadable));
    assert_eq!(flaw_after(TREES, |f| f.throws = None), Some(Flaw::ExceptionOutsideShape));
}

#[test]
fn a_membership_test_without_an_answer_is_no_pass() {
    let text = "list[int] f() = [0 | _ <- [0..60]];";
    let endless = shape("value without [*_, *_, *_, *_, *_, *_, 1]");
    assert_eq!(flaw_after(text, |f| f.returns = endless), Some(Flaw::UndecidedShape));
}

#[test]
fn a_false_verdict_is_caught() {
    assert_eq!(flaw_after(TREES, |f| f.properties[0].verdict = Verdict::Verified), Some(Flaw::VerifiedButBroken));
    let harmless =
        |f: &mut FunctionReport| f.properties[0].counterexample.as_mut().unwrap().call = "f(tip(), 0)".into();
    assert_eq!(flaw_after(TREES, harmless), Some(Flaw::CounterexampleDoesNotReplay));
}

#[test]
fn an_unknown_operation_excuses_no_other_place() {
    let text = "value f(node n, map[int, int] m) = <m[0], n.size>;";
    let forget_error = |f: &mut FunctionReport| {
        assert!(f.may_fail_otherwise);
        f.errors.clear();
    };
    assert_eq!(flaw_after(text, forget_error), Some(Flaw::UnreportedError(Code::MissingKey)));
    assert_eq!(flaw_after(text, |f| f.diagnostics.clear()), Some(Flaw::MissingDiagnostic(Code::MissingKey)));
}

#[test]
fn a_missing_case_excuses_no_other_function() {
    let text = "int f(0) = 1; int g(1) = 2;";
    assert_eq!(flaw_after(text, |f| f.diagnostics.clear()), Some(Flaw::MissingDiagnostic(Code::MissingCase)));
}
