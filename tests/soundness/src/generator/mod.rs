//! Writes a random, well-typed program from a seed.

mod collections;
mod conditions;
mod constants;
mod contracts;
mod corners;
mod data;
mod echoes;
mod expressions;
mod forks;
mod forms;
mod functions;
mod languages;
mod library;
mod measures;
mod patterns;
mod programs;
mod scalars;
mod statements;
mod transformations;
mod types;

use std::collections::BTreeSet;

use fastrand::Rng;
use rascal_light_model::Dialect;

use data::Constructor;
pub use languages::generate_language;
#[cfg(test)]
pub use library::LIBRARY;
use types::Ty;

/// See [`crate::modules`] for the form of the text.
pub fn generate(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    loop {
        if let Some(text) = contracts::keep_plausible(&draft(rng.fork(), seed), seed) {
            return text;
        }
    }
}

/// That of the module which is checked.
pub fn dialect_of_seed(seed: u64) -> Dialect {
    if seed.is_multiple_of(2) { Dialect::Rascal } else { Dialect::Light }
}

/// With more contracts than are kept.
pub fn draft(rng: Rng, seed: u64) -> String {
    let mut generator = Generator {
        rng,
        turn: seed / 2,
        dialect: dialect_of_seed(seed),
        is_in_first: true,
        is_in_root: true,
        has_counter: false,
        is_annotated: false,
        imports: BTreeSet::new(),
        helpers: BTreeSet::new(),
        constructors: Vec::new(),
        pool: Vec::new(),
        functions: Vec::new(),
        private_names: Vec::new(),
        scope: Vec::new(),
        place: Place::default(),
        names: 0,
    };
    generator.program()
}

#[derive(Clone)]
struct Variable {
    name: String,
    ty: Ty,
    global: bool,
    assignable: bool,
    /// Later modules see it.
    is_exported: bool,
}

impl Variable {
    fn local(name: &str, ty: &Ty) -> Self {
        Self { name: name.to_owned(), ty: ty.clone(), global: false, assignable: true, is_exported: false }
    }
}

#[derive(Clone)]
struct Signature {
    name: String,
    parameters: Vec<Ty>,
    /// Its clauses may give one name several types. A call passes one at most.
    keywords: Vec<(String, Ty)>,
    result: Ty,
    /// It has a `default` clause, and so invites other modules to add theirs.
    is_open: bool,
    /// It is one instance of a function with a type parameter.
    is_generic: bool,
}

impl Signature {
    fn new(name: String, parameters: Vec<Ty>, result: &Ty) -> Self {
        Self { name, parameters, keywords: Vec::new(), result: result.clone(), is_open: false, is_generic: false }
    }
}

/// The jumps that make sense where the generator is.
#[derive(Clone, Default)]
struct Place {
    result: Option<Ty>,
    /// The labels of the enclosing loops; an empty one for a loop that has none.
    loops: Vec<String>,
    /// The labelled `if`s that `fail` may name.
    retries: Vec<String>,
    /// How many variables were in scope when the statement began.
    settled: usize,
    can_fail: bool,
    /// The type that `insert` takes.
    replaces: Option<Ty>,
    /// The type that `append` takes.
    appends: Option<Ty>,
}

struct Generator {
    rng: Rng,
    /// The place of the seed among those of its dialect.
    turn: u64,
    /// That of the module which is being written.
    dialect: Dialect,
    is_in_first: bool,
    is_in_root: bool,
    /// The program has `tick()`, which counts its calls in the global `ticks`.
    has_counter: bool,
    /// The program has the annotation `D0@mark`.
    is_annotated: bool,
    /// The library's modules that this module needs.
    imports: BTreeSet<&'static str>,
    /// Declarations that the forms have asked for.
    helpers: BTreeSet<String>,
    constructors: Vec<Constructor>,
    /// The few types that this program uses most, so that its variables and functions fit one another.
    pool: Vec<Ty>,
    functions: Vec<Signature>,
    /// Those of private functions. A later module may use one for a function of its own.
    private_names: Vec<String>,
    scope: Vec<Variable>,
    place: Place,
    names: u32,
}

/// A weight, and a way to write something of a type to a depth, which may not apply here.
type Form = (u32, fn(&mut Generator, &Ty, u32) -> Option<String>);

impl Generator {
    /// Whether it may write what Rascal cannot load or run, and our interpreter can. A module in the `rascal` dialect
    /// does without that, so that Rascal has an answer for it.
    fn may_exceed_rascal(&self) -> bool {
        self.dialect == Dialect::Light
    }

    fn chance(&mut self, percent: u32) -> bool {
        self.rng.u32(..100) < percent
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> Option<T> {
        (!choices.is_empty()).then(|| self.one_of(choices))
    }

    /// There must be at least one choice.
    fn one_of<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.rng.u32(..choices.len() as u32) as usize].clone()
    }

    fn several<T>(&mut self, least: u32, most: u32, mut make: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..self.rng.u32(least..=most)).map(|_| make(self)).collect()
    }

    /// Tries a few of the forms, by their weights.
    fn form(&mut self, forms: &[Form], ty: &Ty, depth: u32) -> Option<String> {
        let total: u32 = forms.iter().map(|(weight, _)| weight).sum();
        (0..6).find_map(|_| {
            let (scope, ticket) = (self.scope.len(), self.rng.u32(..total) as usize);
            let mut tickets = forms.iter().flat_map(|&(weight, form)| std::iter::repeat_n(form, weight as usize));
            let written = tickets.nth(ticket)?(self, ty, depth);
            if written.is_none() {
                self.scope.truncate(scope);
            }
            written
        })
    }

    fn fresh(&mut self, prefix: &str) -> String {
        self.names += 1;
        format!("{prefix}{}", self.names)
    }

    fn declare(&mut self, ty: &Ty) -> String {
        let name = self.fresh("x");
        self.scope.push(Variable::local(&name, ty));
        name
    }

    /// Prefers the latest.
    fn variable_where(&mut self, wanted: impl Fn(&Variable) -> bool) -> Option<Variable> {
        if self.chance(35) {
            self.scope.iter().rfind(|it| wanted(it)).cloned()
        } else {
            pick_where(&mut self.rng, &self.scope, wanted)
        }
    }

    fn latest(&self) -> String {
        self.scope.last().map(|variable| variable.name.clone()).unwrap_or_default()
    }

    fn variable(&mut self, ty: &Ty) -> Option<String> {
        self.variable_where(|variable| variable.ty == *ty).map(|variable| variable.name)
    }

    /// What the work declares, and how it changes the place, ends with it.
    fn scoped<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let (scope, functions, place) = (self.scope.len(), self.functions.len(), self.place.clone());
        let result = work(self);
        self.scope.truncate(scope);
        self.functions.truncate(functions);
        self.place = place;
        result
    }
}

fn pick_where<T: Clone>(rng: &mut Rng, choices: &[T], wanted: impl Fn(&T) -> bool) -> Option<T> {
    let fitting: Vec<_> = choices.iter().filter(|choice| wanted(choice)).collect();
    fitting.get(rng.u32(..fitting.len().max(1) as u32) as usize).copied().cloned()
}

fn braces(lines: &[String]) -> String {
    format!("{{\n  {}\n}}", lines.join("\n").replace('\n', "\n  "))
}
