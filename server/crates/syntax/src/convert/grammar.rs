//! Definitions of syntax, their symbols, and fragments.

use std::sync::Arc;

use rascal_light_grammar::{Alternative, Alternatives, Associativity, CharClass, Condition, Definition, Kind, Symbol};

use super::Converter;
use super::literal::{decode, unescape};
use crate::ast::*;
use crate::cst::Node;
use crate::{Name, Span, SyntaxError};

/// The names in a definition, as far as it has been read.
#[derive(Default)]
struct Names {
    defined: Name,
    productions: Vec<WrittenProduction>,
    nonterminals: Vec<(Ident, usize)>,
    references: Vec<(Ident, Name)>,
}

fn associativity(word: &str) -> Associativity {
    match word {
        "left" => Associativity::Left,
        "right" => Associativity::Right,
        "assoc" => Associativity::Assoc,
        _ => Associativity::NonAssoc,
    }
}

fn character_class(text: &str) -> CharClass {
    let mut rest = text.get(1..text.len().saturating_sub(1)).unwrap_or_default().trim_start();
    let mut ranges = Vec::new();
    while !rest.is_empty() {
        let (low, after) = unescape(rest);
        let until = after.trim_start().strip_prefix('-').map(str::trim_start).filter(|it| !it.is_empty());
        let (high, after) = until.map_or((low, after), unescape);
        ranges.push((low.into(), high.into()));
        rest = after.trim_start();
    }
    CharClass::new(ranges)
}

fn as_class(symbol: Symbol) -> Option<CharClass> {
    if let Symbol::Class(class) = symbol { Some(class) } else { None }
}

fn single_or<T>(mut parts: Vec<T>, many: fn(Vec<T>) -> T) -> T {
    if parts.len() == 1 { parts.remove(0) } else { many(parts) }
}

impl Converter<'_> {
    pub(super) fn syntax_definition(&mut self, node: Node) -> SyntaxDefinition {
        let name = self.name(node);
        let kinds = [("lexical", Kind::Lexical), ("layout", Kind::Layout), ("keyword", Kind::Keyword)];
        let kind = kinds.into_iter().find(|(word, _)| node.has_child(word)).map_or(Kind::Syntax, |(_, kind)| kind);
        let head = node.children().take_while(|child| child.kind() != "=");
        let parameters = head.filter(|child| child.kind() == "symbol_parameter");
        let parameters = parameters.map(|it| self.ident(it.first_item()).name).collect();
        let mut names = Names { defined: name.name.clone(), ..Names::default() };
        let body = self.alternatives(node, "=", &mut names);
        let is_start = node.has_child("start");
        let definition = Arc::new(Definition { kind, is_start, name: name.name.clone(), parameters, body });
        let Names { productions, nonterminals, references, .. } = names;
        SyntaxDefinition { name, definition, productions, nonterminals, references }
    }

    /// The children after the `opening` one. Where a separator has no production before it, there is an empty one.
    fn alternatives(&mut self, parent: Node, opening: &str, names: &mut Names) -> Alternatives {
        let (mut levels, mut level, mut is_filled) = (Vec::new(), Vec::new(), false);
        for child in parent.children().skip_while(|child| child.kind() != opening).skip(1) {
            let alternatives = match child.kind() {
                "production" => Some(Alternatives::One(self.production(child, names))),
                "production_group" => {
                    let inner = self.nested(child, |this| this.alternatives(child, "(", names));
                    inner.map(|it| Alternatives::Group(associativity(self.text(child.first_item())), Box::new(it)))
                }
                "production_reference" => {
                    let label = self.ident(child.first_item());
                    names.references.push((label.clone(), names.defined.clone()));
                    Some(Alternatives::Reference(label.name))
                }
                "..." => None,
                "|" | ">" | ";" | ")" => {
                    if !std::mem::take(&mut is_filled) {
                        names.productions.push(WrittenProduction { span: child.span(), ..Default::default() });
                        level.push(Alternatives::One(Alternative::default()));
                    }
                    if child.kind() == ">" {
                        levels.push(Alternatives::Any(std::mem::take(&mut level)));
                    }
                    continue;
                }
                _ => continue,
            };
            level.extend(alternatives);
            is_filled = true;
        }
        levels.push(Alternatives::Any(level));
        single_or(levels, Alternatives::Ordered)
    }

    fn production(&mut self, node: Node, names: &mut Names) -> Alternative {
        let mut alternative = Alternative { is_bracket: node.has_child("bracket"), ..Alternative::default() };
        let label = node.children_of_kind("production_label").next().map(|label| {
            let name = self.text(label).trim_end_matches(':').trim_end();
            self.ident_at(Span::new(label.span().start, label.span().start + name.len() as u32))
        });
        alternative.label = label.as_ref().map(|label| label.name.clone());
        names.productions.push(WrittenProduction { label, fields: Vec::new(), span: node.span() });
        for part in node.parts() {
            match part.kind() {
                "production_label" => {}
                "associativity" => alternative.associativity = Some(associativity(self.text(part))),
                "tag" => {
                    let tag = self.tag(part);
                    let value = match tag.body {
                        TagBody::Value(Expr { kind: ExprKind::Literal(Literal::Str(text)), .. }) => Some(text.into()),
                        _ => None,
                    };
                    alternative.tags.push((tag.name.name, value));
                }
                _ => match self.symbol(part, names) {
                    Some(symbol) => alternative.symbols.push(symbol),
                    None => self.errors.push(SyntaxError::new("expected a symbol of a grammar", part.span())),
                },
            }
        }
        alternative
    }

    pub(super) fn written_symbol(&mut self, node: Node) -> WrittenSymbol {
        let mut names = Names::default();
        let symbol = self.symbol(node, &mut names);
        WrittenSymbol { symbol, nonterminals: names.nonterminals.into_iter().map(|(name, _)| name).collect() }
    }

    /// A symbol as productions spell it, or as types do.
    fn symbol(&mut self, node: Node, names: &mut Names) -> Option<Symbol> {
        self.nested(node, |this| this.symbol_kind(node, names)).flatten()
    }

    fn symbols<'n>(&mut self, nodes: impl Iterator<Item = Node<'n>>, names: &mut Names) -> Option<Vec<Symbol>> {
        nodes.map(|node| self.symbol(node, names)).collect()
    }

    fn nonterminal(&mut self, name: Ident, arguments: Vec<Symbol>, names: &mut Names) -> Symbol {
        names.nonterminals.push((name.clone(), arguments.len()));
        Symbol::Nonterminal(name.name, arguments)
    }

    fn symbol_kind(&mut self, node: Node, names: &mut Names) -> Option<Symbol> {
        let text = self.text(node);
        let opening = node.children().next().map_or("", Node::kind);
        Some(match (node.kind(), opening) {
            ("nonterminal" | "identifier", _) => self.nonterminal(self.ident(node), Vec::new(), names),
            ("parameterized_symbol", _) => {
                let arguments = self.symbols(node.parts().skip(1), names)?;
                self.nonterminal(self.ident(node.first_item()), arguments, names)
            }
            ("named_type", _) => {
                let arguments = self.symbols(node.child("type_parameters").items(), names)?;
                self.nonterminal(self.qualified_name(node.field("name")).last, arguments, names)
            }
            ("symbol_parameter", _) => Symbol::Parameter(self.ident(node.first_item()).name),
            ("terminal", _) => {
                let content = decode(text.get(1..text.len().checked_sub(1)?)?).text.into();
                if text.starts_with('"') { Symbol::Literal(content) } else { Symbol::Caseless(content) }
            }
            ("character_class", _) => Symbol::Class(character_class(text)),
            ("labelled_symbol", _) => {
                let (symbol, label) = (node.first_item(), self.ident(node.child("symbol_label")));
                let inner = self.symbol(symbol, names)?;
                names.productions.last_mut().into_iter().for_each(|it| it.fields.push((label.clone(), symbol.span())));
                Symbol::Labelled(label.name, Box::new(inner))
            }
            (_, "start[" | "start") => match self.symbol(node.first_item(), names)? {
                Symbol::Nonterminal(name, _) => Symbol::Start(name),
                _ => return None,
            },
            (_, "{") if node.parts().count() == 2 => {
                let [element, separator] = self.symbols(node.parts(), names)?.try_into().ok()?;
                let (element, separator) = (Box::new(element), Some(Box::new(separator)));
                Symbol::List { element, separator, nonempty: text.ends_with('+') }
            }
            (_, "(") => self.group(node, names)?,
            (_, "!") => {
                let class = as_class(self.symbol(node.first_item(), names)?)?;
                Symbol::Class(node.children_of_kind("!").fold(class, |class, _| class.complement()))
            }
            (_, "^") => {
                Symbol::Conditional(self.symbol(node.first_item(), names)?.into(), Condition::BeginOfLine.into())
            }
            ("symbol_type" | "repeated_symbol" | "conditional_symbol" | "class_operation", _) => {
                self.operation(node, names)?
            }
            _ => return None,
        })
    }

    fn group(&mut self, node: Node, names: &mut Names) -> Option<Symbol> {
        let mut alternatives = vec![Vec::new()];
        for child in node.children() {
            let sequence = alternatives.last_mut()?;
            match child.kind() {
                "(" | ")" | "comment" => {}
                "|" => alternatives.push(Vec::new()),
                // In a type, the items of a sequence have no nodes of their own.
                mark @ ("*" | "+" | "?") => {
                    let last = sequence.pop()?;
                    sequence.push(repeated(last, mark));
                }
                _ => sequence.push(self.symbol(child, names)?),
            }
        }
        Some(single_or(alternatives.into_iter().map(|it| single_or(it, Symbol::Sequence)).collect(), Symbol::Choice))
    }

    /// A symbol, with whatever follows it in the node.
    fn operation(&mut self, node: Node, names: &mut Names) -> Option<Symbol> {
        let mut children = node.children().filter(|child| child.kind() != "comment");
        let first = self.symbol(children.next()?, names)?;
        let Some(operator) = children.next() else { return (node.parts().count() == 1).then_some(first) };
        let conditional = |symbol, condition| Some(Symbol::Conditional(Box::new(symbol), Box::new(condition)));
        match operator.kind() {
            mark @ ("*" | "+" | "?") => Some(repeated(first, mark)),
            "$" => conditional(first, Condition::EndOfLine),
            "@" => conditional(first, Condition::Column(self.text(children.next()?).parse().ok()?)),
            "excluded_production" => {
                let Span { end, .. } = operator.span();
                let length = self.text(operator)[1..].trim_start().len() as u32;
                let label = self.ident_at(Span::new(end - length, end));
                if let Symbol::Nonterminal(owner, _) = first.core() {
                    names.references.push((label.clone(), owner.clone()));
                }
                conditional(first, Condition::Except(label.name))
            }
            mark => {
                let second = self.symbol(children.next()?, names)?;
                let wanted = !mark.starts_with('!');
                match mark {
                    ">>" | "!>>" => conditional(first, Condition::Follow { symbol: second, wanted }),
                    "<<" | "!<<" => conditional(second, Condition::Precede { symbol: first, wanted }),
                    "\\" => conditional(first, Condition::Exclude(second)),
                    "-" => Some(Symbol::Class(as_class(first)?.difference(&as_class(second)?))),
                    "&&" => Some(Symbol::Class(as_class(first)?.intersection(&as_class(second)?))),
                    "||" => Some(Symbol::Class(as_class(first)?.union(&as_class(second)?))),
                    _ => None,
                }
            }
        }
    }

    pub(super) fn concrete(&mut self, node: Node) -> Box<Concrete> {
        let symbol = self.ty(node.field("type"));
        let holes = node.children_of_kind("concrete_hole").map(|hole| (self.ty(hole.field("type")), self.name(hole)));
        let holes: Vec<_> = holes.collect();
        let marks: Vec<_> =
            node.children().filter(|it| matches!(it.kind(), "`" | "concrete_hole")).map(Node::span).collect();
        let mut texts: Vec<_> = marks.windows(2).map(|pair| Span::new(pair[0].end, pair[1].start)).collect();
        texts.resize(holes.len() + 1, Span::default());
        Box::new(Concrete { symbol, holes, texts })
    }
}

fn repeated(symbol: Symbol, mark: &str) -> Symbol {
    match mark {
        "?" => Symbol::Optional(Box::new(symbol)),
        _ => Symbol::List { element: Box::new(symbol), separator: None, nonempty: mark == "+" },
    }
}
