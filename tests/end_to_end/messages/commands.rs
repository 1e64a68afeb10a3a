//! What the commands say of modules and of files.

use std::fs;

use super::{assert_snapshot, session};
use crate::project::Project;

/// A module names its commands in comments. One that names none is checked.
#[test]
fn of_each_module() {
    let (project, modules) = Project::example("tests/messages");
    for module in modules.iter().filter(|module| !module.contains('/')) {
        let (text, check) = (project.read(module), format!("check {module}"));
        let mut lines: Vec<_> = text.lines().filter_map(|line| line.strip_prefix("// $ rascal-light ")).collect();
        lines.extend(lines.is_empty().then_some(&*check));
        let sessions: String = lines.into_iter().map(|line| session(&project, line)).collect();
        assert_snapshot(module.trim_end_matches(".rsc"), &project, &sessions);
    }
}

#[test]
fn of_files_that_cannot_be_read() {
    let project = Project::new(&[("Empty.rsc", ""), ("Binary.rsc", "\0\x01\x02"), ("folder/notes.txt", "")]);
    project.write("Wide.rsc", b"\xFF\xFE\0\0m\0\0\0");
    project.write("Damaged.rsc", b"\xEF\xBB\xBFmodule Damaged // One byte is wrong: \xFF");
    project.write("Locked.rsc", "module  Locked");
    let mut permissions = fs::metadata(project.path("Locked.rsc")).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(project.path("Locked.rsc"), permissions).unwrap();
    let lines = ["check Empty.rsc Binary.rsc Wide.rsc folder", "format Damaged.rsc Locked.rsc"];
    assert_snapshot("files", &project, &lines.map(|line| session(&project, line)).concat());
}

#[cfg(target_os = "linux")]
#[test]
fn of_devices() {
    use crate::project::Run;

    let project = Project::new(&[("M.rsc", "module  M")]);
    let mut text = session(&project, "check /dev/null");
    for arguments in [&["check", "M.rsc"], &["format", "-"]] {
        let (input, full) = (fs::File::open(project.path("M.rsc")).unwrap(), fs::File::create("/dev/full").unwrap());
        let run = Run::of(project.command(arguments).stdin(input).stdout(full));
        text +=
            &format!("$ rascal-light {} >/dev/full\n{}[status {}]\n\n", arguments.join(" "), run.stderr, run.status);
    }
    assert_snapshot("devices", &project, &text);
}
