//! Contracts and shapes. Many are written, and those that are plainly false are dropped after a few runs, so
//! that most of the rest are true or nearly true.

use rascal_light_model::Span;
use rascal_light_model::core::ContractKind;
use rascal_light_runtime::Stop;

use super::data::Constructor;
use super::types::Ty;
use super::{Generator, Variable};
use crate::modules::link;
use crate::trials::{SHORT, Trials};

/// The name of the module's shape, which describes values of its first data type.
const SHAPE: &str = "Normal";
pub const SHAPE_HOLDER: &str = "void shapes() {}";
const TRIALS: u32 = 9;
const MOST_PER_FUNCTION: usize = 3;

impl Generator {
    pub(super) fn shape_declaration(&mut self) -> String {
        let mut alternatives = Vec::new();
        for constructor in self.constructors.clone().iter().filter(|constructor| constructor.ty == Ty::Data(0)) {
            if alternatives.is_empty() || self.chance(70) {
                let fields: Vec<_> = constructor.fields.iter().map(|(_, ty)| self.shape(ty)).collect();
                alternatives.push(format!("{}({})", constructor.name, fields.join(", ")));
            }
        }
        let excluded = self.constructor_within(&Ty::Data(0));
        let body = match self.rng.u32(..6) {
            0 => format!("D0 without {}", excluded.name),
            1 => format!("D0 without {}", self.closed_pattern(&excluded)),
            _ => alternatives.join(" | "),
        };
        format!("@shape{{{SHAPE} = {body}}}\n{SHAPE_HOLDER}")
    }

    /// A pattern one or two constructors deep, without variables.
    fn closed_pattern(&mut self, constructor: &Constructor) -> String {
        let fields = constructor.fields.iter().map(|(_, ty)| match self.constructor_where(|inner| inner.ty == *ty) {
            Some(inner) if self.chance(50) => inner.wildcard(),
            None if *ty == Ty::Int && self.chance(50) => "0".to_owned(),
            _ => "_".to_owned(),
        });
        format!("{}({})", constructor.name, fields.collect::<Vec<_>>().join(", "))
    }

    fn shape(&mut self, ty: &Ty) -> String {
        let bounds = self.one_of(&["", "", "", "{1..}", "{..2}", "{0..1}"]);
        match ty {
            _ if self.chance(15) => "_".to_owned(),
            Ty::Data(0) => SHAPE.to_owned(),
            Ty::Int => format!("int{bounds}"),
            Ty::Str if self.chance(20) => "\"a\" | \"\"".to_owned(),
            Ty::List(element) => format!("list[{}]{bounds}", self.shape(element)),
            Ty::Set(element) => format!("set[{}]{bounds}", self.shape(element)),
            Ty::Map(key, value) => format!("map[{}, {}]{bounds}", self.shape(key), self.shape(value)),
            Ty::Tuple(parts) => {
                format!("tuple[{}]", parts.iter().map(|ty| self.shape(ty)).collect::<Vec<_>>().join(", "))
            }
            _ => "_".to_owned(),
        }
    }

    /// Tags, a line each, for a function whose parameters are in scope.
    pub(super) fn contracts(&mut self, result: &Ty) -> String {
        let (mut tags, place) = (Vec::new(), std::mem::take(&mut self.place));
        if self.chance(25) {
            tags.push(format!("@requires{{{}}}", self.premise()));
        }
        tags.push(if self.chance(65) { "@safe".to_owned() } else { format!("@safe{{{}}}", self.premise()) });
        // Only the root's are tried. Those of another module are mostly false, and must not be relied on.
        let (least, most) = if self.is_in_root { (3, 5) } else { (0, 1) };
        tags.extend(self.several(least, most, |g| format!("@ensures{{{}}}", g.conclusion(result))));
        self.place = place;
        tags.dedup();
        tags.iter().map(|tag| tag.replace('\n', " ") + "\n").collect()
    }

    fn premise(&mut self) -> String {
        match self.variable_where(|variable| (!variable.global || variable.assignable) && !variable.ty.is_function()) {
            Some(variable) if self.chance(75) => self.fact(&variable.name, &variable.ty),
            _ => self.scoped(|g| g.condition(0)),
        }
    }

    fn conclusion(&mut self, result: &Ty) -> String {
        let (input, global) = (
            self.variable_where(|v| !v.global && v.ty == *result),
            self.variable_where(|v| v.global && !v.ty.is_function()),
        );
        let claim = match (self.rng.u32(..12), input, global) {
            (0 | 1, Some(input), _) => {
                let (name, pattern) = (input.name, self.constructor_within(result).wildcard());
                let mut forms = vec![
                    format!("result == {name}"),
                    format!("result != {name}"),
                    format!("(/{pattern} !:= {name} ==> /{pattern} !:= result)"),
                    format!("(/{pattern} !:= {name} ==> result == {name})"),
                    format!("(/{pattern} := {name} ==> /{pattern} := result)"),
                ];
                forms.extend(result.element().map(|_| format!("(size(result) <= size({name}))")));
                self.one_of(&forms)
            }
            (2, _, Some(global)) => format!("{0} == old({0})", global.name),
            (3, _, Some(global)) => self.fact(&global.name, &global.ty),
            (4, ..) => self.scoped(|g| {
                g.scope.push(Variable { assignable: false, ..Variable::local("result", result) });
                g.condition(1)
            }),
            _ => self.fact("result", result),
        };
        if self.chance(25) { format!("({}) ==> ({claim})", self.premise()) } else { claim }
    }

    /// Something that the analysis could know of a variable.
    fn fact(&mut self, name: &str, ty: &Ty) -> String {
        let constructor = self.constructor_within(ty);
        let (order, bound) = (self.one_of(&[">=", ">=", ">", "<=", "<", "!=", "=="]), self.constant(&Ty::Int));
        let key = ty.element().and_then(|element| self.variable(element));
        match (ty, key, self.rng.u32(..10)) {
            _ if ty.is_number() => format!("({name} {order} {bound})"),
            (Ty::Str | Ty::Bool, ..) | (_, _, 0) => {
                format!("{name} {} {}", self.one_of(&["!=", "!=", "=="]), self.constant(ty))
            }
            (_, Some(key), 1..=3) => format!("{key} {} {name}", self.one_of(&["in", "notin"])),
            (Ty::Map(_, value), Some(key), 4 | 5) => format!("{} !:= {name}[{key}]", self.scoped(|g| g.deep(value, 0))),
            (Ty::List(_) | Ty::Set(_) | Ty::Map(..), _, 1 | 4) => format!("(size({name}) {order} {bound})"),
            (Ty::Data(0), _, 1 | 2) => format!("{SHAPE} _ := {name}"),
            (Ty::List(element), _, 2) if **element == Ty::Data(0) => format!("list[{SHAPE}] _ := {name}"),
            (_, _, 3 | 5) => {
                format!("{} {} {name}", self.scoped(|g| g.structure(ty, 1)), self.one_of(&["!:=", "!:=", ":="]))
            }
            (_, _, 6) => format!("{} !:= {name}", self.scoped(|g| g.deep(ty, 1))),
            (_, _, 7) => format!("/{} !:= {name}", self.closed_pattern(&constructor)),
            _ => format!("/{} !:= {name}", constructor.wildcard()),
        }
    }
}

/// Drops the `@ensures` that a third or more of some trial runs break, and those beyond a few per function.
/// `None` if a function seldom ends: its runs cost much and test little.
pub fn keep_plausible(text: &str, seed: u64) -> Option<String> {
    let program = link(text);
    let mut trials = Trials::new(&program, seed, SHORT);
    let mut dropped: Vec<Span> = Vec::new();
    for &id in program.root_functions() {
        let function = program.function(id);
        let mut runs: Vec<_> = (0..TRIALS).filter_map(|_| trials.run(function)).collect();
        if 3 * runs.iter().filter(|run| matches!(run.outcome, Err(Stop::Exhausted(_)))).count() > runs.len() {
            return None;
        }
        runs.retain(|run| run.outcome.is_ok());
        let mut kept = 0;
        for contract in function.contracts.iter().filter(|contract| contract.kind == ContractKind::Ensures) {
            let breaks = runs.iter().filter(|run| run.broken.contains(&contract.span)).count();
            if kept < MOST_PER_FUNCTION && 3 * breaks <= runs.len() {
                kept += 1;
            } else {
                dropped.push(contract.span);
            }
        }
    }
    let (root, mut text) = (text.len() - program.text(program.root()).len(), text.to_owned());
    dropped.sort();
    for span in dropped.iter().rev() {
        text.replace_range(root + span.start as usize..=root + span.end as usize, "");
    }
    Some(text)
}
