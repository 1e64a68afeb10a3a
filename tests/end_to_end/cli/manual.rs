//! Holds the manual's examples to the program, and its links to its pages.

use std::fs;
use std::path::Path;
use std::process::Command;

use rascal_light_model::Code;

use crate::project::{PROGRAM, Project, Run, arguments, each};

const REPOSITORY: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

pub fn page(name: &str) -> String {
    fs::read_to_string(Path::new(REPOSITORY).join("docs").join(name)).unwrap()
}

/// The language and the text of each.
pub fn code_blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap())
}

/// Runs the command on the first line of a block. In the output under it, `...` stands for what the page leaves out.
pub fn assert_prints(session: &str, folder: &Path) {
    let (line, shown) = session.strip_prefix("$ rascal-light ").unwrap().split_once('\n').unwrap();
    let printed = Run::of(Command::new(PROGRAM).args(arguments(line)).current_dir(folder).env("NO_COLOR", "1")).stdout;
    let rest = shown.split("...\n").try_fold(&*printed, |rest, part| Some(&rest[rest.find(part)? + part.len()..]));
    assert!(rest.is_some(), "{line} prints:\n{printed}\nbut the manual shows:\n{shown}");
}

#[test]
fn every_code_is_listed_and_its_example_raises_it() {
    let page = page("diagnostics.md");
    for code in Code::ALL.iter().map(|code| code.as_str()) {
        let row = page.lines().find(|line| line.starts_with(&format!("| `{code}` |"))).expect(code);
        match row.strip_suffix("` |").and_then(|row| row.rsplit_once("| `")) {
            Some((_, example)) => {
                let project = Project::new(&[("M.rsc", &format!("module M\n{}\n", example.replace("\\|", "|")))]);
                let dialect = if matches!(code, "pitfall" | "unused") { "rascal" } else { "light" };
                let report = &project.check(&["--dialect", dialect, "M.rsc"])[0];
                assert_eq!(each(&report["diagnostics"], "code"), [code], "{example}");
            }
            None => {
                assert!(["module-name", "input-too-large", "unreadable-file"].contains(&code), "{code} has no example")
            }
        }
    }
}

#[test]
fn commands_print_what_the_manual_shows() {
    let page = page("cli.md");
    let sessions: Vec<_> = code_blocks(&page).filter(|(language, _)| *language == "console").collect();
    assert!(!sessions.is_empty());
    sessions.into_iter().for_each(|(_, session)| assert_prints(session, Path::new(REPOSITORY)));
}

#[test]
fn the_opening_contracts_are_verified() {
    let page = page("contracts.md");
    let example = page.split("```rascal\n").nth(1).unwrap().split("```").next().unwrap();
    let report = Project::new(&[("M.rsc", example)]).report("M.rsc");
    assert_eq!(each(&report["properties"], "verdict"), ["verified"; 2]);
}

#[test]
fn the_worked_visit_has_the_shape_that_is_shown() {
    let page = page("architecture.md");
    let blocks: Vec<_> = code_blocks(page.split_once("### One `visit`").unwrap().1).collect();
    assert_prints(blocks[1].1, &Project::new(&[("Cancel.rsc", blocks[0].1)]).path(""));
}

#[test]
fn the_unverified_contract_is_explained_as_shown() {
    let page = page("unverified.md");
    let blocks: Vec<_> = code_blocks(&page).collect();
    let project = Project::new(&[("Passes.rsc", blocks[0].1)]);
    assert_prints(blocks[1].1, &project.path(""));
    let lines = |arguments: &[&str], field: &str| {
        let places = project.check(arguments)[0]["diagnostics"][0][field].take();
        places.as_array().map(|places| places.iter().map(|place| place["line"].as_u64().unwrap()).collect::<Vec<_>>())
    };
    assert_eq!(lines(&["--explain", "Passes.rsc"], "related"), Some(vec![7, 15]));
    assert_eq!(lines(&["Passes.rsc"], "chain"), None);
    assert_eq!(lines(&["--explain", "Passes.rsc"], "chain"), Some(vec![7, 15, 15]));
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let root = Path::new(REPOSITORY);
    let pages = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let mut followed = 0;
    for page in pages
        .filter(|path| path.extension().is_some_and(|it| it == "md"))
        .chain(["README.md", "CONTRIBUTING.md"].map(|name| root.join(name)))
    {
        let text = fs::read_to_string(&page).unwrap();
        let links = text.split("](").skip(1).map(|rest| rest.split(')').next().unwrap());
        for link in links.filter(|link| !link.starts_with("https://")) {
            let (file, wanted) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.parent().unwrap().join(file) };
            let has_heading = || fs::read_to_string(&target).unwrap().lines().any(|line| anchor(line) == wanted);
            assert!(target.exists() && (wanted.is_empty() || has_heading()), "{link} in {}", page.display());
            followed += 1;
        }
    }
    assert!(followed > 20, "only {followed}");
}

/// As GitHub makes it. Empty if the line is no heading.
fn anchor(line: &str) -> String {
    let title = line.strip_prefix('#').unwrap_or_default().trim_start_matches('#').trim();
    title.to_lowercase().replace(' ', "-").replace(|it: char| !it.is_alphanumeric() && it != '-', "")
}
