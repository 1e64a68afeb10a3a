//! Silences a problem with `@allow`: on the declaration that holds it, or else on the module.

use rascal_light_model::{Code, Severity, Span};
use rascal_light_project::File;
use rascal_light_syntax::ast::{DeclarationKind, TagBody};

use super::action::{Action, Effect};
use super::lines::indentation;
use super::target::after_tags;
use crate::Problem;

pub(super) fn offer(file: &File, problem: &Problem) -> Option<Action> {
    if problem.severity == Severity::Hint || matches!(problem.code, Code::SyntaxError | Code::InputTooLarge) {
        return None;
    }
    let (module, text, code) = (&file.parsed().module, file.text(), problem.code.as_str());
    let (scope, tags, offset) = match module.declarations.iter().find(|it| it.span.covers(problem.span)) {
        Some(declaration) => {
            let scope = match &declaration.kind {
                DeclarationKind::Function(function) => function.signature.name.span.of(text),
                _ => "this declaration",
            };
            (scope, &declaration.tags, after_tags(declaration, text))
        }
        None => {
            let before_name = Span::new(0, module.name.as_ref()?.span().start).of(text);
            ("this module", &module.tags, before_name.rfind("module")? as u32)
        }
    };
    let last_allowed =
        tags.iter().find_map(|tag| if let TagBody::Allow(codes) = &tag.body { codes.last() } else { None });
    let effect = match last_allowed {
        Some(last) => Effect::insert(last.span.end, format!(", {code}")),
        None => Effect::insert(offset, format!("@allow{{{code}}}\n{}", indentation(text, offset))),
    };
    Some(Action::quick_fix(format!("Allow {code} in {scope}"), effect))
}
