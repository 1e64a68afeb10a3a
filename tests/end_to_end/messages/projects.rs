//! What is said of the files that set up a project.

use super::{assert_snapshot, session};
use crate::project::{Project, installed, jar, pom};

#[test]
fn of_wrong_settings() {
    let project = Project::new(&[("M.rsc", "module M")]);
    let wrong = "colour = 1\ndialect = 1\nsourceRoots = 1\nstrict = 1\nfailOn = 1\nformat = { indent = 0, width = 0 }";
    let sessions = [wrong, "severity = 1", "severity = { unused = 1, absent = \"off\" }", "strict ="].map(|settings| {
        project.write("rascal-light.toml", settings);
        session(&project, "check M.rsc")
    });
    assert_snapshot("settings", &project, &sessions.concat());
}

#[test]
fn of_broken_dependencies() {
    let project = Project::new(&[("META-INF/RASCAL.MF", "Source: src"), ("src/M.rsc", "module M\nimport Absent;")]);
    let parent =
        |name| format!("<parent><groupId>g</groupId><artifactId>{name}</artifactId><version>1</version></parent>");
    project.write(&installed("g:damaged:1", "jar"), &jar(&[("Other.rsc", "module Other")])[..40]);
    project.write(&installed("g:cyclic:1", "pom"), pom("g:cyclic:1", &[], &parent("cyclic")));
    let poms = [
        pom("g:app:1", &["g:absent:1", "g:damaged:1"], &parent("absent")),
        pom("g:app:1", &[], &parent("cyclic")),
        "<settings/>".into(),
        "<project>".into(),
    ];
    let sessions = poms.map(|pom| {
        project.write("pom.xml", pom);
        session(&project, "check src")
    });
    assert_snapshot("dependencies", &project, &sessions.concat());
}

#[test]
fn of_dependencies_past_a_limit() {
    let project = Project::new(&[("META-INF/RASCAL.MF", "Source: src"), ("src/M.rsc", "module M\nimport Absent;")]);
    let naming = |count: usize| {
        let names: Vec<_> = (0..count).map(|n| format!("g:lib{n}:1")).collect();
        pom("g:app:1", &Vec::from_iter(names.iter().map(String::as_str)), "")
    };
    let poms = [naming(5), naming(5001), pom("g:app:1", &[], &"<a>".repeat(300_000))];
    let mut sessions = Vec::from(poms.map(|pom| {
        project.write("pom.xml", pom);
        session(&project, "check src")
    }));

    project.write("pom.xml", naming(1001));
    for n in 0..1001 {
        project.write(&installed(&format!("g:lib{n}:1"), "pom"), pom(&format!("g:lib{n}:1"), &[], ""));
        project.write(&installed(&format!("g:lib{n}:1"), "jar"), jar(&[]));
    }
    sessions.push(session(&project, "check src"));
    assert_snapshot("many_dependencies", &project, &sessions.concat());
}

#[test]
fn of_jars_that_cannot_be_unpacked() {
    let project =
        Project::new(&[("pom.xml", &pom("g:app:1", &["g:lib:1"], "")), ("src/M.rsc", "module M\nimport Lib;")]);
    let whole = jar(&[("Lib.rsc", "module Lib")]);
    let entry = whole.windows(4).rposition(|it| it == b"PK\x01\x02").unwrap();
    // An entry of the central directory has its method of packing at 10, and its unpacked size at 24.
    let changes: [(usize, &[u8]); 3] = [(10, &[12, 0]), (24, &[11, 0, 0, 0]), (24, &[0, 0, 0, 64])];
    let sessions = changes.map(|(at, bytes)| {
        let mut changed = whole.clone();
        changed[entry + at..][..bytes.len()].copy_from_slice(bytes);
        project.write(&installed("g:lib:1", "jar"), changed);
        session(&project, "check src")
    });
    assert_snapshot("jars", &project, &sessions.concat());
}
