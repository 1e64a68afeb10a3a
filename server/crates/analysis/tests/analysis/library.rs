//! The analysis trusts what the library declares and what its models say, so both are held to runs.

use std::collections::HashSet;
use std::fmt::Write;

use fastrand::Rng;
use rascal_light_analysis::{Options, Session, Verdict, audit};
use rascal_light_model::core::{Body, Function};
use rascal_light_model::natives::NativeId;
use rascal_light_model::{Code, Diagnostic, Dialect, Program, Type, escape, library_module_names};

const DATA: &str = "data D = a() | b(int n, int k = 0) | c(D d);";
const CALLS_OF_EACH_SIGNATURE: usize = 12;

/// Writes arguments whose shapes are narrow and differ, so that a model which forgets one of them shows.
struct Arguments {
    random: Rng,
    /// What stands for `value` and type parameters in this call.
    anything: &'static [&'static str],
    takes_year: bool,
}

impl Arguments {
    const FAMILIES: [&[&str]; 4] = [
        &["0", "1", "2", "n"],
        &["a()", "b(n)", "b(1, k = 2)", "c(b(0, k = n))"],
        &["{}", "{1}", "{2}", "{1, n}"],
        &["1", "1.0", "\"a\"", "[a()]", "<1, 2>", "\"f\"(k = 1)"],
    ];

    fn one_of(&mut self, texts: &[&str]) -> Option<String> {
        self.random.choice(texts).map(|&text| text.to_owned())
    }

    fn several(&mut self, mut each: impl FnMut(&mut Self) -> Option<String>) -> Option<String> {
        let count = self.random.usize(0..4);
        Some((0..count).map(|_| each(self)).collect::<Option<Vec<_>>>()?.join(", "))
    }

    /// It may mention the `int n` and the `list[int] ns` of the caller.
    fn of(&mut self, ty: &Type) -> Option<String> {
        match ty.bound() {
            Type::Value => self.one_of(self.anything),
            Type::Bool => self.one_of(&["true", "false"]),
            Type::Int if self.takes_year && self.random.bool() => self.one_of(&["2020"]),
            Type::Int => self.one_of(&["-1", "0", "1", "2", "3", "97", "n"]),
            Type::Real => self.one_of(&["0.0", "-1.5", "2.50"]),
            Type::Rat => self.one_of(&["0r", "-7r2", "1r3"]),
            Type::Num => self.one_of(&["0", "-1", "2", "n", "-1.5", "0.0", "1r3"]),
            Type::Str => self.one_of(&[r#""""#, r#""k""#, r#""12""#, r#""é🍝  a ""#, r#""1://a""#, r#""<n>""#]),
            Type::Loc => self.one_of(&["|a:///|", "|a:///b|", "|a:///b|(1, 2)", "|a:///b|(2, 3, <1, 2>, <1, 5>)"]),
            Type::DateTime => {
                self.one_of(&["$2020-01-31$", "$T10:00:00.000+01:00$", "$2020-02-29T23:00:00.000-05:00$"])
            }
            Type::Node => self.one_of(&["a()", "b(n)", "b(1, k = 2)", "c(b(0, k = 1))", "\"f\"(1, k = 2)"]),
            Type::List(element) if element.is_vague() && self.random.u8(..5) == 0 => self.one_of(&["ns"]),
            Type::List(element) => Some(format!("[{}]", self.several(|this| this.of(element))?)),
            Type::Set(element) => Some(format!("{{{}}}", self.several(|this| this.of(element))?)),
            Type::Map(entry) => {
                let entry = |this: &mut Self| Some(format!("({}: {})", this.of(&entry[0].ty)?, this.of(&entry[1].ty)?));
                let entries = (0..self.random.usize(0..4)).map(|_| entry(self)).collect::<Option<Vec<_>>>()?;
                Some(entries.iter().fold("()".to_owned(), |map, entry| format!("{map} + {entry}")))
            }
            Type::Tuple(fields) => {
                let parts = fields.iter().map(|field| self.of(&field.ty)).collect::<Option<Vec<_>>>()?;
                Some(format!("<{}>", parts.join(", ")))
            }
            Type::Function(result, parameters) if **result == Type::Bool && parameters.len() == 2 => self
                .one_of(&["bool (value x, value y) { return x < y; }", "bool (value x, value y) { return x == y; }"]),
            _ => None,
        }
    }
}

/// A module with calls of the function. Where a list goes in and one comes out, it also makes claims on their
/// sizes, of which those that are proved must hold.
fn callers(module: &str, function: &Function, random: &mut Rng) -> String {
    let mut text = format!("import {module}; import List; {DATA}\n");
    for (signature, call) in
        function.signatures.iter().flat_map(|it| std::iter::repeat_n(it, CALLS_OF_EACH_SIGNATURE)).zip(0..)
    {
        let (anything, takes_year) = (Arguments::FAMILIES[call % 4], function.name.starts_with("createDate"));
        let mut arguments = Arguments { random: random.fork(), anything, takes_year };
        let Some(arguments) = signature.iter().map(|ty| arguments.of(ty)).collect::<Option<Vec<_>>>() else { continue };
        let invocation = format!("{module}::{}({})", escape(&function.name), arguments.join(", "));
        let result = &function.clauses[0].result;
        let claims = if invocation.contains("ns") && matches!(result, Type::List(_)) {
            ["<", "<=", "==", ">"]
                .map(|relation| format!("@ensures{{List::size(result) {relation} List::size(ns)}} "))
                .concat()
        } else {
            String::new()
        };
        match result {
            Type::Void => writeln!(text, "void call{call}(int n, list[int] ns) {{ {invocation}; }}"),
            Type::List(_) => writeln!(text, "{claims}list[value] call{call}(int n, list[int] ns) = {invocation};"),
            _ => writeln!(text, "value call{call}(int n, list[int] ns) = {invocation};"),
        }
        .unwrap();
    }
    text
}

fn as_root(module: &str) -> Program {
    let importer = Program::from_text(&format!("import {module};"), Dialect::Rascal);
    let source = importer.modules().find(|&id| importer.module_name(id) == module).unwrap();
    Program::new(importer.source(source).clone(), Vec::new(), &|_| false)
}

#[test]
fn every_function_keeps_to_its_declaration_and_its_model() {
    let (mut random, mut were_run, mut violations) = (Rng::with_seed(1), HashSet::new(), Vec::new());
    for module in library_module_names() {
        let library = as_root(module);
        for function in library.root_functions().iter().map(|&id| library.function(id)) {
            let ids = function.clauses.iter().map(|clause| match &clause.body {
                Body::Native(native) => native.id.ok_or(()).map(Some),
                Body::Expr(_) => Ok(None),
                Body::Foreign => Err(()),
            });
            let ids: Vec<_> = ids.flatten().collect();
            if function.private || ids.is_empty() {
                continue;
            }
            let text = callers(module, function, &mut random);
            let audit = audit(&Program::from_text(&text, Dialect::Rascal), 1, 4, 4);
            violations.extend(audit.violations.iter().map(|violation| {
                let caller = violation.split('(').next().unwrap_or_default();
                format!(
                    "{violation}\n  {}",
                    text.lines().find(|line| line.contains(&format!(" {caller}("))).unwrap_or(&text)
                )
            }));
            were_run.extend(ids.into_iter().flatten().filter(|_| audit.runs >= CALLS_OF_EACH_SIGNATURE));
        }
    }
    assert!(violations.is_empty(), "{}", violations.join("\n"));
    let never_run: Vec<_> = NativeId::ALL.iter().filter(|id| !were_run.contains(id)).collect();
    assert!(never_run.is_empty(), "{never_run:?}");
}

#[test]
fn no_module_of_the_library_has_a_fault() {
    for module in library_module_names() {
        assert_eq!(faults(&as_root(module)), [], "{module}");
    }
}

fn faults(program: &Program) -> Vec<Diagnostic> {
    program.diagnostics().into_iter().filter(|it| it.code != Code::NotAnalysed).collect()
}

#[test]
fn proofs_about_the_library_and_the_operators() {
    are_judged_as_named(include_str!("LibraryProofs.rsc"));
}

#[test]
fn proofs_about_parse_trees_and_the_world() {
    are_judged_as_named(include_str!("StandardProofs.rsc"));
}

#[test]
fn a_tree_of_the_users_own_may_be_a_parse_tree_too() {
    are_judged_as_named("data Tree = leaf(); @safe int provedLeaf(leaf()) = 1;");
    are_judged_as_named("import ParseTree; data Tree = leaf(); @safe int openLeaf(leaf()) = 1;");
}

/// Each function with a contract says in its name whether that can be proved.
#[track_caller]
fn are_judged_as_named(text: &str) {
    let program = Program::from_text(text, Dialect::Rascal);
    assert_eq!(faults(&program), []);
    let report = Session::default().check(&program, Options::default(), &|| false).unwrap();
    let misjudged = report.functions.iter().filter(|function| {
        let [property] = &function.properties[..] else {
            return ["proved", "open"].iter().any(|word| function.name.starts_with(word));
        };
        (property.verdict == Verdict::Verified) != function.name.starts_with("proved")
    });
    assert_eq!(misjudged.map(|function| function.name.as_str()).collect::<Vec<_>>(), [""; 0]);
}
