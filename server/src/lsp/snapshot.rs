//! The state at one moment, and how the protocol's URIs and positions map to its files and offsets.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::sync::Arc;

use rascal_light_ide::{Edit, Place, Problem, Workspace};
use rascal_light_model::{Code, Severity, Span};
use rascal_light_project::{Encoding, File, FileId, Lines};
use tower_lsp::lsp_types::{
    Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, DiagnosticTag, Location, NumberOrString, Position,
    Range, TextDocumentPositionParams, TextEdit, Url, WorkspaceEdit,
};

use super::peer::{Ability, Peer};
use super::uris::{file_id, uri_of};

/// All that a request needs. Cheap to clone.
#[derive(Clone)]
pub struct Snapshot {
    pub workspace: Workspace,
    pub documents: BTreeMap<FileId, OpenDocument>,
    pub peer: Arc<Peer>,
}

#[derive(Clone)]
pub struct OpenDocument {
    pub uri: Url,
    pub version: i32,
    /// With the editor's own line endings, since its edits refer to them.
    pub text: Lines,
    /// How often checks have published on it.
    pub findings: u64,
}

pub fn from_position(Position { line, character }: Position) -> rascal_light_project::Position {
    rascal_light_project::Position { line, column: character }
}

impl Snapshot {
    pub fn encoding(&self) -> Encoding {
        self.peer.encoding
    }

    /// The live text of an open file.
    pub fn file(&self, uri: &Url) -> Option<&Arc<File>> {
        self.workspace.open_file(&file_id(uri))
    }

    /// For an open file, spelled as the client spells it.
    pub fn uri(&self, file: &Arc<File>) -> Option<Url> {
        let open = self.documents.get(&file.id).map(|document| document.uri.clone());
        open.or_else(|| uri_of(file, self.peer.has(Ability::DOCUMENT_CONTENT)))
    }

    /// A link can give a file several paths. Those that are open count, or else the first.
    pub fn distinct_files<'a>(&self, files: impl Iterator<Item = &'a Arc<File>>) -> BTreeSet<FileId> {
        let real_path = |id: &FileId| id.path()?.canonicalize().ok();
        let mut seen: HashSet<_> = self.documents.keys().filter_map(real_path).collect();
        let mut files: BTreeSet<_> = files.map(|file| file.id.clone()).collect();
        files.retain(|id| self.documents.contains_key(id) || real_path(id).is_none_or(|path| seen.insert(path)));
        files
    }

    pub fn offset(&self, file: &File, position: Position) -> u32 {
        file.lines().offset(from_position(position), self.encoding())
    }

    pub fn span(&self, file: &File, range: Range) -> Span {
        Span::new(self.offset(file, range.start), self.offset(file, range.end))
    }

    pub fn position(&self, file: &File, offset: u32) -> Position {
        let position = file.lines().position(offset, self.encoding());
        Position::new(position.line, position.column)
    }

    pub fn range(&self, file: &File, span: Span) -> Range {
        Range::new(self.position(file, span.start), self.position(file, span.end))
    }

    pub fn location(&self, file: &Arc<File>, span: Span) -> Option<Location> {
        Some(Location::new(self.uri(file)?, self.range(file, span)))
    }

    pub fn location_of(&self, place: &Place) -> Option<Location> {
        self.location(&place.file, place.span)
    }

    /// The open file and the offset that a request is about.
    pub fn cursor(&self, at: &TextDocumentPositionParams) -> Option<(&Arc<File>, u32)> {
        let file = self.file(&at.text_document.uri)?;
        Some((file, self.offset(file, at.position)))
    }

    /// In the line endings of the editor's text.
    pub fn edit(&self, file: &File, edits: &[Edit]) -> Option<WorkspaceEdit> {
        let document = self.documents.get(&file.id)?;
        let convert = |edit: &Edit| {
            TextEdit::new(self.range(file, edit.span), edit.text.replace('\n', document.text.line_ending()))
        };
        Some(WorkspaceEdit::new(HashMap::from([(document.uri.clone(), edits.iter().map(convert).collect())])))
    }

    pub fn diagnostic(&self, file: &File, problem: Problem) -> Diagnostic {
        let related = problem.related.into_iter().filter(|_| self.peer.has(Ability::RELATED_INFORMATION)).filter_map(
            |(file, span, message)| {
                Some(DiagnosticRelatedInformation { location: self.location(&file, span)?, message })
            },
        );
        Diagnostic {
            range: self.range(file, problem.span),
            severity: Some(match problem.severity {
                Severity::Error => DiagnosticSeverity::ERROR,
                Severity::Warning => DiagnosticSeverity::WARNING,
                Severity::Information => DiagnosticSeverity::INFORMATION,
                Severity::Hint => DiagnosticSeverity::HINT,
            }),
            code: Some(NumberOrString::String(problem.code.as_str().into())),
            source: Some(env!("CARGO_PKG_NAME").into()),
            message: problem.message,
            related_information: Some(related.collect::<Vec<_>>()).filter(|related| !related.is_empty()),
            tags: (matches!(problem.code, Code::UnreachableCase | Code::Unused)
                && self.peer.has(Ability::DIAGNOSTIC_TAGS))
            .then(|| vec![DiagnosticTag::UNNECESSARY]),
            ..Diagnostic::default()
        }
    }
}
