//! A parsed module, with what is worked out from it alone.

mod clause;
mod index;
mod outline;
mod symbols;
mod tags;
mod unparsed;

use std::sync::{Arc, OnceLock};

use rascal_light_syntax::ast::{self, DeclarationKind};
use rascal_light_syntax::{Parsed, parse, parse_expression};

pub use self::clause::{BodySyntax, ClauseSyntax};
use self::index::Index;
pub use self::index::{FunctionGroup, ShapeDeclaration};
pub use self::outline::Declared;
use self::outline::outline;
pub use self::symbols::{LocalName, Occurrence, Occurrences, Role, Symbol, SymbolKind};
pub use self::tags::{allowed_codes, allowed_words, ignores_tests, tag_text};
use crate::{Dialect, Name, digest};

/// The function that holds the expression of [`Source::with_expression`].
pub(crate) const EXPRESSION: &str = "__expression";

/// One version of one module. Clones share its index: keep a `Source` for as long as its text stays the same.
#[derive(Clone)]
pub struct Source {
    /// The name by which other modules import it.
    pub name: Name,
    pub parsed: Arc<Parsed>,
    pub dialect: Dialect,
    pub(crate) library: bool,
    pub(crate) has_expression: bool,
    pub(crate) whole_prelude: bool,
    index: Arc<OnceLock<Index>>,
    outline: Arc<OnceLock<Vec<Declared>>>,
}

impl Source {
    pub fn new(name: Name, parsed: Arc<Parsed>, dialect: Dialect) -> Self {
        Self {
            name,
            parsed,
            dialect,
            library: false,
            has_expression: false,
            whole_prelude: false,
            index: Arc::default(),
            outline: Arc::default(),
        }
    }

    /// The modules that it imports or extends.
    pub fn imports(&self) -> Vec<Name> {
        self.index().imports.clone()
    }

    /// The names, without qualifiers, that it assigns and that may be globals of other modules. Sorted.
    pub fn assigned_names(&self) -> &[Name] {
        &self.index().assigned_abroad
    }

    /// What it declares, in source order.
    pub fn outline(&self) -> &[Declared] {
        self.outline.get_or_init(|| outline(self))
    }

    /// This module, to be linked with all that the light dialect can use without an import, used or not.
    pub fn with_whole_prelude(&self) -> Source {
        Self { whole_prelude: true, ..self.clone() }
    }

    /// This module with an expression appended, for [`Program::expression`](crate::Program::expression).
    /// The error says why the expression does not parse.
    pub fn with_expression(&self, expression: &str) -> Result<Source, String> {
        parse_expression(expression).map_err(|error| error.message)?;
        let text = format!("{}\nvalue {EXPRESSION}() = (\n{expression}\n);\n", self.parsed.text);
        Ok(Self { has_expression: true, ..self.with_text(&text) })
    }

    /// This module with one more `@requires` on the functions of that name. Declarations keep their lines.
    pub fn with_requires(&self, function: &str, condition: &str) -> Result<Source, String> {
        parse_expression(condition).map_err(|error| error.message)?;
        let tag = format!(" @requires{{{}}}", condition.replace(['\r', '\n'], " "));
        let groups = self.index().functions.iter().filter(|group| group.name == function.trim_start_matches('\\'));
        let mut places: Vec<_> =
            groups.filter_map(|group| group.clauses.first()).map(|&it| self.end_before(it)).collect();
        if places.is_empty() {
            return Err(format!("`{}` has no function `{function}`", self.name));
        }
        places.sort_unstable();
        let mut text = self.parsed.text.clone();
        for place in places.into_iter().rev() {
            text.insert_str(text.floor_char_boundary(place), &tag);
        }
        Ok(self.with_text(&text))
    }

    /// Where the header, import or declaration in front of this declaration ends.
    fn end_before(&self, position: usize) -> usize {
        let module = &self.parsed.module;
        let start = module.declarations[position].span.start;
        let declarations = module.declarations.iter().map(|declaration| declaration.span);
        let imports = module.imports.iter().map(|import| import.span);
        let ends = declarations.chain(imports).chain(module.name.as_ref().map(|name| name.span())).map(|span| span.end);
        ends.filter(|&end| end <= start).max().unwrap_or(start) as usize
    }

    fn with_text(&self, text: &str) -> Self {
        Self { parsed: Arc::new(parse(text)), index: Arc::default(), outline: Arc::default(), ..self.clone() }
    }

    pub(crate) fn identity(&self) -> u64 {
        digest((&self.name, self.library))
    }

    pub(crate) fn index(&self) -> &Index {
        self.index.get_or_init(|| Index::new(&self.parsed, self.identity()))
    }

    pub(crate) fn declaration(&self, position: usize) -> &ast::Declaration {
        &self.parsed.module.declarations[position]
    }

    /// Its `data` declarations, each with its position.
    pub(crate) fn data(&self) -> impl Iterator<Item = (usize, &ast::Data)> {
        self.index().types.iter().filter_map(|&position| match &self.declaration(position).kind {
            DeclarationKind::Data(data) => Some((position, data)),
            _ => None,
        })
    }

    /// The declaration of a global, and its part of it.
    pub(crate) fn global(&self, position: usize) -> Option<(&ast::Declaration, &ast::Type, &ast::Variable)> {
        let global = self.index().globals.get(position)?;
        let declaration = self.declaration(global.declaration);
        let DeclarationKind::Variables(variables) = &declaration.kind else { return None };
        Some((declaration, &variables.ty, variables.variables.get(global.variable)?))
    }
}
