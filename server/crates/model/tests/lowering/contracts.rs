//! Contracts and shapes.

use rascal_light_model::core::{Contract, ContractKind, Expr, ExprKind, Goal};
use rascal_light_model::{Dialect, Program};

use crate::{findings, function, project, rascal, source};

const DATA: &str = "data E = lit(int n) | neg(E e); int calls = 0; void count() { calls += 1; }";

fn contracts(text: &str) -> Vec<Contract> {
    let program = rascal(&format!("{DATA} {text}"));
    assert_eq!(findings(&program), [""; 0]);
    function(&program, "f").contracts.clone()
}

fn is_unknown(contract: &Contract) -> bool {
    matches!(contract.condition, Goal::Test(Expr { kind: ExprKind::Unknown { .. }, .. }))
}

#[test]
fn a_parameter_takes_its_name_from_any_clause() {
    let contract = &contracts("@ensures{result == whole} E f(lit(n)) = lit(n); default E f(E whole) = whole;")[0];
    assert_eq!(contract.locals[contract.parameters[0].0 as usize].name, "whole");
    assert!(matches!(contract.condition, Goal::Test(_)));
}

#[test]
fn a_variable_inside_a_parameter_guards_the_condition() {
    let contract = &contracts("@ensures{result == n} int f(lit(n)) = n; int f(neg(_)) = 0;")[0];
    assert!(matches!(contract.premise, Some(Goal::Match(..))));
    assert!(matches!(&contract.condition, Goal::Not(_)));
}

#[test]
fn a_premise_speaks_of_inputs_only() {
    let text = "@ensures{n > 0 ==> result > 0} @ensures{old(calls) > 0 ==> result > 0}
        @ensures{result > 0 ==> n > 0} @ensures{calls > 0 ==> n > 0} @ensures{g() ==> n > 0}
        int f(int n) = n; bool g() = calls > 0;";
    assert_eq!(
        contracts(text).iter().map(|it| it.premise.is_some()).collect::<Vec<_>>(),
        [true, true, false, false, false]
    );
}

#[test]
fn opening_assertions_are_required() {
    let found = contracts("int f(int n) { assert n > 0; assert n < 9 : \"small\"; count(); assert n > 1; return n; }");
    assert_eq!(found.iter().map(|it| it.kind).collect::<Vec<_>>(), [ContractKind::Requires; 2]);
    assert!(matches!(found[0].condition, Goal::Test(_)));
}

#[test]
fn an_opening_assertion_is_required_only_where_its_clause_applies() {
    let found = contracts("int f(lit(n)) { assert n > 0; return n; } default int f(E e) { assert false; return 0; }");
    let guards = found.iter().map(|contract| match &contract.condition {
        Goal::Not(goal) => matches!(&**goal, Goal::And(goals) if matches!(goals[0], Goal::Match(..) | Goal::Not(_))),
        _ => false,
    });
    assert_eq!(guards.collect::<Vec<_>>(), [true, true]);
}

#[test]
fn a_faulty_contract_has_an_unknown_condition() {
    for tag in [
        "@ensures{result >}",
        "@ensures{true || nope}",
        "@requires{result > 0}",
        "@ensures",
        "@ensures{Nope _ := n ==> true}",
    ] {
        let program = rascal(&format!("{tag}\nint f(int n) = n;"));
        assert_eq!(findings(&program).len(), 1, "{tag}");
        assert!(is_unknown(&function(&program, "f").contracts[0]), "{tag}");
    }
}

#[test]
fn shapes_are_visible_in_the_whole_module_and_to_importers() {
    let base = format!("module Base {DATA} @shape{{Lit = lit(int{{0..}}); Deep = E without lit}} void other() {{}}");
    let root = "module M import Base; @ensures{list[Lit] _ := result && Own _ := e} list[E] f(E e) = [];
        @shape{Own = neg(Deep)} data Other = other1();";
    let program = project(&[root, &base]);
    assert_eq!(findings(&program), [""; 0]);
    assert_eq!(function(&program, "f").unmodelled, None);
    assert_eq!(program.visible_shapes().len(), 3);
    assert!(program.is_type_name("Lit") && program.is_type_name("neg") && !program.is_type_name("f"));
}

#[test]
fn a_fault_in_a_shape_reaches_the_contracts_that_depend_on_it() {
    for shapes in ["A = neg(B); B = nope()", "A = E without neg(A _)", "A = lit(_); A = neg(_)"] {
        let program = rascal(&format!("{DATA} @shape{{{shapes}}} @ensures{{A _ := result}} E f(E e) = e;"));
        assert_ne!(findings(&program), [""; 0], "{shapes}");
        assert_eq!(function(&program, "f").unmodelled.as_ref().unwrap().1, "shape `A` has a fault");
    }
}

#[test]
fn a_shape_is_no_type_in_code() {
    assert_eq!(findings(&rascal("@shape{S = int} bool f(value v) = S _ := v;")), ["unknown-name S"]);
}

#[test]
fn an_added_precondition_moves_no_line() {
    let root = source("module M\n// first\nint f(int n) = n;\n", Dialect::Rascal);
    let program = Program::new(root.with_requires("f", "n > 0").unwrap(), Vec::new(), &|_| false);
    assert_eq!(function(&program, "f").contracts[0].kind, ContractKind::Requires);
    assert_eq!(program.text(program.root()).lines().nth(2), Some("int f(int n) = n;"));
    assert_eq!(root.with_requires("g", "true").err().as_deref(), Some("`M` has no function `g`"));
}
