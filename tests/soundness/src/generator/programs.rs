//! The modules of a program, their links and their globals.

use rascal_light_model::Dialect;

use super::contracts::SHAPE_HOLDER;
use super::types::Ty;
use super::{Generator, Signature, Variable};
use crate::modules::RASCAL_MARK;
use crate::oracle::{GAP, OPTIONAL};

/// What the forms call without asking for an import.
const USUAL_IMPORTS: &[&str] = &["Exception", "List", "Map", "Relation", "Set", "String", "util::Math", "util::Maybe"];
/// How the name of a global without an initialiser starts.
const UNSET: &str = "unset";
const COUNTER: &str =
    "public int ticks = 0;\nint tick() { ticks += 1; return ticks; }\ndata Tally = tally(int count = tick());";

impl Generator {
    pub(super) fn program(&mut self) -> String {
        let (alone, pair, chain): (&[_], &[_], &[_]) = (&["Main"], &["Base", "Main"], &["Base", "Middle", "Main"]);
        let (names, dialect) = (self.one_of(&[alone, alone, alone, alone, alone, pair, pair, chain]), self.dialect);
        (self.has_counter, self.is_annotated) =
            (self.chance(25), self.chance(if dialect == Dialect::Light { 12 } else { 4 }));
        let mut modules = Vec::new();
        for (index, name) in names.iter().enumerate() {
            (self.is_in_first, self.is_in_root) = (index == 0, index + 1 == names.len());
            // Rascal itself must be able to run a program whose root is in its dialect.
            self.dialect = if !self.is_in_root && self.chance(30) { Dialect::Rascal } else { dialect };
            modules.push(self.module(name, &names[..index]));
        }
        let helpers = self.helpers.iter().fold(SHAPE_HOLDER.to_owned(), |text, helper| text + "\n" + helper);
        let text = modules.join("\n").replacen(SHAPE_HOLDER, &helpers, 1);
        if self.chance(6) { self.with_gap(&text) } else { text }
    }

    fn module(&mut self, name: &str, earlier: &[&str]) -> String {
        let mut parts = if earlier.is_empty() { self.foundations() } else { self.additions() };
        parts.extend(self.several(0, if earlier.is_empty() { 2 } else { 1 }, Self::global));
        parts.extend(self.chance(12).then(|| self.rewrite_function()));
        parts.extend(self.chance(20).then(|| self.generic_function()));
        // Some modules are mostly transformations, some mostly anything.
        let transformations = self.one_of(&[10, 40, 80]);
        let (least, most) = if self.is_in_root && earlier.is_empty() { (2, 3) } else { (1, 2) };
        parts.extend(
            self.several(least, most, |g| if g.chance(transformations) { g.transformation() } else { g.function() }),
        );
        if self.is_in_root {
            parts.extend([self.library_probe(), self.corner_probe()]);
            parts.extend(self.chance(25).then(|| self.measuring()));
            parts.extend(self.chance(20).then(|| self.boxing()));
            parts.extend(self.chance(4).then(|| self.leaning()));
            parts.extend(self.chance(8).then(|| self.weighing()));
        }
        self.scope.retain(|global| global.is_exported);
        self.functions.retain(|function| !self.private_names.contains(&function.name));
        format!("{}\n\n{}\n", self.heading(name, earlier), parts.join("\n\n"))
    }

    fn heading(&mut self, name: &str, earlier: &[&str]) -> String {
        let mark = if self.dialect == Dialect::Rascal { RASCAL_MARK } else { "// dialect: light" };
        let mut lines = vec![format!("module {name} {mark}")];
        lines.extend((!self.is_in_root && self.chance(8)).then(|| OPTIONAL.to_owned()));
        self.imports.extend(USUAL_IMPORTS);
        lines.extend(std::mem::take(&mut self.imports).iter().map(|library| format!("import {library};")));
        let links: Vec<_> = earlier.iter().map(|_| self.one_of(&["import", "extend"])).collect();
        // Whoever extends a module sees all that it does.
        let skipped = if links.last() == Some(&"extend") { earlier.len() - 1 } else { 0 };
        lines.extend(links.iter().zip(earlier).skip(skipped).map(|(link, module)| format!("{link} {module};")));
        let is_cyclic = !self.is_in_root && self.may_exceed_rascal() && self.chance(10);
        lines.extend(is_cyclic.then(|| "import Main;".to_owned()));
        lines.join("\n")
    }

    fn foundations(&mut self) -> Vec<String> {
        let mut parts = vec![self.data_declarations().join("\n"), self.shape_declaration()];
        if self.has_counter {
            self.scope.push(Variable { global: true, is_exported: true, ..Variable::local("ticks", &Ty::Int) });
            self.functions.push(Signature::new("tick".to_owned(), Vec::new(), &Ty::Int));
            parts.push(COUNTER.to_owned());
        }
        parts
    }

    /// What a module adds to the types and functions of those before it.
    fn additions(&mut self) -> Vec<String> {
        let mut parts = self.several(0, 1, Self::data_addition);
        let may_have_keywords = self.may_exceed_rascal();
        let is_open = |function: &Signature| function.is_open && (may_have_keywords || function.keywords.is_empty());
        if let Some(signature) = self.signature_where(is_open).filter(|_| self.chance(70)) {
            parts.push(self.scoped(|g| g.clause(&signature)));
        }
        parts
    }

    fn global(&mut self) -> String {
        let ty = match self.rng.u32(..12) {
            0 => Ty::Int.function_to(&self.ty()),
            1..6 => Ty::Int,
            _ => self.ty(),
        };
        let (assignable, is_exported) = (self.chance(75), self.chance(60));
        let is_unset = assignable && self.chance(12);
        let name = self.fresh(if is_unset { UNSET } else { "g" });
        // An initialiser that fails keeps the module from loading.
        let mut initial = if is_unset { String::new() } else { format!(" = {}", self.leaf(&ty)) };
        while initial.contains(UNSET) {
            initial = format!(" = {}", self.constant(&ty));
        }
        self.scope.push(Variable { global: true, assignable, is_exported, ..Variable::local(&name, &ty) });
        format!("{}{ty} {name}{initial};", if is_exported { "public " } else { "" })
    }

    /// Marks the end of a statement or declaration, most often that of a clause, for a syntax error.
    fn with_gap(&mut self, text: &str) -> String {
        let is_nested_too = self.chance(30);
        let is_place = |line: &str| {
            let is_link = line.starts_with("import ") || line.starts_with("extend ");
            !is_link && (is_nested_too || line.contains(") = ") && !line.starts_with(' '))
        };
        let ends = text.match_indices(";\n").map(|(at, _)| at);
        let ends: Vec<_> = ends.filter(|&at| text[..at].lines().next_back().is_some_and(is_place)).collect();
        self.pick(&ends).map_or_else(|| text.to_owned(), |at| [&text[..at], " ", GAP, &text[at..]].concat())
    }
}
