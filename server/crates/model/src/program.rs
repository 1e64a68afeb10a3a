//! One root module, linked with all that it imports.

use crate::core::{Function, FunctionId, Global, GlobalId, ModuleId, Overloads, ShapeDefinition, ShapeId};
use crate::{Diagnostic, Dialect, Name, Source, Type, Types};

pub struct Program {
    types: Types,
    modules: Vec<Source>,
}

impl Program {
    /// `imports` holds the modules that the root reaches, in any order; the library's are added here.
    /// `assigned_elsewhere` tells whether some other module of the project assigns a name.
    pub fn new(root: Source, _imports: Vec<Source>, _assigned_elsewhere: &dyn Fn(&str) -> bool) -> Self {
        Self { types: Types::default(), modules: vec![root] }
    }

    /// A module that imports from the library only.
    pub fn from_text(text: &str, dialect: Dialect) -> Self {
        let parsed = std::sync::Arc::new(rascal_light_syntax::parse(text));
        Self::new(Source::new("Main".into(), parsed, dialect), Vec::new(), &|_| false)
    }

    pub fn types(&self) -> &Types {
        &self.types
    }
    pub fn root(&self) -> ModuleId {
        ModuleId(0)
    }
    pub fn text(&self, module: ModuleId) -> &str {
        &self.modules[module.0 as usize].parsed.text
    }
    pub fn module_name(&self, module: ModuleId) -> &Name {
        &self.modules[module.0 as usize].name
    }
    pub fn dialect(&self, module: ModuleId) -> Dialect {
        self.modules[module.0 as usize].dialect
    }
    pub fn root_functions(&self) -> &[FunctionId] {
        &[]
    }
    pub fn function(&self, _id: FunctionId) -> &Function {
        unreachable!("no function has an id yet")
    }
    pub fn overloads_of(&self, _id: FunctionId) -> Overloads {
        Overloads::default()
    }
    pub fn global(&self, _id: GlobalId) -> &Global {
        unreachable!("no global has an id yet")
    }
    pub fn assigned_globals(&self) -> &[GlobalId] {
        &[]
    }
    pub fn escaping_root_functions(&self) -> Vec<FunctionId> {
        Vec::new()
    }
    pub fn shapes(&self) -> &[ShapeDefinition] {
        &[]
    }
    pub fn visible_shapes(&self) -> Vec<ShapeId> {
        Vec::new()
    }
    pub fn is_type_name(&self, _name: &str) -> bool {
        false
    }
    pub fn type_text(&self, _ty: &Type) -> String {
        String::new()
    }
    pub fn declarations_fingerprint(&self) -> u64 {
        0
    }
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        Vec::new()
    }
    /// The function without parameters that [`Source::with_expression`] added to the root.
    pub fn expression(&self) -> Option<FunctionId> {
        None
    }
}

/// Whether the built-in library has a module of this name.
pub fn is_library_module(_name: &str) -> bool {
    false
}
