use rascal_light_syntax::ast::*;
use rascal_light_syntax::{RESERVED_WORDS, is_reserved};

use crate::{SAMPLE, function, module, statements, without_spans};

#[test]
fn tags_belong_to_what_follows_them() {
    let module = module(SAMPLE);
    assert_eq!(module.name.unwrap().joined(), "lang::Sample");
    let TagBody::Text(text) = module.tags[0].body else { panic!() };
    assert_eq!(text.of(SAMPLE), "A {small} sample.");
    assert_eq!(
        module.imports.iter().map(|import| import.kind).collect::<Vec<_>>(),
        [ImportKind::Import, ImportKind::Extend]
    );

    let fold = &module.declarations[6];
    assert!(fold.span.of(SAMPLE).starts_with("@shape"));
    assert_eq!(function(fold).signature.span.of(SAMPLE), "Expr fold(Expr e)");
    assert!(matches!(
        fold.tags.iter().map(|tag| &tag.body).collect::<Vec<_>>()[..],
        [TagBody::Shapes(_), TagBody::Condition(_), TagBody::Condition(_)]
    ));
    let [safe, allow] = &module.declarations[7].tags[..] else { panic!() };
    assert_eq!(safe.body, TagBody::None);
    assert!(matches!(&allow.body, TagBody::Allow(codes) if codes[0].name == "missing-key"));
}

#[test]
fn a_valid_module_has_no_error_nodes() {
    assert!(!format!("{:?}", module(SAMPLE)).contains("Error"));
}

#[test]
fn signatures() {
    let module = module("private default test bool \\f-g(c(), int xs..., int k = 1) throws A, B = true when k > 0;");
    let Function { signature, body } = function(&module.declarations[0]);
    assert_eq!(module.declarations[0].visibility, Visibility::Private);
    assert_eq!((signature.is_default, signature.is_test, signature.is_java), (true, true, false));
    assert_eq!(signature.name.name, "f-g");
    let parameters = &signature.parameters;
    assert_eq!((parameters.positional.len(), parameters.variadic, parameters.keywords.len()), (2, true, 1));
    assert_eq!(signature.throws.len(), 2);
    assert!(matches!(body, FunctionBody::Expression { conditions, .. } if conditions.len() == 1));
}

#[test]
fn data_types_and_syntax_definitions() {
    let module = module("data D[&T](int a = 1) = c(&T x, str, int k = 2); syntax E = left (add : E | left: E) | E x;");
    let DeclarationKind::Data(data) = &module.declarations[0].kind else { panic!() };
    assert_eq!((data.parameters.len(), data.common_keywords.len()), (1, 1));
    assert_eq!(data.variants[0].fields.iter().map(|field| field.name.is_some()).collect::<Vec<_>>(), [true, false]);
    assert_eq!(data.variants[0].keywords[0].name.name, "k");
    let DeclarationKind::Syntax(syntax) = &module.declarations[1].kind else { panic!() };
    assert_eq!(syntax.labels().map(|label| label.name.as_str()).collect::<Vec<_>>(), ["add", "left"]);
}

#[test]
fn shapes() {
    let module = module("@shape{A = c(_, k = -1) | list[str]{1..} without d, e(0)} int x;");
    let TagBody::Shapes(definitions) = &module.declarations[0].tags[0].body else { panic!() };
    let ShapeKind::Without { shape, excluded } = &definitions[0].shape.kind else { panic!() };
    assert!(matches!([&excluded[0].kind, &excluded[1].kind], [PatternKind::Name(_), PatternKind::Call { .. }]));
    let ShapeKind::Union(alternatives) = &shape.kind else { panic!() };
    let ShapeKind::Constructor { arguments, keywords, .. } = &alternatives[0].kind else { panic!() };
    assert_eq!(arguments[0].kind, ShapeKind::Any);
    assert_eq!(keywords[0].value.kind, ShapeKind::Literal(Literal::Int((-1).into())));
    assert!(matches!(&alternatives[1].kind, ShapeKind::List(_, Bounds { min: Some(_), max: None })));
}

#[test]
fn labels_and_optional_parts_of_statements() {
    let kinds = statements(
        "l: for (x <- y) append l: x; try a; catch: b; finally c; solve (a, b; 3) fail l; l: visit (x) { default: ; }",
    );
    let StmtKind::For { label: Some(_), body, .. } = &kinds[0] else { panic!() };
    assert!(matches!(&body.kind, StmtKind::Append { label: Some(label), .. } if label.name == "l"));
    assert!(matches!(&kinds[1], StmtKind::Try { catches, finally: Some(_), .. } if catches[0].pattern.is_none()));
    let StmtKind::Solve { variables, bound: Some(_), body } = &kinds[2] else { panic!() };
    assert!(variables.len() == 2 && matches!(body.kind, StmtKind::Fail(Some(_))));
    let StmtKind::Expr(Expr { kind: ExprKind::Visit(visit), .. }) = &kinds[3] else { panic!() };
    assert!(visit.label.is_some() && visit.strategy == Strategy::BottomUp && visit.cases[0].pattern.is_none());
}

#[test]
fn assignment_targets() {
    let kinds = statements("<a.b[k] ? 0, c[1..]> += x;");
    let StmtKind::Assign { target, operator: AssignOperator::Add, .. } = &kinds[0] else { panic!() };
    let AssignableKind::Tuple(parts) = &target.kind else { panic!() };
    let AssignableKind::IfDefinedOtherwise { receiver, .. } = &parts[0].kind else { panic!() };
    assert!(matches!(
        [&receiver.kind, &parts[1].kind],
        [AssignableKind::Subscript { .. }, AssignableKind::Slice { .. }]
    ));
}

#[test]
fn files_as_people_save_them_read_alike() {
    let clean = without_spans(&module(SAMPLE));
    for variant in [format!("\u{FEFF}{SAMPLE}"), SAMPLE.replace('\n', "\r\n"), SAMPLE.trim_end().to_owned()] {
        assert_eq!(without_spans(&module(&variant)), clean);
    }
    let code = "int f ( Foo x ) { Foo y = x + 1 ; return [ * a , / b ( ) ] := y ? \"a\" : R + ; }";
    let spaces = "\t\u{B}\u{C}\r\u{85}\u{A0}\u{1680}\u{180E}\u{2000}\u{200A}\u{2028}\u{2029}\u{202F}\u{205F}\u{3000}";
    for space in spaces.chars().map(String::from).chain(["/* } */".to_owned(), " // (\n".to_owned()]) {
        // A slash before a comment would start another comment.
        let spaced = code.replace(' ', &space).replace("//*", "/ /*");
        assert_eq!(without_spans(&module(&spaced)), without_spans(&module(code)), "{space:?}");
    }
}

#[test]
fn every_reserved_word_can_be_escaped() {
    for word in RESERVED_WORDS {
        assert!(is_reserved(word), "{word}");
        assert_eq!(function(&module(&format!("int \\{word}();")).declarations[0]).signature.name.name, *word);
    }
}
