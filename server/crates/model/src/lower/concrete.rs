//! Fragments of concrete syntax, and the other ways to and from parse trees. A fragment is parsed here, once, and
//! becomes constructors.

use std::sync::Arc;

use rascal_light_grammar::{Failure, Form, Input, Label, NodeId, Symbol, Tree};
use rascal_light_syntax::ast::{self, Concrete, ExprKind as Syntax, QualifiedName};

use super::expression::unqualified;
use super::{Lowerer, Typed, build};
use crate::core::{Arguments, Collection, Element, Expr, ExprKind, Item, Literal, Pattern, PatternKind, Primitive};
use crate::resolve::{Candidates, Home};
use crate::types::{ELEMENTS, TREE_FORMS};
use crate::{ConstructorId, Span, Type, library};

const CONCRETE_SYNTAX: &str = "concrete syntax";

/// The steps for parsing one fragment, and more for each of its characters.
const FRAGMENT_STEPS: (u64, u64) = (200_000, 2_000);

struct Fragment<'p> {
    syntax: &'p Concrete,
    tree: Tree,
    /// Of each character and hole in the module's text, and then of the closing backquote.
    places: Vec<Span>,
    span: Span,
}

impl Fragment<'_> {
    fn span_of(&self, node: NodeId) -> Span {
        let range = &self.tree.nodes[node].range;
        let start = self.places[range.start].start;
        match node == self.tree.root() {
            true => self.span,
            false => Span::new(start, if range.is_empty() { start } else { self.places[range.end - 1].end }),
        }
    }

    /// The hole that a node is, if it stands for several elements of this list.
    fn list_hole(&self, node: NodeId, list: &Symbol) -> Option<(usize, bool)> {
        let Label::Hole(index) = self.tree.nodes[node].label else { return None };
        let (symbol, Symbol::List { element, .. }) = (self.syntax.holes[index].0.as_symbol()?, list) else {
            return None;
        };
        (matches!(symbol, Symbol::List { .. }) && symbol != **element).then(|| (index, symbol.is_nonempty_list()))
    }
}

impl<'p> Lowerer<'p> {
    /// The type of a fragment or a hole, where a name means a nonterminal even if a data type has it too.
    fn concrete_type(&mut self, ty: &ast::Type) -> Type {
        self.check_type(ty);
        self.program.concrete_type(self.module, ty)
    }

    /// None if the fragment has no one tree, which is reported unless a part of the grammar is not known.
    fn fragment(&mut self, span: Span, syntax: &'p Concrete) -> Option<Fragment<'p>> {
        let (program, source) = (self.program, self.program.text(self.module));
        let grammar = program.types.grammar();
        let symbol =
            syntax.symbol.as_symbol().filter(|it| program.types.symbol(&program.types.tree_type(it)).is_some())?;
        let (mut input, mut places) = (Input::default(), Vec::new());
        for (at, &text) in syntax.texts.iter().enumerate() {
            for (character, place) in Concrete::characters(text, source) {
                input.push_text(character.encode_utf8(&mut [0; 4]));
                places.push(place);
            }
            places.push(Span::new(text.end, syntax.texts.get(at + 1).map_or(text.end + 1, |next| next.start)));
            if let Some((ty, _)) = syntax.holes.get(at) {
                let hole = ty.as_symbol()?;
                let is_unknown =
                    |it: &Symbol| matches!(it, Symbol::Nonterminal(name, _) if grammar.definitions_of(name).is_empty());
                if grammar.sort_of(&hole).is_none()
                    && !hole.contains(&is_unknown)
                    && program.knows_grammar_of(self.module, &symbol)
                {
                    self.faults.unused_symbol(ty.span, &hole);
                }
                input.push_hole(grammar.sort_of(&hole)?);
            }
        }
        let mut steps = FRAGMENT_STEPS.0 + FRAGMENT_STEPS.1 * places.len() as u64;
        let tree = match program.parser(self.module).parse(&symbol, &input, &mut steps) {
            Ok(tree) => tree,
            Err(Failure::Ambiguous(ambiguity)) if ambiguity.is_in_layout => ambiguity.trees.into_iter().next()?,
            Err(Failure::Ambiguous(ambiguity)) => {
                self.checks.ambiguous_fragment(span, &ambiguity);
                return None;
            }
            Err(Failure::Unexpected { at, expected }) if program.knows_grammar_of(self.module, &symbol) => {
                let expected = grammar.spell_expected(&expected);
                self.faults.unparsed_fragment(places[at], at + 1 == places.len(), &symbol, &expected);
                return None;
            }
            Err(_) => return None,
        };
        self.recorder.fragment(&tree, &places);
        holes_are_fields(&tree, program.types.grammar()).then_some(Fragment { syntax, tree, places, span })
    }

    pub fn concrete_expression(&mut self, span: Span, syntax: &'p Concrete) -> Typed {
        let ty = self.concrete_type(&syntax.symbol);
        let mut holes = Vec::new();
        for (written, name) in &syntax.holes {
            self.concrete_type(written);
            holes.push(self.name(name.span, &unqualified(name)).0);
        }
        let Some(fragment) = self.fragment(span, syntax) else { return self.unknown(span, CONCRETE_SYNTAX, ty, holes) };
        let term = self.term(&fragment, fragment.tree.root(), &holes);
        holes.insert(0, term);
        (build::primitive(span, Primitive::Quote(Arc::new(fragment.tree)), holes), ty)
    }

    fn term(&mut self, fragment: &Fragment, node: NodeId, holes: &[Expr]) -> Expr {
        let span = fragment.span_of(node);
        let id = match fragment.tree.nodes[node].label {
            Label::Hole(index) => return holes[index].clone(),
            Label::Production(id) => self.program.types.tree_constructor(id),
        };
        let types = &self.program.types;
        let positional = self.deeper(span, 2, |this| match types.production(id).map(|it| it.form) {
            Some(Form::Token) => {
                let text = fragment.tree.text(fragment.tree.nodes[node].range.clone());
                vec![build::node(span, ExprKind::Literal(Literal::Str(text.into())))]
            }
            Some(Form::List) => {
                let element = |child| {
                    let value = this.term(fragment, child, holes);
                    match types.built_symbol(id).and_then(|list| fragment.list_hole(child, list)) {
                        Some(_) => {
                            let value = build::primitive(value.span, Primitive::Field(ELEMENTS.into()), [value]);
                            Element { value, splice: true }
                        }
                        None => Element { value, splice: false },
                    }
                };
                let elements = fragment.tree.fields(node).map(element).collect();
                vec![build::node(span, ExprKind::Collection(Collection::List, elements))]
            }
            _ => fragment.tree.fields(node).map(|child| this.term(fragment, child, holes)).collect(),
        });
        build::node(
            span,
            ExprKind::Construct(id, Arguments { positional: positional.unwrap_or_default(), keywords: Vec::new() }),
        )
    }

    pub fn concrete_pattern(&mut self, span: Span, syntax: &'p Concrete) -> Pattern {
        let ty = self.concrete_type(&syntax.symbol);
        let mut holes: Vec<Pattern> = Vec::new();
        for (at, (written, name)) in syntax.holes.iter().enumerate() {
            let ty = self.concrete_type(written);
            let binding = self.binding(name, Some(ty), &Type::Value);
            // Rascal's interpreter binds a name anew where its compiler compares.
            let is_repeated = name.name != "_" && syntax.holes[..at].iter().any(|(_, it)| it.name == name.name);
            holes.push(if is_repeated { build::all(name.span, [binding, undecided(span)]) } else { binding });
        }
        let Some(fragment) = self.fragment(span, syntax) else {
            return self.unknown_pattern(span, CONCRETE_SYNTAX, holes);
        };
        let root = fragment.tree.root();
        let pattern = self.subpattern(&fragment, root, &holes);
        match fragment.tree.nodes[root].label {
            Label::Hole(_) => build::all(span, [Pattern { span, kind: PatternKind::Type(ty) }, pattern]),
            Label::Production(_) => pattern,
        }
    }

    fn subpattern(&mut self, fragment: &Fragment, node: NodeId, holes: &[Pattern]) -> Pattern {
        let (span, types) = (fragment.span_of(node), &self.program.types);
        let id = match fragment.tree.nodes[node].label {
            Label::Hole(index) => return holes[index].clone(),
            Label::Production(id) => types.tree_constructor(id),
        };
        let Some(production) = types.production(id) else { return build::any(span) };
        let fields = self.deeper(span, 2, |this| match production.form {
            Form::Token => {
                let text = fragment.tree.text(fragment.tree.nodes[node].range.clone());
                vec![Pattern { span, kind: PatternKind::Literal(Literal::Str(text.into())) }]
            }
            Form::List => {
                let items = fragment.tree.fields(node).map(|child| this.item(fragment, child, id, holes)).collect();
                vec![Pattern { span, kind: PatternKind::Collection(Collection::List, items) }]
            }
            _ => fragment.tree.fields(node).map(|child| this.subpattern(fragment, child, holes)).collect(),
        });
        let pattern =
            Pattern { span, kind: PatternKind::Constructor(vec![id], fields.unwrap_or_default(), Vec::new(), None) };
        // Rascal's interpreter compares the letters of a literal that its parser takes in either case.
        let is_caseless = production.parts.iter().any(|part| matches!(part.symbol.core(), Symbol::Caseless(_)));
        if is_caseless && self.interpreted { build::all(span, [pattern, undecided(span)]) } else { pattern }
    }

    fn item(&mut self, fragment: &Fragment, node: NodeId, list: ConstructorId, holes: &[Pattern]) -> Item {
        let (span, pattern) = (fragment.span_of(node), self.subpattern(fragment, node, holes));
        let hole = self.program.types.built_symbol(list).and_then(|list| fragment.list_hole(node, list));
        let Some((_, is_nonempty)) = hole else { return Item { pattern, star: false } };
        let some = [false, true].map(|star| Item { pattern: build::any(span), star });
        let filled =
            is_nonempty.then(|| Pattern { span, kind: PatternKind::Collection(Collection::List, some.into()) });
        let sublist = Pattern { span, kind: PatternKind::Sublist(list, Box::new(pattern)) };
        Item { pattern: build::all(span, filled.into_iter().chain([sublist])), star: true }
    }

    /// `appl(..)` and the other constructors of `Tree`, as a node of that name.
    pub fn tree_form_pattern(&self, name: &QualifiedName) -> Option<Box<Pattern>> {
        let (program, last) = (self.program, &name.last);
        let is_form = TREE_FORMS.contains(&last.name.as_str()) && program.opaque_constructors.contains(&last.name);
        (is_form && program.missing_part().is_none())
            .then(|| Box::new(Pattern { span: last.span, kind: PatternKind::Literal(Literal::Str(last.name.clone())) }))
    }

    /// `[Sort] text`
    pub fn parsed(&mut self, span: Span, ty: &ast::Type, text: &'p ast::Expr) -> Typed {
        let (ty, (text, _)) = (self.concrete_type(ty), self.expression(text));
        match self.parsing(&ty) {
            Some(parse) => (build::primitive(span, parse, [text]), ty),
            None => self.unknown(span, "parsing a string", ty, vec![text]),
        }
    }

    fn parsing(&self, ty: &Type) -> Option<Primitive> {
        let symbol = self.program.types.symbol(ty)?;
        let is_known = self.program.knows_grammar_of(self.module, &symbol) && !self.program.has_parse_actions();
        is_known.then(|| Primitive::Parse(ty.clone(), self.module))
    }

    /// What a call of the library's `parse` or `implode` does with the arguments after a type that is spelt out.
    pub fn tree_operation(
        &mut self,
        name: &str,
        candidates: &Candidates,
        written: &[ast::Expr],
        arguments: &Arguments,
    ) -> Option<Primitive> {
        let program = self.program;
        let (Syntax::Reify(_), ExprKind::Primitive(Primitive::Reify(ty), _)) =
            (&written.first()?.kind, &arguments.positional[0].kind)
        else {
            return None;
        };
        let is_ours = |home| matches!(home, Home::Library(it) if program.module_name(program.entries[it].module) == library::PARSE_TREE);
        let is_plain = arguments.keywords.is_empty() && candidates.constructors.is_empty();
        if !is_plain || candidates.functions.is_empty() || !candidates.functions.iter().all(|it| is_ours(it.home)) {
            return None;
        }
        match name {
            "parse" => self.parsing(ty),
            "implode" => {
                // It builds each node by a call, which a rewrite function would take.
                let calls_back = program
                    .rewrite_functions(self.module)
                    .any(|it| it.functions.iter().any(|&it| !program.is_library(program.entries[it].module)));
                let is_known = program.types.has_trees()
                    && !calls_back
                    && !ty.contains(&|it| matches!(it, Type::Opaque(_) | Type::Parameter(..)));
                is_known.then(|| Primitive::Implode(ty.clone()))
            }
            _ => None,
        }
    }
}

/// A test that a run passes, and that a proof cannot rely on.
fn undecided(span: Span) -> Pattern {
    build::interpreted(build::any(span), None)
}

/// Whether every hole is reached along the fields, and is neither in layout nor in a token.
fn holes_are_fields(tree: &Tree, grammar: &rascal_light_grammar::Grammar) -> bool {
    let (mut pending, mut reached) = (vec![tree.root()], 0);
    while let Some(node) = pending.pop() {
        match tree.nodes[node].label {
            Label::Hole(_) => reached += 1,
            Label::Production(id) if grammar.production(id).form != Form::Token => pending.extend(tree.fields(node)),
            Label::Production(_) => {}
        }
    }
    reached == tree.nodes.iter().filter(|node| matches!(node.label, Label::Hole(_))).count()
}
