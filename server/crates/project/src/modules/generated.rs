//! Modules that a build pastes into a generated one, whose imports they rely on.

use std::sync::Arc;

use rascal_light_model::{Code, Diagnostic, Dialect, Severity};

use super::Modules;
use crate::File;

/// A generated module that holds the text of another.
#[derive(Clone)]
pub(super) struct Whole(Arc<File>);

impl PartialEq for Whole {
    fn eq(&self, other: &Self) -> bool {
        (&self.0.id, self.0.text()) == (&other.0.id, other.0.text())
    }
}

impl Modules {
    /// The one that holds most declarations of the root, word for word. The rest may be newer than the last build.
    pub(super) fn generated_whole(&self, root: &File) -> Option<Whole> {
        if self.dialect(&root.id) != Dialect::Rascal {
            return None;
        }
        let declarations = &root.parsed().module.declarations;
        let holds_most = |whole: &&Arc<File>| {
            let mut missing = declarations.iter().filter(|it| !whole.text().contains(it.span.of(root.text())));
            declarations.len().checked_sub(1).is_some_and(|last| missing.nth(last / 2).is_none())
        };
        let files = self.project_files(root);
        files.iter().filter(|file| file.is_generated() && file.id != root.id).find(holds_most).cloned().map(Whole)
    }
}

impl Whole {
    /// Makes a hint of an unknown name that stands in the generated module too, and so is judged there.
    pub(super) fn excuse(&self, found: &mut Diagnostic, text: &str) {
        if found.code == Code::UnknownName && self.0.may_mention(found.span.of(text)) {
            let name = self.0.module_name();
            found.severity = Severity::Hint;
            found.message += &format!("\nThis text is a part of the generated module `{name}`, and is checked there.");
        }
    }
}
