//! Rascal's recorded answers, and proof that a wrong one is caught.

use std::fs;

use rayon::prelude::*;

use crate::differential::{Evaluator, Transcript, ask, judge, with_calls};
use crate::oracle::Flaw;

#[test]
fn recorded_answers_of_rascal_are_ours() {
    replay("answers.txt", 300);
}

#[test]
fn recorded_answers_on_grammars_are_ours() {
    replay("grammar-answers.txt", 12);
}

fn replay(file: &str, programs: usize) {
    let text = fs::read_to_string(format!("{}/{file}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let transcripts = Transcript::parse_all(&text);
    let examined: Vec<_> = transcripts.par_iter().map(|transcript| (transcript.title(), judge(transcript))).collect();
    let flaws = examined.iter().filter_map(|(title, found)| Some(format!("{title}: {:?}\n", found.flaws.first()?)));
    let flaws: String = flaws.collect();
    assert!(flaws.is_empty(), "{flaws}");
    // A rule that came to excuse too much would hide every difference.
    let total = |what| examined.iter().filter_map(|(_, found)| found.counts.get(what)).sum::<u64>();
    assert!(transcripts.len() >= programs && 10 * total("calls with the same answer") >= 9 * total("calls"));
}

fn flaws_of(code: &str, call: &str, answer: &str) -> Vec<Flaw> {
    let text = format!("module Main // dialect: rascal\nimport util::Math;\n{code}\n//> {call}\n//< {answer}\n");
    judge(&Transcript::parse(&text)).flaws.into_iter().map(|(flaw, _)| flaw).collect()
}

fn differs(ours: &str, theirs: &str) -> [Flaw; 1] {
    [Flaw::DiffersFromRascal(ours.into(), theirs.into())]
}

#[test]
fn another_answer_is_caught() {
    let code = "int last = 0; int f(int n) { last = n; return (1: 2)[n]; }";
    assert_eq!(flaws_of(code, "f(1)", "value <2,1>"), []);
    assert_eq!(flaws_of(code, "f(1)", "value <3,1>"), differs("value", "value"));
    assert_eq!(flaws_of(code, "f(1)", "value <2,0>"), differs("value", "value"));
    assert_eq!(flaws_of(code, "f(1)", "timeout"), differs("value", "endless"));
    assert_eq!(flaws_of(code, "f(1)", "what?"), differs("value", "unreadable"));
    assert_eq!(flaws_of(code, "f(0)", "thrown NoSuchKey(0)"), []);
    assert_eq!(flaws_of(code, "f(0)", "thrown NoSuchKey(1)"), differs("NoSuchKey", "NoSuchKey"));
}

#[test]
fn the_analysis_must_cover_what_is_left_open() {
    let first = "int f() = [x | x <- {1, 2, 3}][0];";
    assert_eq!(flaws_of(first, "f()", "value <2>"), []);
    assert_eq!(flaws_of(first, "f()", "value <4>"), [Flaw::ResultOutsideShape]);
    let draw = "@ensures{result >= 0} int f() = abs(arbInt());";
    assert_eq!(flaws_of(draw, "f()", "value <77>"), []);
    assert!(flaws_of(draw, "f()", "value <-1>").contains(&Flaw::ResultOutsideShape));
}

#[test]
fn values_are_read_as_rascal_prints_them() {
    let code = r#"data D = d(int n, str s = "");
        value f() = <[-1, 1.5, 1r2, true], {"a\n\<é"}, (d(1, s = "b"): "n"(2)), |a:///b|(1, 2, <3, 4>, <5, 6>), $2000-01-02$>;"#;
    let answer =
        r#"value <<[-1,1.5,1r2,true],{"a\a0a\<é"},(d(1,s="b"):"n"(2)),|a:///b|(1,2,<3,4>,<5,6>),$2000-01-02$>>"#;
    assert_eq!(flaws_of(code, "f()", answer), []);
}

#[test]
fn a_call_that_may_touch_files_is_not_made() {
    let text = "module Main\nimport IO;\nint f() = 1;\nint g(bool b) { if (b && !b) remove(|a:///b|); return 1; }\n";
    assert_eq!(with_calls(text, 0).calls, ["f()"]);
}

#[cfg(unix)]
#[test]
fn an_evaluator_is_asked_line_by_line() {
    let start = |script: &str| Evaluator::start(&["sh", "-c", script].map(str::to_owned)).unwrap();
    let transcript = with_calls("module Main\nint g = 2;\nint f() { g += 1; return 1; }\n", 0);
    let script = r##"read -r _ name folder; test -f "$folder/$name.rsc" && echo loaded; read -r line; echo "# remark"; echo "$line""##;
    assert_eq!(ask(&mut start(script), transcript.clone()).unwrap().answers, ["eval <f(), g>"]);
    assert_eq!(ask(&mut start("read -r _; echo error Any"), transcript.clone()).unwrap().answers, ["error Any"]);
    let error = ask(&mut start("read -r _; echo loaded"), transcript).unwrap_err();
    assert_eq!(error.to_string(), "the evaluator ended without an answer to `eval <f(), g>`");
}
