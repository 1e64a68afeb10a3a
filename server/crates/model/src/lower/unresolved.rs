//! Names that resolve to nothing.

use rascal_light_syntax::ast::QualifiedName;

use super::Lowerer;
use super::frame::Frame;
use crate::checks::spelling::{MAX_COMPARED, nearest, suggestion};
use crate::names::SymbolKind;
use crate::{Code, Program};

const BASIC_TYPES: [&str; 10] = ["bool", "datetime", "int", "loc", "node", "num", "real", "str", "value", "void"];

/// The name in the root's scope that this one may be a slip for.
fn meant<'a>(program: &'a Program, frame: &'a Frame, name: &str, what: &str) -> Option<&'a str> {
    let is_wanted = |kind| match kind {
        SymbolKind::Data | SymbolKind::Alias | SymbolKind::Nonterminal => what == "type",
        SymbolKind::Constructor => !matches!(what, "type" | "variable"),
        SymbolKind::Function => !matches!(what, "type" | "variable" | "constructor"),
        SymbolKind::Global => matches!(what, "name" | "variable"),
        _ => false,
    };
    let declared = program.visible_declarations().take(MAX_COMPARED).filter(|(_, declared)| is_wanted(declared.kind));
    let declared = declared.map(|(_, declared)| declared.name.as_str());
    match what {
        "type" => nearest(name, BASIC_TYPES.into_iter().chain(declared)),
        "constructor" => nearest(name, declared),
        _ => nearest(name, frame.names_in_scope().chain(declared)),
    }
}

impl Lowerer<'_> {
    /// Reports a name that resolves to nothing, unless it has an excuse. Gives the reason for its `Unknown`.
    pub fn unresolved(&mut self, name: &QualifiedName, what: &str) -> String {
        let (program, last) = (self.program, &name.last.name);
        let meant = || meant(program, &self.frame, last, what).filter(|_| name.simple().is_some());
        if let Some(excuse) = program.excuse(self.module, last) {
            if program.scope(self.module).unresolved && !program.opaque_constructors.contains(last) {
                self.checks.doubtful(&name.last, meant);
            }
            return excuse;
        }
        let hint = match last.as_str() {
            "result" | "old" if self.frame.contract.is_some() => Some("Only `@ensures` can use it.".to_owned()),
            _ if program.shape_named(self.module, last).is_some() => {
                Some("A shape is a type only in the patterns of a contract.".to_owned())
            }
            _ if self.module != program.root() => None,
            _ if matches!(what, "type" | "constructor") => program.whereabouts_of_type(self.module, last),
            _ => program.whereabouts_of_value(self.module, last),
        };
        let advice = match hint {
            Some(hint) => format!("\n{hint}"),
            None => suggestion((self.module == program.root()).then(meant).flatten()),
        };
        self.report(Code::UnknownName, name.span(), format!("unknown {what} `{}`{advice}", name.joined()));
        format!("`{}` is unknown", name.joined())
    }
}
