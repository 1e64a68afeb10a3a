//! Functions, their contracts, and globals.

use std::sync::Arc;

use super::{Expr, FunctionId, GlobalId, Goal, Label, ModuleId, Pattern, Slot};
use crate::natives::NativeId;
use crate::{Code, ConstructorId, Dialect, Name, Span, Type};

/// The clauses of one name and arity in one module or block; or a closure; or the initialiser of a global
/// or the default of a keyword field.
#[derive(Clone, Debug, Hash)]
pub struct Function {
    pub id: FunctionId,
    pub name: Name,
    pub module: ModuleId,
    pub dialect: Dialect,
    /// Part of the built-in standard library.
    pub library: bool,
    /// Every clause says `private`.
    pub private: bool,
    pub test: Option<Test>,
    /// The last parameter is a list of the remaining arguments, or that list itself.
    pub variadic: bool,
    /// The distinct parameter types of its clauses. A pattern has the type of its constructor or literal;
    /// an untyped variable or `_` has the type that the other clauses give that position, or `value`.
    pub signatures: Vec<Vec<Type>>,
    pub clauses: Vec<Clause>,
    pub contracts: Vec<Contract>,
    /// The enclosing variables that a nested function uses, itself or through the nested functions that
    /// it calls or makes. It numbers its slots as the top-level clause does.
    pub captures: Vec<Slot>,
    /// One of those, for a nested function with `@memo`. Its block declares it anew in each run, and the function's
    /// memory lasts as long as that variable.
    pub memory: Option<Slot>,
    /// Codes silenced by `@allow` on it or on its module.
    pub allowed: Vec<Code>,
    /// The functions that its clauses and contracts call or make values of, with those nested in it and
    /// the defaults of the keyword fields that it may read.
    pub callees: Vec<FunctionId>,
    /// The globals that its clauses and contracts mention.
    pub globals: Vec<GlobalId>,
    /// Its first `Unknown` expression or pattern, foreign body or syntax error, with the reason.
    pub unmodelled: Option<(Span, Name)>,
    /// The text of a clause has an error, for which Rascal's compiler rejects it.
    pub is_faulty: bool,
    /// The steps of assignments at which Rascal's interpreter fails for good, where its manual has an exception.
    pub uncatchable: Vec<(Span, Code)>,
    /// A digest of the text and the core language of the top-level function, of the globals that it mentions, and of
    /// its parser. It is the same in all programs with one [`basis`](crate::Program::basis) that read the function alike.
    pub fingerprint: u64,
}

impl Function {
    /// The bytes of text in its clauses.
    pub fn length(&self) -> u32 {
        self.clauses.iter().map(|clause| clause.span.end - clause.span.start).sum()
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Test {
    Active,
    /// `@expected{Name}`: it passes by raising that.
    Expecting(Name),
    Ignored,
}

#[derive(Clone, Debug, Hash)]
pub struct Clause {
    /// The whole declaration with its tags. It covers every span in the clause.
    pub span: Span,
    pub name_span: Span,
    /// From the result type to the closing parenthesis.
    pub header: Span,
    pub default: bool,
    /// `@memo`: on arguments that it has had before, it may give the earlier result without running.
    pub memo: bool,
    /// A nested function has the same table as its top-level clause.
    pub locals: Arc<[Local]>,
    pub parameters: Vec<Pattern>,
    pub keywords: Vec<KeywordParameter>,
    /// `when`
    pub guard: Option<Goal>,
    pub result: Type,
    pub body: Body,
    /// Set only if some `Fail` targets it.
    pub retry: Option<Label>,
}

#[derive(Clone, Debug, Hash)]
pub enum Body {
    /// Its value is returned, as by a `Return` placed at the clause's `name_span`; a `void` clause drops
    /// it. Where the dialect asks for `return`, lowering ends the body with `Void`.
    Expr(Expr),
    Native(Native),
    /// A Java function, or one that does not parse. It behaves as `Unknown`.
    Foreign,
}

/// A library function without a body. It calls no function value.
#[derive(Clone, Debug, Hash)]
pub struct Native {
    /// Such as `List::size`.
    pub name: Name,
    /// One without an id cannot be run, and is known by its declaration alone.
    pub id: Option<NativeId>,
    pub parameters: Vec<Type>,
    /// All that it can throw.
    pub throws: Vec<ConstructorId>,
    pub effect: Effect,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Effect {
    Pure,
    /// Prints to the console.
    Output,
    /// Depends on or changes files, the clock or chance.
    World,
}

#[derive(Clone, Debug, Hash)]
pub struct KeywordParameter {
    pub name: Name,
    pub slot: Slot,
    /// Evaluated, in order, after the positional parameters are bound.
    pub default: Expr,
}

#[derive(Clone, Debug, Hash)]
pub struct Local {
    /// Empty for one that lowering made up.
    pub name: Name,
    /// `value` where none is declared.
    pub ty: Type,
    /// A function value captures it, and it can be assigned after that value was made. Any call may then
    /// change it. Capture by nested functions that are only ever called by name does not count.
    pub shared: bool,
    /// A function value captures it, and its goal binds this same variable again for each solution.
    pub rebound: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ContractKind {
    Requires,
    Ensures,
    Safe,
}

impl ContractKind {
    /// The kind of contract that a tag of this name states.
    pub fn of_tag(name: &str) -> Option<Self> {
        match name {
            "requires" => Some(Self::Requires),
            "ensures" => Some(Self::Ensures),
            "safe" => Some(Self::Safe),
            _ => None,
        }
    }
}

/// A contract runs in a frame of its own, and what it assigns is forgotten. A run ignores it.
#[derive(Clone, Debug, Hash)]
pub struct Contract {
    pub kind: ContractKind,
    /// The whole tag, or the opening assertion.
    pub span: Span,
    pub locals: Arc<[Local]>,
    /// The slots of the positional arguments.
    pub parameters: Vec<Slot>,
    pub keywords: Vec<KeywordParameter>,
    pub result: Slot,
    /// For `Safe`: the inputs that it speaks of.
    pub condition: Goal,
    /// For an `Ensures` of the form `a ==> b` where `a` mentions neither `result` nor the final value of
    /// an assigned global: `a` once more. `condition` is still the whole implication.
    pub premise: Option<Goal>,
}

#[derive(Clone, Debug, Hash)]
pub struct Global {
    pub name: Name,
    pub module: ModuleId,
    pub ty: Type,
    /// A function without parameters. Without one, the global starts unassigned.
    pub initialiser: Option<FunctionId>,
    /// It has no initialiser, or a syntax error leaves that open.
    pub may_start_unassigned: bool,
    /// Some module assigns it.
    pub assigned: bool,
    /// It is assigned, and the program has it more than once, since each module that extends its own gets a copy.
    pub has_copies: bool,
}
