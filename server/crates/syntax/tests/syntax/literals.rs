use rascal_light_syntax::ast::*;

use crate::expression;

fn literal(text: &str) -> Literal {
    let ExprKind::Literal(literal) = expression(text).kind else { panic!("{text}") };
    literal
}

#[test]
fn numbers() {
    for (text, value) in [("0", 0), ("017", 15), ("0x1f", 31), ("18446744073709551616", 1u128 << 64)] {
        assert_eq!(literal(text), Literal::Int(value.into()));
    }
    assert_eq!(literal("1.5e-3d"), Literal::Real("1.5e-3".into()));
    assert_eq!(literal("2."), Literal::Real("2.".into()));
    assert_eq!(literal("3r"), Literal::Rational(Box::new((3.into(), 1.into()))));
    assert_eq!(literal("6r4"), Literal::Rational(Box::new((6.into(), 4.into()))));
}

#[test]
fn strings() {
    for (text, value) in [
        (r#""""#, ""),
        (r#"" /* a */ ""#, " /* a */ "),
        (r#""\<\>\"\'\\n\n\t\b\f\r""#, "<>\"'\\n\n\t\u{8}\u{C}\r"),
        (r#""\a41\u00e9\U01F600\uD83D\uDE00\uD83D""#, "Aé😀😀\u{FFFD}"),
        ("\"a\r\n \t\u{A0}' b\n  c\n \\'d\"", "a\n b\n  c\n 'd"),
    ] {
        assert_eq!(literal(text), Literal::Str(value.into()));
    }
}

#[test]
fn a_hole_is_indented_as_far_as_it_is_from_the_margin() {
    let Literal::Template(parts) = literal("\"ab <x>\n    '\tc: <y> <z>\"") else { panic!() };
    let indents = parts.iter().filter_map(|part| match part {
        StringPart::Hole { indent, .. } => Some(indent.as_str()),
        _ => None,
    });
    assert_eq!(indents.collect::<Vec<_>>(), ["", "\t   ", ""]);
}

#[test]
fn templates() {
    let Literal::Template(parts) = literal("\"a<if (c) { x = 1; y = 2; >b<x> <z = 3; } else {>c<}>\"") else {
        panic!()
    };
    let [StringPart::Text(_), StringPart::If { then, otherwise: Some(otherwise), .. }] = &parts[..] else { panic!() };
    assert_eq!((then.before.len(), then.parts.len(), then.after.len()), (2, 3, 1));
    assert_eq!(otherwise.parts, [StringPart::Text("c".into())]);
}

#[test]
fn regular_expressions() {
    let ExprKind::Match { pattern, .. } = expression(r"/\/\d\\<a:x<b>>/im := s").kind else { panic!() };
    let PatternKind::Literal(Literal::Regex(regex)) = pattern.kind else { panic!() };
    assert_eq!(regex.modifiers, "im");
    let [RegexPart::Text(text), RegexPart::Group(name, inner)] = &regex.parts[..] else { panic!() };
    assert_eq!((text.as_str(), name.name.as_str()), (r"/\d\\", "a"));
    assert!(matches!(inner[..], [RegexPart::Text(_), RegexPart::Use(_)]));
}

#[test]
fn locations_and_dates() {
    let Literal::Location(parts) = literal("|file:///<x>.txt|") else { panic!() };
    assert!(
        matches!(&parts[..], [LocationPart::Text(a), LocationPart::Hole(_), LocationPart::Text(b)] if a == "file:///" && b == ".txt")
    );
    assert_eq!(literal("$2020-01-02$"), Literal::DateTime("2020-01-02".into()));
}
