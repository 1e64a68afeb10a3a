//! The parameters of a field or variable that holds a function.

use rascal_light_model::Type;
use rascal_light_syntax::ast::{self, Data, DeclarationKind, TypeKind};

use super::navigator::Navigator;
use super::surroundings::Surroundings;

/// The type of a function, in parts as they are shown.
pub(super) struct FunctionType {
    pub result: String,
    pub parameters: Vec<String>,
}

impl Navigator {
    /// The types of what is called at the bracket at this position, if that is a field or a variable.
    pub(super) fn function_values(&self, around: &Surroundings, bracket: usize, offset: u32) -> Vec<FunctionType> {
        if around.before(bracket, 2) == "." {
            let owner = self.type_of_path(around, bracket - 2, offset);
            let declared = self.declared_fields(&owner, around.before(bracket, 1).trim_start_matches('\\'));
            if !declared.is_empty() {
                return declared;
            }
        }
        let Type::Function(result, parameters) = self.type_of_path(around, bracket, offset) else { return Vec::new() };
        let text = |ty| self.linked.program.type_text(ty);
        vec![FunctionType { result: text(&result), parameters: parameters.iter().map(text).collect() }]
    }

    /// Only the declaration of a field has the names of its parameters. An owner of no known type may be any.
    fn declared_fields(&self, owner: &Type, name: &str) -> Vec<FunctionType> {
        let program = &self.linked.program;
        let may_own = |data: &Data| match owner {
            Type::Data(id, _) => program.types().data(*id).name == data.name.last.name,
            other => other.is_vague(),
        };
        let mut found = Vec::new();
        for parsed in program.modules().map(|module| &program.source(module).parsed) {
            let data = parsed.module.declarations.iter().filter_map(|declaration| match &declaration.kind {
                DeclarationKind::Data(data) if may_own(data) => Some(data),
                _ => None,
            });
            for (_, ty) in data.flat_map(fields).filter(|(field, _)| field.name == name) {
                let TypeKind::Function { result, parameters } = &ty.kind else { continue };
                let text = |parameter: &ast::TypeArgument| {
                    let name = parameter.name.iter().map(|name| name.span.of(&parsed.text));
                    [parameter.ty.span.of(&parsed.text)].into_iter().chain(name).collect::<Vec<_>>().join(" ")
                };
                let (result, parameters) = (result.span.of(&parsed.text).into(), parameters.iter().map(text).collect());
                found.push(FunctionType { result, parameters });
            }
        }
        found
    }
}

fn fields(data: &Data) -> impl Iterator<Item = (&ast::Ident, &ast::Type)> {
    let positional = data.variants.iter().flat_map(|it| &it.fields).filter_map(|it| Some((it.name.as_ref()?, &it.ty)));
    let keywords = data.variants.iter().flat_map(|it| &it.keywords).chain(&data.common_keywords);
    positional.chain(keywords.map(|it| (&it.name, &it.ty)))
}
