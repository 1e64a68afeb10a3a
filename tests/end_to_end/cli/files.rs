//! Files as people save them, and files that cannot be used.

use serde_json::Value;

use crate::project::{Project, assert_contains, each, items};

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

#[test]
fn long_lists_and_chains_are_ordinary() {
    let text = format!(
        "module M\nlist[int] numbers() = [{}];\nint sum(int n) = {};\nint pick(int n) {{ {} return 0; }}\n",
        (0..50_000).map(|n| n.to_string()).collect::<Vec<_>>().join(", "),
        ["n"; 2000].join(" + "),
        (0..2000).map(|n| format!("if (n == {n}) return {n}; else ")).collect::<String>(),
    );
    let report = report_on(text.as_bytes());
    assert_eq!(each(&report["functions"], "name"), ["numbers", "sum", "pick"]);
    assert!(items(&report["diagnostics"]).iter().all(|found| found["severity"] == "information"), "{report}");
}

#[cfg(target_os = "linux")]
#[test]
fn nesting_past_the_limit_is_an_error_within_2_gibibytes() {
    for (open, close) in [("[", "]"), ("(", ")"), ("-", "")] {
        let text = format!("module M\nvalue f() = {}1{};\n", open.repeat(100_000), close.repeat(100_000));
        let project = Project::new(&[("M.rsc", &text)]);
        let mut capped = std::process::Command::new("sh");
        capped.args(["-c", r#"ulimit -v 2097152 && exec "$0" check M.rsc"#, crate::project::PROGRAM]);
        let output = capped.current_dir(project.path("")).env("NO_COLOR", "1").output().unwrap();
        let printed = String::from_utf8(output.stdout).unwrap();
        assert_contains(&printed, "error[input-too-large]");
        assert!(printed.len() < 2000, "the excerpt is cut");
        assert_eq!(output.status.code(), Some(1));
    }
}
