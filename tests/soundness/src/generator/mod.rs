//! Writes a random, well-typed module from a seed.

mod conditions;
mod contracts;
mod echoes;
mod expressions;
mod forks;
mod functions;
mod patterns;
mod statements;
mod transformations;
mod types;

use fastrand::Rng;
use rascal_light_model::Dialect;

use types::{Constructor, Ty};

/// The text says which dialect it is in: see [`dialect_of`].
pub fn generate(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    loop {
        if let Some(text) = contracts::keep_plausible(&draft(rng.fork()), seed) {
            return text;
        }
    }
}

fn draft(mut rng: Rng) -> String {
    let dialect = if rng.bool() { Dialect::Light } else { Dialect::Rascal };
    let mut generator = Generator {
        rng,
        dialect,
        constructors: Vec::new(),
        pool: Vec::new(),
        functions: Vec::new(),
        scope: Vec::new(),
        place: Place::default(),
        names: 0,
    };
    generator.module()
}

const RASCAL_MARK: &str = "// dialect: rascal";

pub fn dialect_of(text: &str) -> Dialect {
    if text.contains(RASCAL_MARK) { Dialect::Rascal } else { Dialect::Light }
}

#[derive(Clone)]
struct Variable {
    name: String,
    ty: Ty,
    global: bool,
    assignable: bool,
}

#[derive(Clone)]
struct Signature {
    name: String,
    parameters: Vec<Ty>,
    keyword: Option<(String, Ty)>,
    result: Ty,
}

/// The jumps that make sense where the generator is.
#[derive(Clone, Default)]
struct Place {
    result: Option<Ty>,
    /// The labels of the enclosing loops; an empty one for a loop that has none.
    loops: Vec<String>,
    /// The labelled `if`s that `fail` may name.
    retries: Vec<String>,
    can_fail: bool,
    /// The type that `insert` takes.
    replaces: Option<Ty>,
    /// The type that `append` takes.
    appends: Option<Ty>,
}

struct Generator {
    rng: Rng,
    dialect: Dialect,
    constructors: Vec<Constructor>,
    /// The few types that this module uses most, so that its variables and functions fit one another.
    pool: Vec<Ty>,
    functions: Vec<Signature>,
    scope: Vec<Variable>,
    place: Place,
    names: u32,
}

/// A weight, and a way to write something of a type to a depth, which may not apply here.
type Form = (u32, fn(&mut Generator, &Ty, u32) -> Option<String>);

impl Generator {
    fn module(&mut self) -> String {
        let mark = if self.dialect == Dialect::Rascal { RASCAL_MARK } else { "// dialect: light" };
        let imports = ["Exception", "List", "Map", "Relation", "Set", "String", "util::Math", "util::Maybe"];
        let mut parts = vec![format!("module Main {mark}"), imports.map(|name| format!("import {name};")).join("\n")];
        parts.push(self.data_declarations());
        parts.extend(self.several(0, 2, Self::global));
        parts.push(self.shape_declaration());
        parts.extend(self.several(0, 1, Self::generic_function));
        // Some modules are mostly transformations, some mostly anything.
        let transformations = self.one_of(&[10, 50, 90]);
        parts.extend(self.several(2, 5, |g| if g.chance(transformations) { g.transformation() } else { g.function() }));
        parts.join("\n\n") + "\n"
    }

    fn global(&mut self) -> String {
        let ty = if self.chance(50) { Ty::Int } else { self.ty() };
        let (name, value) = (self.fresh("g"), self.leaf(&ty));
        let assignable = self.chance(75);
        self.scope.push(Variable { name: name.clone(), ty: ty.clone(), global: true, assignable });
        format!("{ty} {name} = {value};")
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
        let weighted: Vec<_> = forms.iter().flat_map(|&(weight, form)| vec![form; weight as usize]).collect();
        (0..6).find_map(|_| {
            let scope = self.scope.len();
            let written = self.pick(&weighted)?(self, ty, depth);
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
        self.scope.push(Variable { name: name.clone(), ty: ty.clone(), global: false, assignable: true });
        name
    }

    /// Prefers the latest.
    fn variable_where(&mut self, wanted: impl Fn(&Variable) -> bool) -> Option<Variable> {
        let fitting: Vec<_> = self.scope.iter().filter(|variable| wanted(variable)).cloned().collect();
        if self.chance(35) { fitting.last().cloned() } else { self.pick(&fitting) }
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

fn braces(lines: &[String]) -> String {
    format!("{{\n  {}\n}}", lines.join("\n").replace('\n', "\n  "))
}
