//! Imports, extensions and what they make visible.

use rascal_light_model::{Dialect, Program, Type};
use rascal_light_runtime::{Interpreter, RunBudget};

use crate::{findings, function, light, project, rascal, run, source};

#[test]
fn an_import_is_not_transitive_and_an_extension_is() {
    let base = "module Base int one() = 1; private int two() = 2; int hidden = 3; public int shown = 4;";
    let root = "module M import Middle; value main() = [one(), two(), hidden, shown];";
    assert_eq!(findings(&project(&[root, "module Middle import Base;", base])).len(), 4);
    assert_eq!(
        findings(&project(&[root, "module Middle extend Base;", base])),
        ["unknown-name two", "unknown-name hidden"]
    );
    assert_eq!(run(&project(&[&root.replace("import", "extend"), "module Middle extend Base;", base])), "[1,2,3,4]");
}

#[test]
fn modules_may_import_and_extend_each_other() {
    let even = "module Even extend Odd; bool even(int n) = n == 0 || odd(n - 1); value main() = even(4);";
    let odd = "module Odd import Even; extend Even; bool odd(int n) = n != 0 && even(n - 1);";
    assert_eq!(run(&project(&[even, odd])), "true");
}

#[test]
fn an_extended_module_calls_the_clauses_of_its_extender() {
    let base = "module Base data E = neg(E e); int depth(neg(e)) = 1 + depth(e);";
    let root = "module M extend Base; data E = lit(); int depth(lit()) = 0; value main() = depth(neg(neg(lit())));";
    let program = project(&[root, base]);
    assert_eq!(run(&program), "2");
    assert_eq!(program.escaping_root_functions(), [function(&program, "depth").id]);
    assert_eq!(program.overloads_of(function(&program, "depth").id).functions.len(), 2);
}

#[test]
fn qualified_names_pick_a_module_or_a_type() {
    let root = "module M import a::One; import Two; import IO; data S = print(int n);
        value main() = <a::One::f(), Two::f(), One::g, S::print(1)>;";
    let program = project(&[root, "module a::One int f() = 1; public int g = 5;", "module Two int f() = 2;"]);
    assert_eq!(run(&program), "<1,2,5,print(1)>");
}

#[test]
fn a_function_named_like_a_constructor_comes_first() {
    assert_eq!(
        run(&rascal("data B = t() | not(B b); B not(not(b)) = b; value main() = [not(t()), not(not(t()))];")),
        "[not(t()),t()]"
    );
}

#[test]
fn common_keyword_fields_reach_all_constructors() {
    let root = "module M extend Base; data E(int weight = 1) = lit(int n, int twice = 2 * n); value main() = [nil().weight, lit(4).twice];";
    assert_eq!(run(&project(&[root, "module Base data E = nil();"])), "[1,8]");
}

#[test]
fn types_whose_values_are_not_known_are_opaque() {
    let text = "data Empty;\nsyntax T = \"t\";\nint f(Empty e, Tree t, Broken b, Absent a) = 1;\ndata Broken = a() | ;";
    let program = rascal(text);
    assert!(function(&program, "f").signatures[0].iter().all(|ty| matches!(ty, Type::Opaque(_))));
}

#[test]
fn a_users_type_stays_apart_from_its_namesake_in_the_prelude() {
    let program = light("data LocationType = mine(); void f(LocationType t) { println(t); }");
    let [Type::Data(id, _)] = &function(&program, "f").signatures[0][..] else { panic!("expected a data type") };
    assert_eq!(program.types().data(*id).constructors.len(), 1);
}

#[test]
fn the_prelude_is_linked_as_far_as_it_is_used() {
    let modules = |text| {
        let program = light(text);
        program.modules().map(|module| program.module_name(module).to_string()).collect::<Vec<_>>()
    };
    assert_eq!(modules("int f(int size) { head = size; return head; }"), ["Main", "Exception"]);
    assert_eq!(modules("value f() = <toUpperCase, abs(1)>;"), ["Main", "Exception", "String", "util::Math"]);
}

fn assigned(program: &Program) -> Vec<String> {
    program.assigned_globals().iter().map(|&id| program.global(id).name.to_string()).collect()
}

#[test]
fn a_global_is_assigned_if_any_module_assigns_it() {
    let state = "module State public int a = 0; public int b = 0; public int c = 0; public int d = 0;
        void f(int b) { a = 1; b = 1; { int c = 0; c = 1; } }";
    assert_eq!(assigned(&project(&[state])), ["a"]);
    let user = source("module User import State; int own = 0; void g() { d = 1; own = 1; }", Dialect::Rascal);
    assert_eq!(user.assigned_names(), ["d"]);
    let program = Program::new(source(state, Dialect::Rascal), Vec::new(), &|name| name == "d");
    assert_eq!(assigned(&program), ["a", "d"]);
}

#[test]
fn a_global_is_assigned_also_under_a_name_of_the_library() {
    let root = "module M import Message; import IO; void f() { count = 1; DEFAULT_CHARSET = \"\"; }";
    assert_eq!(assigned(&project(&[root, "module Message public int count = 0;"])), ["DEFAULT_CHARSET", "count"]);
}

#[test]
fn a_module_assigns_only_the_globals_that_it_sees() {
    let helper = "module Helper import List; void f() { limit = 1; }";
    assert_eq!(assigned(&project(&["module M import Helper; public int limit = 0;", helper])), [""; 0]);
}

#[test]
fn a_qualified_parameter_is_no_variable() {
    assert_eq!(assigned(&rascal("module M int g = 0; void f(M::g) { g = 1; }")), ["g"]);
    let text = "module M int g = 0; int f(int _) = 1; int main() { int f(M::g) = 2; return f(5); }";
    assert_eq!(run(&rascal(text)), "1");
}

#[test]
fn an_expression_runs_in_the_root() {
    let root = source("module M private int f() = 2; void nothing() {} // comment", Dialect::Rascal);
    let value = |expression| {
        let program = Program::new(root.with_expression(expression).unwrap(), Vec::new(), &|_| false);
        assert_eq!(program.root_functions().len(), 2);
        let value = Interpreter::new(&program, RunBudget::default()).run(program.expression().unwrap()).unwrap();
        value.map(|value| value.display(program.types()).to_string())
    };
    assert_eq!([value("f() + 1"), value("nothing()")], [Some("3".to_owned()), None]);
    assert!(root.with_expression("1 /").is_err());
}
