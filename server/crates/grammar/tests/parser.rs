//! The parser against a count of all derivations, on what Rascal gives, and on long inputs.

use std::collections::HashMap;
use std::sync::Arc;

use proptest::prelude::*;
use rascal_light_grammar::{Condition, Definition, Failure, Grammar, Input, Numeral, Parser, Symbol};
use rascal_light_syntax::ast::DeclarationKind;

/// A definition named `L` is the layout.
fn parser(text: &str) -> Parser {
    let parsed = rascal_light_syntax::parse(&format!("module M {text}"));
    assert_eq!(parsed.errors, [], "{text}");
    let definitions = parsed.module.declarations.iter().filter_map(|declaration| match &declaration.kind {
        DeclarationKind::Syntax(syntax) => Some(Arc::clone(&syntax.definition)),
        _ => None,
    });
    let grammar = Arc::new(Grammar::new(definitions.collect()));
    let layout = grammar.sort_of(&Symbol::named("L"));
    let visible: Vec<_> = (0..grammar.definitions().len()).map(|definition| (definition, layout)).collect();
    Parser::new(grammar, &visible, layout)
}

/// The tree of an `S`, or why there is not one.
fn outline(parser: &Parser, text: &str) -> String {
    match parser.parse(&Symbol::named("S"), &Input::from(text), &mut 1_000_000) {
        Ok(tree) => tree.outline(parser.grammar(), false),
        Err(Failure::Unexpected { at, .. }) => format!("error at {at}"),
        Err(Failure::Ambiguous(it)) => format!("ambiguous at {:?}", it.range),
        Err(other) => format!("{other:?}"),
    }
}

#[test]
fn a_remembered_sentence_costs_the_same_steps() {
    let parser = parser(r#"syntax S = "a"+ | "b";"#);
    let list = |nonempty| Symbol::List { element: Box::new(Symbol::Literal("a".into())), separator: None, nonempty };
    for (symbol, text) in [(Symbol::named("S"), "aa"), (Symbol::named("S"), "ab"), (list(false), ""), (list(true), "")]
        .iter()
        .cycle()
        .take(8)
    {
        let mut left = 1_000;
        let has_tree = parser.parse(symbol, &Input::from(*text), &mut left).is_ok();
        let sentence = parser.sentence(symbol, text);
        assert_eq!((sentence.tree.is_some(), sentence.steps), (has_tree, 1_000 - left), "{symbol} {text}");
    }
}

#[track_caller]
fn parses(grammar: &str, cases: &[(&str, &str)]) {
    let parser = parser(grammar);
    for (text, expected) in cases {
        assert_eq!(outline(&parser, text), *expected, "{text}");
    }
}

const OPERATORS: &str = r#"syntax S = n: [0-9] | "(" S ")" | m: "-" S > right p: S "^" S
    > left (a: S "+" S | s: S "-" S) > non-assoc e: S "=" S > x: S "?" S;"#;

#[test]
fn priorities_and_associativity_choose_the_tree() {
    parses(
        OPERATORS,
        &[
            ("1+2-3", "s(a(n(1)+n(2))-n(3))"),
            ("1^2^3", "p(n(1)^p(n(2)^n(3)))"),
            ("-1^2+3", "a(p(m(-n(1))^n(2))+n(3))"),
            ("1=2=3", "error at 3"),
            ("(1?2?3)", "ambiguous at 1..6"),
            ("1+", "error at 2"),
        ],
    );
}

#[test]
fn a_unary_operator_nests_in_itself_though_not_in_its_group() {
    let grammar = r#"syntax S = "a" > non-assoc (p: "+" S | q: "&" S);"#;
    parses(grammar, &[("++a", "p(+p(+S(a)))"), ("+&a", "error at 1")]);
}

#[test]
fn conditions_look_around_a_symbol() {
    let words = r#"keyword K = "if" | 'do'; lexical W = ([a-zA-Z] !<< [a-zA-Z]+ !>> [a-zA-Z]) \ K;
        layout L = [\ \n]* !>> [\ \n]; syntax S = W+ | c: "~"@2 | l: ^"%" S!c | e: "." $ W?;"#;
    parses(
        words,
        &[
            ("ab cd", "S(W(ab) W(cd))"),
            ("a if", "error at 4"),
            ("DO", "error at 2"),
            ("%a", "l(%S(W(a)))"),
            ("% ~", "error at 2"),
            ("% %a", "error at 2"),
            (".\na", "e(.\nW(a))"),
            (". a", "error at 0"),
        ],
    );
}

#[test]
fn parameters_are_instantiated_as_far_as_they_are_used() {
    parses(
        r#"syntax P[&T] = &T "," &T | P[P[&T]] "!"; syntax S = P[[a-b] - [b]];"#,
        &[("a,a", "S(P(a,a))"), ("a,a,a,a!", "S(P(P(P(a,a),P(a,a))!))"), ("b,a", "error at 0")],
    );
}

#[test]
fn a_hole_stands_for_a_tree_or_for_elements() {
    let parser = parser(r#"syntax S = "s" | b: "{" {S ";"}* "}";"#);
    let sort = |symbol: &Symbol| parser.grammar().sort_of(symbol).unwrap();
    let (one, separator) = (Symbol::named("S"), Some(Box::new(Symbol::Literal(";".into()))));
    let many = Symbol::List { element: Box::new(one.clone()), separator, nonempty: false };
    let mut input = Input::from("{");
    input.push_hole(sort(&one));
    input.push_text(";s;");
    input.push_hole(sort(&many));
    input.push_text("}");
    assert_eq!(parser.parse(&one, &input, &mut 10_000).unwrap().outline(parser.grammar(), false), "b({_;S(s);_})");
}

#[test]
fn ten_times_the_input_takes_ten_times_the_steps() {
    let blanks = r"layout L = [\ ]* !>> [\ ];";
    let right = r#"syntax S = "x" | "x" "," S;"#;
    for (grammar, opening, middle, closing) in [
        (OPERATORS, "1 + ", "1", ""),
        (OPERATORS, "1 ^ ", "1", ""),
        (OPERATORS, "(", "1", ")"),
        (right, "x , ", "x", ""),
        (r#"lexical W = [a-z]+ !>> [a-z]; syntax S = {(W "=" W) ";"}+;"#, "ab = cd; ", "a = b", ""),
    ] {
        let parser = parser(&format!("{blanks} {grammar}"));
        let [short, long] = [1_000, 10_000].map(|count| {
            let (text, mut left) = (format!("{}{middle}{}", opening.repeat(count), closing.repeat(count)), u64::MAX);
            parser.parse(&Symbol::named("S"), &Input::from(text.as_str()), &mut left).unwrap();
            u64::MAX - left
        });
        println!("{opening:?}: {short} and {long} steps");
        assert!(long <= short * 101 / 10, "{opening}: {short} and {long} steps");
    }
}

#[test]
fn a_budget_ends_the_work() {
    let (parser, text) = (parser(r#"syntax S = S S | "a" | ;"#), "a".repeat(2_000));
    assert_eq!(outline(&parser, &text), "OutOfSteps");
}

#[test]
fn the_search_finds_the_usual_ambiguities() {
    let blanks = r"layout L = [\ ]* !>> [\ ];";
    for (grammar, sentence) in [
        (r#"syntax S = "2" | S "*" S;"#.to_owned(), Some("2*2*2")),
        (r#"syntax S = "s" | "if" S | "if" S "else" S;"#.to_owned(), Some("ififselses")),
        (r#"lexical W = [a-z]+; syntax S = W | "true";"#.to_owned(), Some("true")),
        (r#"lexical W = [a-z]+; syntax S = W+;"#.to_owned(), Some("aa")),
        (r#"layout L = [\ ]*; syntax S = "{" S* "}";"#.to_owned(), Some("{ }")),
        (format!(r#"{blanks} syntax S = "{{" S* "}}";"#), None),
        (OPERATORS.replace("> x:", "> left x:"), None),
    ] {
        let parser = parser(&grammar);
        let found = parser.ambiguities(&[parser.grammar().sort_of(&Symbol::named("S")).unwrap()], 400_000);
        assert_eq!(found.first().map(|it| it.sentence.as_str()), sentence, "{grammar}");
    }
}

#[test]
fn a_leading_zero_makes_a_number_octal() {
    for (body, decimal, either, real) in [
        ("[0-9]+", true, false, true),
        (r#""-"? ("0" | [1-9] [0-9]*)"#, true, true, true),
        ("[0-7]+", true, true, true),
        ("[0-9]*", false, false, false),
        (r#"[0-9]+ "." [0-9]+"#, false, false, true),
    ] {
        let parser = parser(&format!("lexical S = {body};"));
        let (id, _) = parser.grammar().productions().next().unwrap();
        let found =
            [Numeral::Decimal, Numeral::DecimalOrOctal, Numeral::Real].map(|it| parser.grammar().always_spells(id, it));
        assert_eq!(found, [decimal, either, real], "{body}");
    }
}

/// Counts derivations by their definition, up to 2.
struct Derivations<'a> {
    text: &'a str,
    known: HashMap<(String, usize, usize), u8>,
}

fn total(counts: impl Iterator<Item = u8>) -> u8 {
    counts.fold(0, |sum, count| (sum + count).min(2))
}

impl Derivations<'_> {
    fn of(definitions: &[Arc<Definition>], text: &str) -> u8 {
        let mut this = Derivations { text, known: HashMap::new() };
        for (length, start) in (0..=text.len()).flat_map(|length| (0..=text.len() - length).map(move |at| (length, at)))
        {
            let mut has_grown = true;
            while std::mem::take(&mut has_grown) {
                for definition in definitions {
                    let count = total(
                        definition.body.written().iter().map(|it| this.sequence(&it.symbols, start, start + length)),
                    );
                    has_grown |=
                        this.known.insert((definition.name.to_string(), start, start + length), count) != Some(count);
                }
            }
        }
        this.symbol(&Symbol::named("S"), 0, text.len())
    }

    fn sequence(&self, symbols: &[Symbol], start: usize, end: usize) -> u8 {
        let Some((first, rest)) = symbols.split_first() else { return u8::from(start == end) };
        total((start..=end).map(|middle| match self.symbol(first, start, middle) {
            0 => 0,
            count => count * self.sequence(rest, middle, end),
        }))
    }

    /// One element or more. An empty element can be repeated at will.
    fn elements(&self, element: &Symbol, start: usize, end: usize) -> u8 {
        let longer = (start + 1..end).map(|at| self.symbol(element, start, at) * self.elements(element, at, end));
        let ways = total(longer.chain([self.symbol(element, start, end)]));
        let is_padded = (start..=end).any(|at| self.symbol(element, at, at) > 0 && (at == start || at == end));
        if ways > 0 && is_padded { 2 } else { ways }
    }

    fn symbol(&self, symbol: &Symbol, start: usize, end: usize) -> u8 {
        let is_empty = u8::from(start == end);
        match symbol {
            Symbol::Nonterminal(name, _) => self.known.get(&(name.to_string(), start, end)).copied().unwrap_or(0),
            Symbol::Literal(text) => u8::from(self.text[start..end] == **text),
            Symbol::Optional(inner) => total([is_empty, self.symbol(inner, start, end)].into_iter()),
            Symbol::List { element, nonempty, .. } => {
                total([is_empty * u8::from(!nonempty), self.elements(element, start, end)].into_iter())
            }
            Symbol::Conditional(inner, condition) => {
                let holds = match &**condition {
                    Condition::Follow { symbol: Symbol::Literal(it), wanted } => {
                        self.text[end..].starts_with(&**it) == *wanted
                    }
                    Condition::Precede { symbol: Symbol::Literal(it), wanted } => {
                        self.text[..start].ends_with(&**it) == *wanted
                    }
                    Condition::Exclude(other) => self.symbol(other, start, end) == 0,
                    _ => unreachable!(),
                };
                u8::from(holds) * self.symbol(inner, start, end)
            }
            _ => unreachable!(),
        }
    }
}

fn grammar_text() -> impl Strategy<Value = String> {
    let atom = prop::sample::select(vec!["\"a\"", "\"a\"", "\"b\"", "\"b\"", "\"ab\"", "S", "S", "T", "U"]);
    let form = prop::sample::select(vec![
        "_",
        "_",
        "_",
        "_",
        "_",
        "_",
        "_",
        "_",
        "_?",
        "_*",
        "_+",
        "(_ !>> \"a\")",
        "(_ >> \"b\")",
        "(\"b\" !<< _)",
        "(_ \\ \"ab\")",
    ]);
    let production = prop::collection::vec((atom, form).prop_map(|(atom, form)| form.replace('_', atom)), 0..4);
    prop::collection::vec(prop::collection::vec(production, 1..4), 3).prop_map(|sorts| {
        let definition = |(name, productions): (&str, Vec<Vec<String>>)| {
            let labelled = productions.iter().enumerate().map(|(at, symbols)| format!("p{at}: {}", symbols.join(" ")));
            format!("syntax {name} = {};\n", labelled.collect::<Vec<_>>().join(" | "))
        };
        ["S", "T", "U"].into_iter().zip(sorts).map(definition).collect()
    })
}

proptest! {
    #[test]
    fn it_finds_as_many_trees_as_there_are_derivations(grammar in grammar_text(), texts in prop::collection::vec("[ab]{0,5}", 8)) {
        let parser = parser(&grammar);
        for text in texts {
            let found = match parser.parse(&Symbol::named("S"), &Input::from(text.as_str()), &mut 10_000_000) {
                Ok(tree) => {
                    let leaves = tree.nodes.iter().filter(|node| node.children.is_empty());
                    prop_assert_eq!(leaves.map(|node| tree.text(node.range.clone())).collect::<String>(), text.clone());
                    1
                }
                Err(Failure::Ambiguous(_)) => 2,
                Err(Failure::Unexpected { .. }) => 0,
                Err(other) => panic!("{other:?}"),
            };
            prop_assert_eq!(found, Derivations::of(parser.grammar().definitions(), &text), "{}", text);
        }
    }
}
