//! Holds the messages to their snapshots in `tests/messages`, word for word.
//!
//! To renew the snapshots, run `scripts/renew-snapshots` and read the diff.

mod commands;
mod editor;
mod limits;
mod projects;

use crate::project::{Project, Run, arguments};

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/messages");

fn assert_snapshot(name: &str, project: &Project, text: &str) {
    let root = project.path("").display().to_string();
    let text = text.replace(&root, "").replace(&root.replace(' ', "%20"), "");
    insta::with_settings!({ snapshot_path => FOLDER, prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!(name, text);
    });
}

fn session(project: &Project, line: &str) -> String {
    let Run { status, stdout, stderr } = project.run(&arguments(line));
    format!("$ rascal-light {line}\n{stdout}{stderr}[status {status}]\n\n")
}
