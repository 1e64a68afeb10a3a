use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

use rascal_light_analysis::{Options, Session};
use rascal_light_model::{Dialect, Program, Source};
use rascal_light_syntax::parse;

use crate::{TREE, program};

const OPTIONS: Options = Options { points: true, strict: false };
const FUNCTIONS: [&str; 4] = [
    "T inner(T t) = visit (t) { case red(x) => x };",
    "@ensures{/red(_) !:= result} T outer(T t) = inner(t);",
    "private int hidden(T t) = t.n;",
    "int apart(int n) = hidden(num_(n)) / n;",
];

/// How many functions the edit has analysed again. The results must be those of a fresh start.
fn redone_after(edit: impl Fn(String) -> String) -> usize {
    let text = format!("{TREE}{}", FUNCTIONS.join("\n"));
    let mut session = Session::default();
    session.check(&program(&text), OPTIONS, &|| false).unwrap();
    let edited = program(&edit(text));
    assert_eq!(session.check(&edited, OPTIONS, &|| false), Session::default().check(&edited, OPTIONS, &|| false));
    session.analysed()
}

#[test]
fn moving_text_redoes_nothing() {
    assert_eq!(redone_after(|text| format!("// moved\n{}", text.replace('\n', "\n\n\n"))), 0);
}

#[test]
fn an_edit_redoes_the_function_and_its_callers() {
    assert_eq!(redone_after(|text| text.replace("inner(t);", "inner(inner(t));")), 1);
    assert_eq!(redone_after(|text| text.replace("=> x", "=> red(x)")), 2);
}

#[test]
fn a_private_function_is_redone_with_its_callers() {
    assert_eq!(redone_after(|text| text.replace("hidden(num_(n))", "hidden(tip())")), 2);
}

#[test]
fn a_new_constructor_redoes_everything() {
    assert_eq!(redone_after(|text| text.replace("tip() |", "tip() | green() |")), FUNCTIONS.len());
}

#[test]
fn a_cancelled_check_leaves_nothing_behind() {
    let program = program(&format!("{TREE}{}", FUNCTIONS.join("\n")));
    let mut session = Session::default();
    assert_eq!(session.check(&program, OPTIONS, &|| true), None);
    assert_eq!(session.check(&program, OPTIONS, &|| false), Session::default().check(&program, OPTIONS, &|| false));
}

#[test]
fn modules_with_the_same_declarations_share_their_summaries() {
    let source = |name: &str, text: &str| Source::new(name.into(), Arc::new(parse(text)), Dialect::Light);
    let loops: String = (0..4).map(|n| format!("int c{n} = 0; while (c{n} < n) {{ c{n} += 1; ")).collect();
    let base = source("Base", &format!("{TREE} int heavy(int n) {{ {loops} }}}}}}}} return 1; }}"));
    let other = source("Other", "data U = u();");
    // A check asks whether it was cancelled once in so many steps.
    let work = |session: &Session, name, imports: &str| {
        let root = source(name, &format!("{imports} int f(int n) = heavy(n);"));
        let (program, polls) = (Program::new(root, vec![base.clone(), other.clone()], &|_| false), AtomicU32::new(0));
        let report = session.sibling().check(&program, OPTIONS, &|| polls.fetch_add(1, Ordering::Relaxed) == u32::MAX);
        assert_eq!(report, Session::default().check(&program, OPTIONS, &|| false));
        polls.into_inner()
    };
    let session = Session::default();
    let first = work(&session, "A", "import Base; import Other;");
    assert!(work(&session, "B", "import Other; import Base;") < first);
    assert_eq!(work(&session, "C", "import Base;"), first);
}
