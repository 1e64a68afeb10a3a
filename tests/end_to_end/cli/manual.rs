//! Holds the manual's examples to the program.

use std::fs;
use std::path::Path;
use std::process::Command;

use rascal_light_model::Code;

use crate::project::{PROGRAM, Project, each};

const REPOSITORY: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

fn page(name: &str) -> String {
    fs::read_to_string(Path::new(REPOSITORY).join("docs").join(name)).unwrap()
}

#[test]
fn every_code_is_listed_and_its_example_raises_it() {
    let page = page("diagnostics.md");
    for code in Code::ALL.iter().map(|code| code.as_str()) {
        let row = page.lines().find(|line| line.starts_with(&format!("| `{code}` |"))).expect(code);
        match row.strip_suffix("` |").and_then(|row| row.rsplit_once("| `")) {
            Some((_, example)) => {
                let project = Project::new(&[("M.rsc", &format!("module M\n{}\n", example.replace("\\|", "|")))]);
                assert_eq!(each(&project.report("M.rsc")["diagnostics"], "code"), [code], "{example}");
            }
            None => assert!(["input-too-large", "unreadable-file"].contains(&code), "{code} has no example"),
        }
    }
}

/// `...` stands for lines that the page leaves out.
#[test]
fn commands_print_what_the_manual_shows() {
    let page = page("cli.md");
    let sessions: Vec<_> = page.split("```console\n$ rascal-light ").skip(1).collect();
    assert!(!sessions.is_empty());
    for session in sessions {
        let (line, shown) = session.split("```").next().unwrap().split_once('\n').unwrap();
        let mut parts = line.split('\'');
        let arguments = parts.next().unwrap().split_whitespace().chain(parts.next());
        let output =
            Command::new(PROGRAM).args(arguments).current_dir(REPOSITORY).env("NO_COLOR", "1").output().unwrap();
        let printed = String::from_utf8(output.stdout).unwrap();
        assert!(shown.split("...\n").all(|part| printed.contains(part)), "{line} prints:\n{printed}");
    }
}
