//! Parse trees as data: each sort of the grammar is a data type, and each production a constructor.
//!
//! The fields of a production are its symbols, without literals and layout. A token has one field, its text, and a list
//! has one, its elements. `A*` and `A+` are one data type, whose argument is `value` for the first and `void` for the
//! second, which makes it a subtype.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use rascal_light_grammar::{Form, Grammar, Production, ProductionId, SortId, Symbol};

use super::{ConstructorId, DataId, Type, Types};

/// The type of all parse trees. It is opaque, since it has the trees of grammars that the program does not.
pub const TREE: &str = "Tree";

/// The field of a list. No program can spell it.
pub const ELEMENTS: &str = "<elements>";

/// The fields that every tree has, as a value of the type `Tree`.
pub const TREE_FIELDS: [&str; 4] = ["src", "prod", "args", "character"];

/// The constructors of `Tree`.
pub const TREE_FORMS: [&str; 4] = ["appl", "char", "amb", "cycle"];

/// How far into a parse tree a traversal has to look for all that a pattern may match.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Sight {
    /// Along the fields, as in any data.
    Fields,
    /// Also into layout, literals and lexicals, which Rascal enters or not by the form of the patterns.
    Trees,
    /// Also into what Rascal builds trees from: productions, lists of children, numbers, strings and locations.
    Insides,
}

#[derive(Clone, Debug, Default)]
pub struct Syntax {
    pub(crate) grammar: Arc<Grammar>,
    /// The ids of sorts and of productions run on from these.
    pub(crate) first_data: u32,
    pub(crate) first_constructor: u32,
    /// By [`DataId`]. Empty if there is no grammar.
    pub(crate) sights: Vec<Sight>,
}

impl Syntax {
    fn identity(&self) -> impl Eq + Hash {
        (self.grammar.definitions(), self.first_data, self.first_constructor, &self.sights)
    }
}

impl PartialEq for Syntax {
    fn eq(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }
}

impl Eq for Syntax {}

impl Hash for Syntax {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}

impl Type {
    pub fn any_tree() -> Self {
        Self::Opaque(TREE.into())
    }

    pub fn is_any_tree(&self) -> bool {
        matches!(self.bound(), Self::Opaque(name) if name == TREE)
    }
}

impl Types {
    pub fn grammar(&self) -> &Grammar {
        &self.syntax.grammar
    }

    pub fn has_trees(&self) -> bool {
        !self.syntax.sights.is_empty()
    }

    pub fn sort(&self, id: DataId) -> Option<SortId> {
        id.0.checked_sub(self.syntax.first_data).filter(|_| self.has_trees()).map(SortId)
    }

    pub fn production_id(&self, id: ConstructorId) -> Option<ProductionId> {
        id.0.checked_sub(self.syntax.first_constructor).filter(|_| self.has_trees()).map(ProductionId)
    }

    /// None for the constructor of a `data` type.
    pub fn production(&self, id: ConstructorId) -> Option<&Production> {
        Some(self.grammar().production(self.production_id(id)?))
    }

    pub fn is_tree(&self, id: ConstructorId) -> bool {
        self.production_id(id).is_some()
    }

    pub fn has_form(&self, id: ConstructorId, form: Form) -> bool {
        self.production(id).is_some_and(|production| production.form == form)
    }

    pub fn tree_constructor(&self, id: ProductionId) -> ConstructorId {
        ConstructorId(self.syntax.first_constructor + id.0)
    }

    /// The symbol whose trees the constructor builds.
    pub fn built_symbol(&self, id: ConstructorId) -> Option<&Symbol> {
        Some(&self.grammar().sort(self.production(id)?.sort).symbol)
    }

    /// Opaque if the grammar does not use the symbol, or does not define it.
    pub fn tree_type(&self, symbol: &Symbol) -> Type {
        let sort = self.grammar().sort_of(symbol).filter(|&sort| !self.grammar().sort(sort).productions.is_empty());
        let Some(sort) = sort else { return Type::Opaque(symbol.to_string().into()) };
        let arguments = match symbol.core() {
            Symbol::List { nonempty, .. } => vec![if *nonempty { Type::Void } else { Type::Value }],
            _ => Vec::new(),
        };
        Type::Data(DataId(self.syntax.first_data + sort.0), arguments.into())
    }

    /// None for a type that is not one of parse trees, and for `Tree`.
    pub fn symbol(&self, ty: &Type) -> Option<Symbol> {
        let Type::Data(id, _) = ty.bound() else { return None };
        Some(match self.grammar().sort(self.sort(*id)?).symbol.clone() {
            Symbol::List { element, separator, .. } => {
                Symbol::List { element, separator, nonempty: self.is_nonempty_list(ty.bound()) }
            }
            other => other,
        })
    }

    /// Whether it is `A+` or `{A ","}+`.
    pub fn is_nonempty_list(&self, ty: &Type) -> bool {
        matches!(ty, Type::Data(id, arguments) if arguments[..] == [Type::Void] && self.sort(*id).is_some())
    }

    /// What `<-` takes from a value of the type.
    pub(crate) fn element(&self, ty: &Type) -> Type {
        match self.symbol(ty) {
            Some(Symbol::List { element, .. } | Symbol::Optional(element)) => self.tree_type(&element),
            _ => ty.element(),
        }
    }

    /// How far into a tree the values of a type may be found.
    pub fn sight(&self, ty: &Type) -> Sight {
        match ty.bound() {
            Type::Data(id, _) => self.syntax.sights.get(id.0 as usize).copied().unwrap_or(Sight::Fields),
            Type::Void | Type::Bool | Type::Real | Type::Rat | Type::DateTime => Sight::Fields,
            Type::Map(_) | Type::Tuple(_) | Type::Function(..) | Type::Reified(_) => Sight::Fields,
            ty if ty.is_any_tree() => Sight::Trees,
            _ => Sight::Insides,
        }
    }

    /// Whether `label(..)` is a pattern for the production.
    pub fn has_label_pattern(&self, id: ConstructorId) -> bool {
        self.production(id).is_some_and(|production| production.label.is_some() && production.form == Form::Parts)
    }

    /// A concrete pattern for all trees of a production: ``(Stmt) `while <Expr _> do <Stmt _>` ``. None for a token,
    /// and for what is no nonterminal's.
    pub fn production_pattern(&self, id: ConstructorId) -> Option<String> {
        let production = self.production(id).filter(|production| production.form == Form::Parts)?;
        let symbol = self.built_symbol(id).filter(|symbol| matches!(symbol, Symbol::Nonterminal(..)))?;
        let words = production.parts.iter().filter_map(|part| match part.symbol.core() {
            _ if part.is_field => Some(format!("<{} _>", part.symbol)),
            Symbol::Literal(text) | Symbol::Caseless(text) => Some(escape_fragment(text)),
            _ => None,
        });
        let gap = if self.grammar().is_spaced(production.sort) { " " } else { "" };
        Some(format!("({symbol}) `{}`", words.collect::<Vec<_>>().join(gap)))
    }
}

/// Text as it is written between backquotes.
pub fn escape_fragment(text: &str) -> String {
    let spelt = |character: char| match character {
        '`' | '<' | '>' | '\\' => format!("\\{character}"),
        '\n' => "\n'".to_owned(),
        _ => character.to_string(),
    };
    text.chars().map(spelt).collect()
}
