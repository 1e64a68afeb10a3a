//! Files and folders that the user may not read.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
use std::os::unix::process::CommandExt;
use std::process::Command;

use crate::project::{PROGRAM, Project, Run, assert_contains};

const NOBODY: u32 = 65534;

/// Runs `check` as the owner of a project in which one entry has this mode.
fn check_with_mode(entry: &str, mode: u32, path: &str) -> Run {
    let project = Project::new(&[
        ("Main.rsc", "module Main\nimport lib::Lib;\n@ensures{result == 1}\nint one() = 1;\n"),
        ("Global.rsc", "module Global\npublic int parts = 2;\nint share() = 10 / parts;\n"),
        ("lib/Lib.rsc", "module lib::Lib\n"),
        ("lib/inner/Inner.rsc", "module lib::inner::Inner\n"),
    ]);
    fs::create_dir(project.path(".links")).unwrap();
    symlink("../lib/inner", project.path(".links/inner")).unwrap();
    let mut command = unprivileged(&project);
    let set_mode = |mode| fs::set_permissions(project.path(entry), Permissions::from_mode(mode)).unwrap();
    set_mode(mode);
    let run = Run::of(command.args(["check", path]).current_dir(project.path("")).env("NO_COLOR", "1"));
    // Or the project could not be removed.
    set_mode(0o700);
    run
}

/// Root may read anything, so it hands the project and a copy of the program to another user.
fn unprivileged(project: &Project) -> Command {
    if project.path("").metadata().unwrap().uid() != 0 {
        return Command::new(PROGRAM);
    }
    // Were it written by this process, a child of another test could hold it open, and then it would not start.
    let copy = project.path("rascal-light");
    assert!(Command::new("cp").arg(PROGRAM).arg(&copy).status().unwrap().success());
    for entry in ignore::WalkBuilder::new(project.path("")).standard_filters(false).build() {
        chown(entry.unwrap().path(), Some(NOBODY), Some(NOBODY)).unwrap();
    }
    let mut command = Command::new(copy);
    command.uid(NOBODY).gid(NOBODY);
    command
}

#[track_caller]
fn assert_denied(run: &Run, paths: &[&str]) {
    let errors: Vec<_> = run.stdout.lines().filter(|line| line.starts_with("error")).collect();
    let denial = |path| format!("error[unreadable-file]: cannot read {path}: permission is denied");
    assert_eq!(errors, paths.iter().map(denial).collect::<Vec<_>>());
    assert_eq!(run.status, 1);
}

#[test]
fn a_forbidden_file_gets_its_cause_and_so_does_an_import_of_it() {
    let run = check_with_mode("lib/Lib.rsc", 0o000, ".");
    assert_denied(&run, &["./lib/Lib.rsc"]);
    assert_contains(&run.stdout, "Its file is there, but permission is denied.");
    assert_contains(&run.stdout, "verified   ./Main.rsc:3 one");
}

#[test]
fn a_forbidden_folder_gets_its_cause_whether_it_is_found_or_named() {
    let run = check_with_mode("lib", 0o000, ".");
    assert_denied(&run, &["./lib"]);
    assert_contains(&run.stdout, "verified   ./Main.rsc:3 one");
    assert_denied(&check_with_mode("lib", 0o000, "lib"), &["lib"]);
}

#[test]
fn nothing_is_passed_over_in_a_folder_that_can_be_listed_but_not_entered() {
    assert_denied(&check_with_mode("lib", 0o400, "."), &["./lib/Lib.rsc", "./lib/inner"]);
}

#[test]
fn a_link_into_a_forbidden_folder_is_not_taken_for_a_dangling_one() {
    assert_denied(&check_with_mode("lib", 0o000, ".links"), &[".links/inner"]);
}

#[test]
fn what_cannot_be_read_may_assign_a_public_global() {
    assert_contains(&check_with_mode("lib", 0o700, "Global.rsc").stdout, "0 errors, 0 warnings, 0 hints");
    for forbidden in ["lib", "lib/Lib.rsc"] {
        assert_contains(&check_with_mode(forbidden, 0o000, "Global.rsc").stdout, "with parts = 0, `share()`");
    }
}
