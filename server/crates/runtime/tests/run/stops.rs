//! Why a run stops, and where that is placed.

use rascal_light_runtime::{Cause, Interpreter, RunBudget, Stop};

use crate::{function, program, run_main, shown};

const DECLARATIONS: &str = "import IO; import List; import Map; data T = a(int n) | b(); int half(0) = 0;";

/// The code of the run-time error, the text where it arose, and whether `catch` can see it.
fn fault(body: &str) -> (&'static str, String, bool) {
    let text = format!("{DECLARATIONS} value main() {{ value v = \"s\"; {body} }}");
    let stop = run_main(&program(&text), RunBudget::default()).expect_err(body);
    let (code, site) = stop.fault().unwrap_or_else(|| panic!("{body}: {stop:?}"));
    (code.as_str(), site.span.of(&text).to_owned(), matches!(stop, Stop::Exception(_)))
}

#[test]
fn run_time_errors_have_a_code_and_a_place() {
    for (body, code, place, catchable) in [
        ("return (1: 2)[3];", "missing-key", "(1: 2)[3]", true),
        ("return [1][1];", "index-out-of-bounds", "[1][1]", true),
        ("return b().n;", "missing-field", "b().n", true),
        ("return 1 + 1 / 0;", "division-by-zero", "1 / 0", true),
        ("return half(1);", "missing-case", "half(1)", true),
        ("return head([]);", "index-out-of-bounds", "head([])", true),
        ("return mapper([1], int (int n) { return n / 0; });", "division-by-zero", "n / 0", true),
        ("return mapper([1], half);", "missing-case", "mapper([1], half)", true),
        ("int n; return n;", "unassigned-variable", "n", false),
        ("return a(v);", "type-mismatch", "a(v)", false),
        ("return half(v);", "type-mismatch", "half(v)", false),
        ("return visit (a(1)) { case 1: insert v; };", "type-mismatch", "insert v", false),
        ("", "missing-case", "main", false),
    ] {
        assert_eq!(fault(body), (code, place.to_owned(), catchable));
    }
}

#[test]
fn an_error_skips_catch_and_finally() {
    assert_eq!(fault("try return a(v); catch: return 1; finally return 2;").0, "type-mismatch");
}

#[test]
fn a_throw_is_no_run_time_error() {
    let program = program("import Exception; void main() { throw NoSuchKey(1); }");
    let Err(Stop::Exception(exception)) = run_main(&program, RunBudget::default()) else { panic!("it throws") };
    assert_eq!((exception.code(), exception.cause), (None, Cause::Thrown));
}

#[test]
fn the_trace_tells_what_was_caught() {
    let text = "int inner() = [0][1];
        void main() {
          try (1: 2)[3]; catch: ;
          try inner(); catch: ;
          try { int n = 1; assert n == 2; } catch: ;
        }";
    let program = program(text);
    let mut interpreter = Interpreter::new(&program, RunBudget::default());
    assert_eq!(interpreter.run(function(&program, "main").id), Ok(None));
    let trace = interpreter.trace();
    assert_eq!(Vec::from_iter(trace.escaped.iter().map(|exception| exception.site.span.of(text))), ["[0][1]"]);
    assert_eq!(Vec::from_iter(trace.failed_assertions.iter().map(|site| site.span.of(text))), ["assert n == 2;"]);
}

#[test]
fn a_run_prints_through_its_caller_and_touches_no_file() {
    let program = program("import IO; str main() { println([\"a\"]); return readFile(|file:///a|); }");
    let mut printed = String::new();
    let mut output = |text: &str| printed.push_str(text);
    let mut interpreter = Interpreter::new(&program, RunBudget::default());
    interpreter.set_output(&mut output);
    let outcome = shown(&program, interpreter.run(function(&program, "main").id));
    assert_eq!(outcome, "reaches what cannot be run: the library function IO::readFile");
    drop(interpreter);
    assert_eq!(printed, "[\"a\"]\n");
}

#[test]
fn a_failing_initialiser_is_not_the_readers_outcome() {
    let program = program("int g = 1 / 0; int main() { try return g; catch: return 0; }");
    let outcome = shown(&program, run_main(&program, RunBudget::default()));
    assert!(outcome.contains("the initialiser of `g`, which throws ArithmeticException"), "{outcome}");
}
