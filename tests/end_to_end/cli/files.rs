//! Files as people save them, and files that cannot be used.

use serde_json::Value;

use crate::project::{Project, assert_contains, each};

const CLEAN: &str = "module M\n// naïve\nstr greeting() = \"café €\n  'ends\";\nint f(map[int, int] m) = m[0];\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn report_on(content: &[u8]) -> Value {
    let project = Project::new(&[]);
    project.write("M.rsc", content);
    project.report("M.rsc")
}

#[test]
fn every_way_to_save_a_text_gives_the_same_report() {
    let clean = report_on(CLEAN.as_bytes());
    assert_contains(clean["functions"][0]["returns"].as_str().unwrap(), "café €");
    assert_eq!(each(&clean["diagnostics"], "code"), ["missing-key"]);

    let marked = format!("\u{FEFF}{CLEAN}");
    let variants: [(&str, Vec<u8>); 12] = [
        ("UTF-8 with a mark", marked.clone().into()),
        ("UTF-16LE", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16LE without a mark", utf16(CLEAN, u16::to_le_bytes)),
        ("UTF-16BE without a mark", utf16(CLEAN, u16::to_be_bytes)),
        ("Windows-1252", encoding_rs::WINDOWS_1252.encode(CLEAN).0.into()),
        ("CRLF", CLEAN.replace('\n', "\r\n").into()),
        ("CR", CLEAN.replace('\n', "\r").into()),
        ("tabs", CLEAN.replace(" = ", "\t=\t").into()),
        ("Unicode spaces", CLEAN.replace(" = ", "\u{A0}=\u{2003}").into()),
        ("no final newline", CLEAN.trim_end().into()),
        ("Ctrl-Z at the end", format!("{CLEAN}\u{1A}").into()),
    ];
    for (name, content) in variants {
        assert_eq!(report_on(&content), clean, "{name}");
    }
}

/// Checks `path` beside a good file, which must still be checked.
#[track_caller]
fn assert_refused(project: &Project, path: &str, code: &str, cause: &str) {
    project.write("Good.rsc", "module Good\nint f() = 1;\n");
    let reports = project.check(&[path, "Good.rsc"]);
    assert_eq!(each(&reports[0]["diagnostics"], "code"), [code]);
    assert_contains(reports[0]["diagnostics"][0]["message"].as_str().unwrap(), cause);
    assert_eq!(each(&reports[1]["functions"], "name"), ["f"]);

    let run = project.run(&["check", path, "Good.rsc"]);
    assert_contains(&run.stdout, &format!("error[{code}]: cannot read {path}: "));
    assert_eq!(run.status, 1);
}

#[test]
fn an_unusable_file_gets_its_cause() {
    let project = Project::new(&[("Empty.rsc", ""), ("Blank.rsc", " \n"), ("bare/notes.txt", "")]);
    project.write("Binary.rsc", (0..=255).collect::<Vec<u8>>());
    project.write("Wide.rsc", b"\xFF\xFE\0\0m\0\0\0");
    project.write("Huge.rsc", vec![b' '; (4 << 20) + 1]);
    assert_refused(&project, "Empty.rsc", "unreadable-file", "it is empty");
    assert_refused(&project, "Blank.rsc", "unreadable-file", "it is empty");
    assert_refused(&project, "Binary.rsc", "unreadable-file", "it is binary");
    assert_refused(&project, "Wide.rsc", "unreadable-file", "UTF-32");
    assert_refused(&project, "Missing.rsc", "unreadable-file", "it does not exist");
    assert_refused(&project, "bare", "unreadable-file", "it holds no .rsc file");
    assert_refused(&project, "Huge.rsc", "input-too-large", "the limit is 4 MiB");
}

#[cfg(unix)]
#[test]
fn links_that_loop_or_lead_to_no_file_are_harmless() {
    use std::os::unix::fs::symlink;

    let project = Project::new(&[("src/M.rsc", "module M\nimport Absent;\n")]);
    symlink(project.path("src"), project.path("src/again")).unwrap();
    assert_eq!(each(&project.check(&["src"]).into(), "path"), ["src/M.rsc"]);

    symlink("Itself.rsc", project.path("Itself.rsc")).unwrap();
    assert_refused(&project, "Itself.rsc", "unreadable-file", "symbolic links");
    let made = std::process::Command::new("mkfifo").arg(project.path("Pipe.rsc")).status().unwrap();
    assert!(made.success());
    assert_refused(&project, "Pipe.rsc", "unreadable-file", "not a regular file");
}

#[cfg(unix)]
#[test]
fn folders_that_all_link_to_one_another_are_checked_once_each() {
    let (project, folders) = (Project::new(&[]), 0..16);
    for from in folders.clone() {
        project.write(&format!("{from}/M.rsc"), format!("module M\nint f{from}() = 1;\n"));
        for to in folders.clone() {
            std::os::unix::fs::symlink(format!("../{to}"), project.path(&format!("{from}/to{to}"))).unwrap();
        }
    }
    std::os::unix::fs::symlink("nowhere", project.path("dangling")).unwrap();
    let reports = project.check(&["."]);
    let mut checked: Vec<_> = reports.iter().map(|report| each(&report["functions"], "name").concat()).collect();
    checked.sort_by_key(|name| (name.len(), name.clone()));
    assert_eq!(checked, folders.map(|folder| format!("f{folder}")).collect::<Vec<_>>());
}

#[test]
fn a_folder_is_searched_without_its_hidden_and_ignored_parts() {
    let text = "module M\n";
    let files = [
        (".gitignore", "target\n"),
        ("b/M.rsc", text),
        ("a/M.rsc", text),
        ("target/M.rsc", text),
        (".old/M.rsc", text),
    ];
    assert_eq!(each(&Project::new(&files).check(&["."]).into(), "path"), ["./a/M.rsc", "./b/M.rsc"]);
}
