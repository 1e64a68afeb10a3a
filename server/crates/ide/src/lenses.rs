//! A function's verdicts, and a way to run a test, above the function.

use rascal_light_model::{Name, Span};
use rascal_light_project::FileId;

use crate::testing::tests_in;
use crate::{Tally, Workspace};

pub struct Lens {
    /// The function's name.
    pub span: Span,
    pub title: String,
    pub kind: LensKind,
}

pub enum LensKind {
    /// Opens [`Workspace::shape_document`] at its span.
    Verdicts,
    RunTest(Name),
}

impl Workspace {
    /// In source order.
    pub fn lenses(&self, id: &FileId) -> Vec<Lens> {
        let mut lenses = Vec::new();
        for current in self.current(id) {
            lenses.extend(current.functions().filter(|f| !f.properties.is_empty()).filter_map(|function| {
                let title = Tally::from_iter(&function.properties).to_string();
                Some(Lens { span: current.to_live(function.name_span)?, title, kind: LensKind::Verdicts })
            }));
        }
        lenses.extend(self.open_file(id).into_iter().flat_map(|file| tests_in(file)).map(|name| Lens {
            span: name.span,
            title: "Run test".into(),
            kind: LensKind::RunTest(name.name.clone()),
        }));
        lenses.sort_by_key(|lens| lens.span);
        lenses
    }
}
