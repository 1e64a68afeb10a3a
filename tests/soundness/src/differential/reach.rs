//! The code that a call may run.

use rascal_light_model::core::{Body, Effect, Function, PatternKind};
use rascal_light_model::{Program, Type};

pub struct Reach<'a> {
    program: &'a Program,
    functions: Vec<&'a Function>,
}

impl<'a> Reach<'a> {
    pub fn of(program: &'a Program, function: &Function) -> Self {
        let mut functions: Vec<&Function> = Vec::new();
        let mut pending = program.overloads_of(function.id).functions;
        pending.extend(program.globals().iter().filter_map(|&id| program.global(id).initialiser));
        while let Some(id) = pending.pop() {
            if functions.iter().all(|known| known.id != id) {
                functions.push(program.function(id));
                pending.extend(&program.function(id).callees);
            }
        }
        Self { program, functions }
    }

    /// Each of the library's functions, as in `List::size`.
    pub fn library_functions(&self) -> impl Iterator<Item = String> {
        let of_library = self.functions.iter().filter(|function| function.library);
        of_library.map(|function| format!("{}::{}", self.program.module_name(function.module), function.name))
    }

    pub fn calls(&self, names: &[&str]) -> bool {
        self.library_functions().any(|name| names.contains(&name.as_str()))
    }

    /// Whether the text of a clause of the program's own has this in it, outside its contracts.
    pub fn mentions(&self, piece: &str) -> bool {
        self.functions.iter().filter(|function| !function.library).any(|function| {
            let text = self.program.text(function.module);
            let code = |start: u32, end: u32| text.get(start as usize..end as usize).unwrap_or_default();
            function.clauses.iter().any(|clause| code(clause.header.start, clause.span.end).contains(piece))
        })
    }

    /// Whether a function takes a constructor first in one clause, and any node or value there in another.
    pub fn has_clause_for_constructor(&self) -> bool {
        self.functions.iter().filter(|function| !function.library).any(|function| {
            let mut firsts = function.clauses.iter().filter_map(|clause| clause.parameters.first());
            function.signatures.iter().any(|types| matches!(types.first(), Some(Type::Node | Type::Value)))
                && firsts.any(|first| matches!(first.kind, PatternKind::Constructor(..)))
        })
    }

    pub fn has_early_global(&self) -> bool {
        self.program.globals().iter().any(|&id| self.program.is_initialised_early(id))
    }

    pub fn has_copied_global(&self) -> bool {
        self.functions.iter().flat_map(|function| &function.globals).any(|&id| self.program.global(id).has_copies)
    }

    /// Whether a constructor has the name of a function in at least so many modules.
    pub fn has_rewrite_functions(&self, modules: usize) -> bool {
        self.program.rewrite_overloads().iter().any(|overloads| overloads.functions.len() >= modules)
    }

    pub fn has_unset_global(&self) -> bool {
        self.program.globals().iter().any(|&id| self.program.global(id).may_start_unassigned)
    }

    pub fn imports_global(&self, name: &str) -> bool {
        let mut globals = self.program.globals().iter().map(|&id| self.program.global(id));
        globals.any(|global| global.name == name && global.module != self.program.root())
    }

    pub fn may_catch(&self) -> bool {
        ["catch", "finally", "?)", "] ? ", "@mark ? "].iter().any(|handler| self.mentions(handler))
    }

    /// Whether it may use files or change a setting. Such a call is never given to Rascal, which would do so.
    pub fn touches_the_world(&self) -> bool {
        let is_draw = |function: &Function| function.name.starts_with("arb") && function.name != "arbSeed";
        let mut clauses = self.functions.iter().filter(|function| !is_draw(function)).flat_map(|it| &it.clauses);
        clauses.any(|clause| match &clause.body {
            Body::Native(native) => native.effect == Effect::World,
            Body::Foreign => true,
            Body::Expr(_) => false,
        })
    }
}
