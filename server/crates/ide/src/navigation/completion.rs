//! What can be typed at the cursor, the likeliest first.

use rascal_light_model::core::ModuleId;
use rascal_light_model::names::{Declared, SymbolKind};
use rascal_light_model::trees::ELEMENTS;
use rascal_light_model::{Code, Span, Type, escape, library_module_names};
use rascal_light_project::FileId;
use rascal_light_syntax::ast::BasicType;
use rascal_light_syntax::{RESERVED_WORDS, is_reserved};
use rustc_hash::FxHashSet;

use super::description::documentation;
use super::grammar_places::{GrammarPlace, grammar_place};
use super::navigator::{Navigator, is_type, matches_query, word_around};
use super::surroundings::{CONTRACT_TAGS, Surroundings};
use crate::module_paths::written;
use crate::words::is_name_character;
use crate::{Checked, Workspace};

const MAX_COMPLETIONS: usize = 200;

const OTHER_TAGS: [&str; 5] = ["allow", "synopsis", "doc", "ignore", "expected"];
const UNRESERVED_WORDS: [&str; 5] = ["do", "has", "is", "top-down", "bottom-up"];
const LOCATION_FIELDS: [&str; 12] =
    ["scheme", "authority", "path", "file", "extension", "parent", "top", "uri", "offset", "length", "begin", "end"];

pub struct Completions {
    /// What an item replaces.
    pub span: Span,
    pub items: Vec<Completion>,
    /// Some were left out: typing on can bring others.
    pub is_incomplete: bool,
}

pub struct Completion {
    /// As it is inserted.
    pub label: String,
    pub kind: CompletionKind,
    pub detail: Option<String>,
    /// Markdown.
    pub documentation: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum CompletionKind {
    Name(SymbolKind),
    Keyword,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Expected,
    Near,
    Own,
    Imported,
    Keyword,
    Library,
    Unlikely,
}

/// A candidate. Its texts are made only if it is shown.
struct Offer<'a> {
    rank: Rank,
    label: String,
    kind: CompletionKind,
    about: About<'a>,
}

enum About<'a> {
    Nothing,
    Type(Type),
    Declaration(ModuleId, &'a Declared),
}

fn keywords<'a>(words: impl IntoIterator<Item = &'static str>) -> impl Iterator<Item = Offer<'a>> {
    words.into_iter().map(|word| Offer {
        rank: Rank::Keyword,
        label: word.into(),
        kind: CompletionKind::Keyword,
        about: About::Nothing,
    })
}

fn named<'a>(rank: Rank, kind: SymbolKind, name: &str, about: About<'a>) -> Offer<'a> {
    Offer { rank, label: escape(name), kind: CompletionKind::Name(kind), about }
}

impl Workspace {
    pub fn completions(&self, id: &FileId, offset: u32) -> Option<Completions> {
        let navigator = self.navigator(id, offset)?;
        let text = navigator.text();
        let mut span = Span::new(word_around(text, offset).start, offset);
        if let Some(offers) = navigator.grammar_offers(span.start) {
            return Some(navigator.best(offers, span));
        }
        let around = navigator.surroundings(span.start);
        if around.in_prose || span.of(text).starts_with(|first: char| first.is_ascii_digit()) {
            return None;
        }
        let start_of =
            |is_inside: fn(char) -> bool| Span::new(0, offset).of(text).trim_end_matches(is_inside).len() as u32;
        let path_start = start_of(|it| is_name_character(it) || matches!(it, ':' | '\\'));
        let before_path = Span::new(0, path_start).of(text).split_whitespace().next_back().unwrap_or_default();
        let offers = if matches!(before_path.rsplit(';').next(), Some("import" | "extend")) {
            span.start = path_start;
            navigator.module_names()
        } else if around.tag() == Some("allow") {
            span.start = start_of(|it| is_name_character(it) || it == '-');
            keywords(Code::ALL.iter().map(|code| code.as_str())).collect()
        } else {
            navigator.offers(&around, self.last_check(id).map(|checked| &**checked), span)
        };
        Some(navigator.best(offers, span))
    }
}

impl Navigator {
    fn best(&self, mut offers: Vec<Offer>, span: Span) -> Completions {
        let typed = span.of(self.text()).trim_start_matches('\\');
        offers.retain(|offer| matches_query(&offer.label, typed));
        offers.sort_by_key(|offer| {
            let name = offer.label.trim_start_matches('\\');
            (name != typed, !name.starts_with(typed), offer.rank)
        });
        let mut seen = FxHashSet::default();
        offers.retain(|offer| seen.insert((offer.label.clone(), offer.kind)));
        let is_incomplete = offers.len() > MAX_COMPLETIONS;
        let items = offers.into_iter().take(MAX_COMPLETIONS).map(|Offer { label, kind, about, .. }| {
            let (detail, documentation) = match about {
                About::Nothing | About::Type(Type::Value) => (None, None),
                About::Type(ty) => (Some(self.linked.program.type_text(&ty)), None),
                About::Declaration(module, declared) => (Some(self.header(module, declared)), documentation(declared)),
            };
            Completion { label, kind, detail, documentation }
        });
        Completions { span, items: items.collect(), is_incomplete }
    }

    /// None outside productions and the holes of fragments.
    fn grammar_offers(&self, offset: u32) -> Option<Vec<Offer<'_>>> {
        let start = self.declaration_before(offset)?.span.start;
        Some(match grammar_place(Span::new(start, offset).of(self.text()))? {
            GrammarPlace::Nonterminal => self.declared(|_, declared| declared.kind == SymbolKind::Nonterminal),
            GrammarPlace::Label => {
                self.declared(|module, it| it.kind == SymbolKind::Constructor && self.is_nonterminal(module, &it.owner))
            }
            GrammarPlace::Variable => {
                let locals = self.locals_at(offset).filter(|local| local.symbol.place.start != offset);
                locals
                    .map(|it| named(Rank::Near, it.symbol.kind, &it.symbol.name, About::Type(it.ty.clone())))
                    .collect()
            }
        })
    }

    fn offers(&self, around: &Surroundings, checked: Option<&Checked>, typed: Span) -> Vec<Offer<'_>> {
        let (program, end) = (&self.linked.program, around.words.len());
        match (around.back(2), around.back(1)) {
            (_, "@") => keywords(CONTRACT_TAGS.into_iter().chain(OTHER_TAGS)).collect(),
            (before, ".") if before != "." => self.fields(&self.type_of_path(around, end - 1, typed.start)),
            (_, "has") => self.fields(&self.type_of_path(around, end - 1, typed.start)),
            (_, "is") => {
                let Type::Data(data, _) = self.type_of_path(around, end - 1, typed.start) else {
                    return self.declared(|_, declared| declared.kind == SymbolKind::Constructor);
                };
                self.declared(|_, it| it.kind == SymbolKind::Constructor && it.owner == program.types().data(data).name)
            }
            (":", ":") => self.declared(|module, declared| {
                let is_in_module = program.module_name(module).rsplit("::").next() == Some(around.back(3));
                declared.kind != SymbolKind::Field && (is_in_module || declared.owner == around.back(3))
            }),
            (_, "data") => self.declared(|_, declared| declared.kind == SymbolKind::Data),
            _ if self.is_at_a_new_name(around) => Vec::new(),
            _ => self.anything(around, checked, typed),
        }
    }

    /// After `alias`, and after a type that does not stand for itself as in `#Type`.
    fn is_at_a_new_name(&self, around: &Surroundings) -> bool {
        let end = around.words.len();
        let start = if around.back(1) == "]" { around.opening_of(end - 1).unwrap_or(0) } else { end };
        let (before, word) = (around.before(start, 2), around.before(start, 1));
        let is_declared = || !self.declared(|_, declared| is_type(declared.kind) && declared.name == word).is_empty();
        let is_variable = before == "&"
            && word.starts_with(char::is_uppercase)
            && matches!(around.before(start, 3), "" | "(" | "," | ";" | "{" | "}");
        let follows_type = !matches!(before, "#" | "anno" | "is" | "has" | ".")
            && (BasicType::named(word).is_some() || is_variable || is_declared());
        word == "alias" || (follows_type && around.tag() != Some("shape"))
    }

    fn declared(&self, is_wanted: impl Fn(ModuleId, &Declared) -> bool) -> Vec<Offer<'_>> {
        let program = &self.linked.program;
        let offers =
            program.visible_declarations().filter(|&(module, it)| is_wanted(module, it)).map(|(module, declared)| {
                let rank = match module {
                    _ if module == program.root() => Rank::Own,
                    _ if program.is_library(module) => Rank::Library,
                    _ => Rank::Imported,
                };
                named(rank, declared.kind, &declared.name, About::Declaration(module, declared))
            });
        offers.collect()
    }

    fn anything(&self, around: &Surroundings, checked: Option<&Checked>, typed: Span) -> Vec<Offer<'_>> {
        let (tag, starts_case) = (around.tag(), around.back(1) == "case");
        let mut offers = self.declared(|_, declared| match declared.kind {
            SymbolKind::Field => false,
            SymbolKind::Shape => tag.is_some(),
            SymbolKind::Function | SymbolKind::Global => !starts_case && tag != Some("shape"),
            _ => true,
        });
        let open = self.open_constructors(around, checked, typed.start);
        for offer in offers.iter_mut().filter(|_| starts_case) {
            let About::Declaration(_, declared) = offer.about else { continue };
            if open.contains(&(declared.owner.clone(), declared.name.clone())) {
                offer.rank = Rank::Expected;
            } else if declared.kind != SymbolKind::Constructor {
                offer.rank = Rank::Unlikely;
            }
        }
        if around.open.is_empty() && matches!(around.back(1), "" | ";" | "}" | "public" | "private") {
            // A declaration starts with a keyword or a type.
            let others = offers.iter_mut().filter(|it| !matches!(it.kind, CompletionKind::Name(kind) if is_type(kind)));
            others.for_each(|offer| offer.rank = Rank::Unlikely);
        }
        let rank = if starts_case { Rank::Unlikely } else { Rank::Near };
        let locals: Vec<_> =
            self.locals_at(typed.start).filter(|local| local.symbol.place.start != typed.start).collect();
        let locals = locals.into_iter().rev().filter(|_| tag != Some("shape"));
        offers.extend(locals.map(|it| named(rank, it.symbol.kind, &it.symbol.name, About::Type(it.ty.clone()))));
        offers.extend(self.keyword_arguments(around, typed.start));
        offers.extend(self.lost_names(around, typed.start, &offers, rank));
        offers.extend(keywords(
            match tag {
                Some("ensures") => &["old"][..],
                Some("shape") => &["with", "without"],
                _ => &[],
            }
            .iter()
            .chain(RESERVED_WORDS)
            .chain(&UNRESERVED_WORDS)
            .copied(),
        ));
        offers
    }

    /// At the start of an argument, the keyword parameters of the callee.
    fn keyword_arguments(&self, around: &Surroundings, offset: u32) -> Vec<Offer<'_>> {
        let call = around.open.last().filter(|it| it.character == '(' && matches!(around.back(1), "(" | ","));
        let callees = call.map(|call| self.callees(around, call.word, offset)).unwrap_or_default();
        let names = callees.into_iter().flat_map(|(_, declared)| &declared.keywords).map(|(name, _)| name);
        names.map(|name| named(Rank::Near, SymbolKind::KeywordParameter, name, About::Nothing)).collect()
    }

    /// A syntax error can hide the variables next to it, so there every unknown word before the cursor is offered.
    fn lost_names(&self, around: &Surroundings, offset: u32, known: &[Offer], rank: Rank) -> Vec<Offer<'static>> {
        if !self.declaration_before(offset).is_some_and(|declaration| declaration.broken) {
            return Vec::new();
        }
        let known: FxHashSet<_> = known.iter().map(|offer| offer.label.as_str()).collect();
        let is_variable = |&position: &usize| {
            let word = around.word(position);
            let is_known = is_reserved(word) || UNRESERVED_WORDS.contains(&word) || known.contains(word);
            let is_other_name =
                matches!(around.before(position, 1), "." | "@" | "-") || matches!(around.word(position + 1), "(" | "-");
            word.starts_with(|first: char| first.is_ascii_lowercase() || first == '\\') && !is_known && !is_other_name
        };
        let words = (0..around.words.len()).rev().filter(is_variable).map(|position| around.word(position));
        words.map(|word| named(rank, SymbolKind::Local, word.trim_start_matches('\\'), About::Nothing)).collect()
    }

    fn fields(&self, owner: &Type) -> Vec<Offer<'_>> {
        let program = &self.linked.program;
        let field =
            |name: &str| named(Rank::Near, SymbolKind::Field, name, About::Type(program.field_type(owner, name)));
        match (owner, owner.columns()) {
            (_, Some(columns)) => columns.iter().filter_map(|column| column.name.as_deref()).map(field).collect(),
            (Type::Loc, _) => LOCATION_FIELDS.map(field).into(),
            (Type::Data(data, _), _) => {
                let constructors =
                    program.types().data(*data).constructors.iter().map(|&id| program.types().constructor(id));
                let names = constructors.flat_map(|it| it.all_fields()).filter_map(|it| it.name.as_deref());
                names.filter(|&name| name != ELEMENTS).map(field).collect()
            }
            (Type::Value | Type::Node | Type::Opaque(_) | Type::Parameter(..), _) => {
                self.declared(|module, declared| declared.kind == SymbolKind::Field && !program.is_library(module))
            }
            _ => Vec::new(),
        }
    }

    fn module_names(&self) -> Vec<Offer<'_>> {
        let kind = CompletionKind::Name(SymbolKind::Module);
        let offer = |rank, name: &str| Offer { rank, label: written(name), kind, about: About::Nothing };
        let files = self.modules.project_files(self.file());
        let others =
            files.iter().filter(|file| file.id != self.file().id).map(|file| offer(Rank::Own, &file.module_name()));
        let of_dependencies = self.modules.dependency_modules(self.file());
        let of_dependencies = of_dependencies.iter().map(|name| offer(Rank::Library, name));
        others.chain(library_module_names().map(|name| offer(Rank::Library, name))).chain(of_dependencies).collect()
    }
}
