//! `rascal-light format`. The style itself is tested in its crate.

use std::fs;
use std::path::Path;

use super::manual::{code_blocks, page};
use crate::project::{Project, Run, assert_contains, texts_past_limits};

const MESSY: &str = "module M\nint f(int a){a;b;// café\n}";
const TIDY: &str = "module M\nint f(int a) {\n  a;\n  b; // café\n}\n";

#[test]
fn it_rewrites_the_files_that_change_and_lists_them() {
    let project = Project::new(&[("src/Messy.rsc", MESSY), ("src/Tidy.rsc", TIDY), ("src/notes.txt", MESSY)]);
    let modified = || fs::metadata(project.path("src/Tidy.rsc")).unwrap().modified().unwrap();
    let before = modified();

    let run = project.run(&["format", "--check", "src"]);
    assert_eq!((run.status, &*run.stdout), (1, "src/Messy.rsc\n"));
    assert_eq!(run.stderr, "2 files: 1 would change, 1 already formatted.\n");
    assert_eq!(project.read("src/Messy.rsc"), MESSY);

    let run = project.run(&["format", "src"]);
    assert_eq!((run.status, &*run.stdout), (0, "src/Messy.rsc\n"));
    assert_eq!([project.read("src/Messy.rsc"), project.read("src/notes.txt")], [TIDY, MESSY]);
    assert_eq!((modified(), fs::read_dir(project.path("src")).unwrap().count()), (before, 3));

    let run = project.run(&["format", "--check", "src"]);
    assert_eq!((run.status, &*run.stdout), (0, ""));
}

#[test]
fn the_examples_and_the_library_are_formatted() {
    let repository = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let mut command = Project::new(&[]).command(&["format", "--check", "examples", "server/crates/model/library"]);
    let run = Run::of(command.current_dir(repository));
    assert!(run.status == 0, "Run `cargo run -- format` on these:\n{}{}", run.stdout, run.stderr);
}

#[test]
fn the_manual_shows_what_it_does() {
    let page = page("formatting.md");
    let examples: Vec<_> = code_blocks(&page).filter(|(language, _)| *language == "rascal").collect();
    let project = Project::new(&[("M.rsc", examples[0].1)]);
    project.run(&["format", "M.rsc"]);
    assert_eq!(project.read("M.rsc"), examples[1].1);
}

#[test]
fn a_file_keeps_its_encoding_and_line_ends() {
    let encodings: [fn(&str) -> Vec<u8>; 7] = [
        |text| format!("\u{FEFF}{text}").into(),
        |text| format!("\u{FEFF}\u{FEFF}{text}\u{1A}").into(),
        |text| text.replace('\n', "\r\n").into(),
        |text| text.replace('\n', "\r").into(),
        |text| encoding_rs::WINDOWS_1252.encode(text).0.into(),
        |text| format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    let project = Project::new(&[]);
    for encode in encodings {
        project.write("M.rsc", encode(MESSY));
        assert_eq!(project.run(&["format", "M.rsc"]).status, 0);
        assert_eq!(fs::read(project.path("M.rsc")).unwrap(), encode(TIDY));
    }
}

#[test]
fn a_file_with_an_error_is_left_alone_and_the_others_are_formatted() {
    let [(_, too_deep), ..] = texts_past_limits();
    let damaged = [b"\xEF\xBB\xBF", MESSY.as_bytes(), b"// \xFF"].concat();
    let bad: [(&[u8], &str); 4] = [
        (b"module  M\r\nint f() = ;", "cannot format Bad.rsc:2:11: expected"),
        (&damaged, "cannot format Bad.rsc: it has bytes that are not valid UTF-8"),
        (too_deep.as_bytes(), "1000 levels"),
        (b"\0\x01\x02\x03\x04", "it is binary"),
    ];
    for (bytes, cause) in bad {
        let project = Project::new(&[("Good.rsc", MESSY)]);
        project.write("Bad.rsc", bytes);
        let run = project.run(&["format", "Bad.rsc", "Good.rsc"]);
        assert_contains(&run.stderr, cause);
        assert_eq!((run.status, project.read("Good.rsc")), (1, TIDY.into()));
        assert_eq!(fs::read(project.path("Bad.rsc")).unwrap(), bytes);
    }
}

#[cfg(unix)]
#[test]
fn links_and_permissions_stay_and_a_read_only_file_is_not_written() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let project = Project::new(&[("Real.rsc", MESSY), ("Locked.rsc", MESSY)]);
    symlink("Real.rsc", project.path("Link.rsc")).unwrap();
    for (name, mode) in [("Real.rsc", 0o750), ("Locked.rsc", 0o444)] {
        fs::set_permissions(project.path(name), fs::Permissions::from_mode(mode)).unwrap();
    }
    let run = project.run(&["format", "Link.rsc", "Locked.rsc"]);
    assert_contains(&run.stderr, "cannot write Locked.rsc: it is read-only");
    assert_eq!((run.status, project.read("Real.rsc"), project.read("Locked.rsc")), (1, TIDY.into(), MESSY.into()));
    assert!(project.path("Link.rsc").is_symlink());
    assert_eq!(fs::metadata(project.path("Real.rsc")).unwrap().permissions().mode() & 0o777, 0o750);
}

#[test]
fn the_project_chooses_the_style_and_flags_override_it() {
    let project = Project::new(&[("M.rsc", MESSY), ("rascal-light.toml", "[format]\nindent = \"tab\"\nwidth = 40")]);
    project.write("Long.rsc", "int f() = aLongFunctionName(anArgument, 1);");
    project.run(&["format", "."]);
    assert_eq!(project.read("M.rsc"), TIDY.replace("  ", "\t"));
    assert_eq!(project.read("Long.rsc"), "int f() =\n\taLongFunctionName(anArgument, 1);\n");
    project.run(&["format", "--indent", "4", "M.rsc"]);
    assert_eq!(project.read("M.rsc"), TIDY.replace("  ", "    "));

    let run = project.run(&["format", "--indent", "0", "M.rsc"]);
    assert_eq!(run.status, 2);
    assert_contains(&run.stderr, "it must be a number from 1 to 16, or \"tab\"");
}

#[test]
fn a_dash_formats_standard_input() {
    let project = Project::new(&[("messy", MESSY), ("broken", "int f() = ;")]);
    let run =
        |input, arguments| Run::of(project.command(arguments).stdin(fs::File::open(project.path(input)).unwrap()));
    let outcome = |run: Run| (run.status, run.stdout);
    assert_eq!(outcome(run("messy", &["format", "-"])), (0, TIDY.into()));
    assert_eq!(outcome(run("messy", &["format", "--check", "-"])), (1, String::new()));
    assert_contains(&run("broken", &["format", "-"]).stderr, "cannot format <stdin>:1:11");
}
