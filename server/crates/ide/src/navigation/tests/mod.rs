//! Fixtures mark the cursor with `$0`. Results are shown as the text with «marks» around places.

mod completion;
mod grammars;
mod names;
mod rename;
mod structure;

use std::collections::BTreeMap;
use std::path::PathBuf;

use rascal_light_project::FileId;

use super::Place;
use crate::memory_disk::MemoryDisk;
use crate::{Check, Workspace};

struct Fixture {
    workspace: Workspace,
    id: FileId,
    cursor: u32,
}

impl Fixture {
    /// Each text starts with its `module` header. The first is open, and holds the cursor if there is one.
    fn new(texts: &[&str]) -> Self {
        let path = |text: &str| PathBuf::from(format!("/project/{}.rsc", text.split_whitespace().nth(1).unwrap()));
        let files = texts.iter().map(|text| text.replace("$0", "")).map(|text| (path(&text), text));
        let mut workspace = Workspace::new(Box::new(MemoryDisk(files.collect())));
        workspace.set_folders(vec!["/project".into()]);
        let open = texts[0].replace("$0", "");
        let id = FileId::from(path(&open));
        workspace.open(id.clone(), &open);
        Self { workspace, id, cursor: texts[0].find("$0").unwrap_or(0) as u32 }
    }

    /// One module, given without its header.
    fn of(text: &str) -> Self {
        Self::new(&[&format!("module M\n{text}")])
    }

    fn check(&mut self) {
        let Check::Done(checked) = self.workspace.check(&self.workspace.settled(), &self.id, &|| false, None) else {
            panic!("the check did not finish");
        };
        self.workspace.record(&self.id, Some(checked));
    }

    /// Gives the module of [`Self::of`] a new text and cursor, without a check.
    fn edit(&mut self, text: &str) {
        let text = format!("module M\n{text}");
        self.cursor = text.find("$0").unwrap() as u32;
        self.workspace.edit(&self.id, &text.replace("$0", ""));
    }
}

/// The files that hold these places, with each place replaced. The header of `M` is left out.
fn rewritten(places: impl IntoIterator<Item = Place>, replace: impl Fn(&str) -> String) -> Vec<String> {
    let mut files = BTreeMap::<_, (String, Vec<_>)>::new();
    for Place { file, span } in places {
        files.entry(file.id.clone()).or_insert_with(|| (file.text().to_owned(), Vec::new())).1.push(span);
    }
    let texts = files.into_values().map(|(mut text, mut spans)| {
        spans.sort();
        for span in spans.into_iter().rev() {
            text.replace_range(span.start as usize..span.end as usize, &replace(span.of(&text)));
        }
        text.trim_start_matches("module M\n").to_owned()
    });
    texts.collect()
}

fn marked(places: impl IntoIterator<Item = Place>) -> Vec<String> {
    rewritten(places, |name| format!("«{name}»"))
}

/// A fixture without its marks.
fn unmarked(text: &str) -> String {
    text.replace(['«', '»'], "")
}
