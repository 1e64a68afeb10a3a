//! Modules of other projects and of jars. In each test, `app` asks `Lib` for an answer, which tells where it was found.

use std::fs;

use serde_json::Value;

use super::modules::{answering, asking, assert_answer};
use crate::project::{Project, assert_contains, coordinates, dependencies, each, installed, jar, pom};

const MAIN: &str = "work/app/src/Main.rsc";

fn app(wanted: &[&str], more: &str) -> Project {
    Project::new(&[
        ("work/app/META-INF/RASCAL.MF", "Source: src\n"),
        ("work/app/pom.xml", &pom("g:app:1", wanted, more)),
        (MAIN, &asking("Main", "Lib")),
    ])
}

fn library(answer: u32) -> Vec<u8> {
    jar(&[("Lib.rsc", &answering("Lib", answer))])
}

impl Project {
    fn install(&self, artifact: &str, wanted: &[&str], content: &[u8]) {
        self.write(&installed(artifact, "pom"), pom(artifact, wanted, ""));
        self.write(&installed(artifact, "jar"), content);
    }

    fn check_out(&self, folder: &str, artifact: &str, answer: u32) {
        self.write(&format!("{folder}/pom.xml"), pom(artifact, &[], ""));
        self.write(&format!("{folder}/src/main/rascal/Lib.rsc"), answering("Lib", answer));
    }

    #[track_caller]
    fn assert_answers(&self, answer: u32) {
        assert_answer(&self.report(MAIN), &answer.to_string());
    }

    /// The message of the import that is not found.
    #[track_caller]
    fn excuse(&self) -> String {
        let report = self.report(MAIN);
        assert_eq!(report["diagnostics"][0]["code"], "unresolved-import", "{report}");
        each(&report["diagnostics"], "message")[0].to_owned()
    }
}

#[test]
fn a_project_beside_this_one_is_found_by_its_pom() {
    let project = app(&["g:lib:${lib.version}"], "<properties><lib.version>2</lib.version></properties>");
    assert_contains(&project.excuse(), "the dependency `g:lib:2` was not found");
    project.check_out("work/a-namesake", "other:lib:2", 1);
    project.check_out("work/checkout", "g:lib:2", 2);
    project.assert_answers(2);
}

#[test]
fn a_project_nearby_replaces_a_jar_only_of_its_own_version() {
    let project = app(&["g:lib:2"], "");
    project.check_out("work/lib", "g:lib:3", 3);
    project.assert_answers(3);
    project.install("g:lib:2", &[], &library(1));
    project.assert_answers(1);
    project.check_out("work/lib", "g:lib:2", 2);
    project.assert_answers(2);
}

#[test]
fn the_modules_of_one_build_find_each_other() {
    let project = app(&[], "");
    let child = format!("<parent>{}</parent>", coordinates("g:all:7"));
    let managed =
        format!("<dependencyManagement>{}</dependencyManagement>", dependencies(&["g:lib:${project.version}"]));
    project.write("work/pom.xml", pom("g:all:7", &[], &(managed + "<modules><module>deep/down</module></modules>")));
    project.write("work/app/pom.xml", pom(":app:", &["${project.groupId}:lib:"], &child));
    assert_contains(&project.excuse(), "`g:lib:7` was not found");
    project.check_out("work/deep/down", "g:lib:7", 1);
    project.assert_answers(1);
}

#[test]
fn a_jar_has_its_modules_where_its_manifest_says_or_else_at_its_root() {
    let project = app(&["org.example:lib:1"], "");
    let (manifest, one, two) =
        (("META-INF/RASCAL.MF", "Source: src/main\r\n"), answering("Lib", 1), answering("Lib", 2));
    project.install("org.example:lib:1", &[], &jar(&[manifest, ("Lib.rsc", &one)]));
    project.assert_answers(1);
    project.install("org.example:lib:1", &[], &jar(&[manifest, ("Lib.rsc", &one), ("src/main/Lib.rsc", &two)]));
    project.assert_answers(2);
}

#[test]
fn a_module_in_a_jar_imports_from_other_jars_and_from_the_project() {
    let project = app(&["g:lib:1"], "");
    let lib = "module Lib\nextend Deep;\nimport Config;\nint answer() = deep() + configured();\n";
    let own_pom = pom("g:lib:1", &["g:deep:1"], "");
    project.write(&installed("g:lib:1", "jar"), jar(&[("Lib.rsc", lib), ("META-INF/maven/g/lib/pom.xml", &own_pom)]));
    project.install("g:deep:1", &["g:lib:1"], &jar(&[("Deep.rsc", "module Deep\nint deep() = 40;\n")]));
    project.write("work/app/src/Config.rsc", "module Config\nint configured() = 2;\n");
    project.assert_answers(42);
    assert_eq!(project.run(&["run", MAIN, "ask()"]).stdout, "42\n");
}

#[test]
fn transitive_dependencies_follow_mavens_rules() {
    let excluding = format!("g:middle:1 <exclusions><exclusion>{}</exclusion></exclusions>", coordinates("g:*"));
    let managing = format!("<dependencyManagement>{}</dependencyManagement>", dependencies(&["g:lib:2"]));
    let cases: [(&[&str], &str, &str, Option<u32>); 7] = [
        (&["g:middle:1"], "", "g:lib:1", Some(1)),
        (&["g:middle:1", "g:lib:2 <scope>test</scope>"], "", "g:lib:1", Some(2)),
        (&["g:middle:1"], &managing, "g:lib:1", Some(2)),
        (&["g:middle:1"], "", "g:lib:[1,3)", Some(2)),
        (&["g:middle:1"], "", "g:lib:1 <scope>test</scope>", None),
        (&["g:middle:1"], "", "g:lib:1 <optional>true</optional>", None),
        (&[&excluding], "", "g:lib:1", None),
    ];
    for (wanted, more, of_middle, answer) in cases {
        let project = app(wanted, more);
        project.install("g:middle:1", &[of_middle], &jar(&[("Middle.class", "")]));
        (1..=3).for_each(|version| project.install(&format!("g:lib:{version}"), &[], &library(version)));
        match answer {
            Some(answer) => project.assert_answers(answer),
            None => assert!(!project.excuse().contains("cause"), "{of_middle}"),
        }
    }
}

#[test]
fn a_version_may_come_from_an_imported_pom_and_the_repository_may_be_elsewhere() {
    let managing = |dependency| format!("<dependencyManagement>{}</dependencyManagement>", dependencies(&[dependency]));
    let project = app(&["g:lib:"], &managing("g:versions:1 <type>pom</type><scope>import</scope>"));
    project.write(&installed("g:versions:1", "pom"), pom("g:versions:1", &[], &managing("g:lib:1")));
    (1..=2).for_each(|version| project.install(&format!("g:lib:{version}"), &[], &library(version)));
    project.assert_answers(1);
    fs::rename(project.path("home/.m2/repository"), project.path("home/moved")).unwrap();
    project
        .write("home/.m2/settings.xml", "<settings><localRepository>${user.home}/moved</localRepository></settings>");
    project.assert_answers(1);
}

#[test]
fn a_manifest_may_require_libraries() {
    for (library_line, answer) in
        [("|lib://named/|", 1), ("|project://folder|", 2), ("jars/lib.jar", 3), ("|lib://typepal|", 4)]
    {
        let project = Project::new(&[
            ("work/app/META-INF/RASCAL.MF", &format!("Require-Libraries: {library_line}\n")),
            (MAIN, &asking("Main", "Lib")),
            ("work/other/META-INF/RASCAL.MF", "Project-Name: named\n"),
            ("work/other/src/Lib.rsc", &answering("Lib", 1)),
            ("work/folder/META-INF/RASCAL.MF", "Source: code\n"),
            ("work/folder/code/Lib.rsc", &answering("Lib", 2)),
        ]);
        project.write("work/app/jars/lib.jar", library(3));
        project.install("org.rascalmpl:typepal:0.10", &[], &library(4));
        project.install("org.rascalmpl:typepal:0.9", &[], &library(5));
        project.assert_answers(answer);
    }
}

#[test]
fn rascals_own_jar_supplies_what_is_not_built_in() {
    let project = app(&["org.rascalmpl:rascal:0.40.0", "junit:junit:4 <scope>test</scope>"], "");
    let rascal = |answer| {
        let lib = format!("module Lib\nimport List;\nint answer() = size([0]) * {answer};\n");
        jar(&[("org/rascalmpl/library/Lib.rsc", &lib), ("org/rascalmpl/library/List.rsc", "module List\n")])
    };
    project.install("org.rascalmpl:rascal:0.7.3", &[], &rascal(7));
    assert!(!project.excuse().contains("cause"));
    project.install("org.rascalmpl:rascal:0.41.0", &[], &rascal(1));
    project.assert_answers(1);
    for (version, answer) in [("0.13.0", 2), ("0.9.0", 9)] {
        let path = format!("home/.vscode/extensions/usethesource.rascalmpl-{version}/assets/jars/rascal.jar");
        project.write(&path, rascal(answer));
        project.assert_answers(2);
    }
    project.install("org.rascalmpl:rascal:0.40.0", &[], &rascal(3));
    project.assert_answers(3);
}

#[test]
fn a_dependency_runs_as_rascal_and_may_assign_its_own_globals() {
    let project = app(&["g:lib:1"], "");
    project.check_out("work/lib", "g:lib:1", 0);
    let folder = "work/lib/src/main/rascal";
    let failing = "int answer() { int n = 0; switch (1) { case 1: { n = limit; fail; } default: ; } return n; }";
    project.write(&format!("{folder}/Lib.rsc"), format!("module Lib\npublic int limit = 3;\n{failing}\n"));
    project.assert_answers(3);
    project.write(&format!("{folder}/Writer.rsc"), "module Writer\nimport Lib;\nvoid raise() { limit = 4; }\n");
    assert_answer(&project.report(MAIN), "int");
}

#[test]
fn a_jar_that_cannot_be_used_is_named_with_the_cause() {
    let whole = jar(&[("Lib.rsc", &format!("{}// {}", answering("Lib", 1), "padding ".repeat(20)))]);
    let mut flipped = whole.clone();
    flipped[50] ^= 0x55;
    // The central directory states the unpacked size 24 bytes into an entry.
    let claiming = |size: u32| {
        let (mut bytes, entry) = (whole.clone(), whole.windows(4).rposition(|it| it == b"PK\x01\x02").unwrap());
        bytes[entry + 24..entry + 28].copy_from_slice(&size.to_le_bytes());
        bytes
    };
    for (content, cause) in [
        (Vec::new(), "it is damaged"),
        (b"<html>Not found</html>".to_vec(), "it is damaged"),
        (whole[..whole.len() / 2].to_vec(), "it is damaged"),
        (flipped, "it is damaged"),
        (claiming(10), "it is damaged"),
        (claiming(5 << 20), "the limit is 4 MiB"),
        (claiming(1 << 30), "the limit of 64 MiB"),
    ] {
        let project = app(&["g:lib:1"], "");
        project.install("g:lib:1", &[], &content);
        [cause, "lib-1.jar"].iter().for_each(|part| assert_contains(&project.excuse(), part));
    }
}

#[test]
fn a_pom_that_cannot_be_used_is_named_with_the_cause() {
    let own_parent = format!("<parent>{}<relativePath>pom.xml</relativePath></parent>", coordinates("g:app:1"));
    for (text, cause) in [
        (pom("g:app:1", &[], "<build>"), "it is not valid XML"),
        ("<html/>".to_owned(), "not <project>"),
        (pom("g:app:1", &[], &" ".repeat(4 << 20)), "the limit is 4 MiB"),
        (pom("g:app:1", &[], &"<a>".repeat(300_000)), "200000 elements"),
        (pom("g:app:1", &[], &own_parent), "form a cycle"),
    ] {
        let project = app(&[], "");
        project.write("work/app/pom.xml", text);
        let run = project.run(&["check", MAIN]);
        assert!(run.status == 0 && run.stderr.starts_with("warning: ") && run.stderr.lines().count() == 1);
        for message in [run.stderr, project.excuse()] {
            [cause, "pom.xml cannot be read"].iter().for_each(|part| assert_contains(&message, part));
        }
    }
}

#[test]
fn damage_in_a_dependency_is_told_even_if_no_module_is_missing() {
    let project = app(&["g:lib:1", "g:broken:1", "g:java:1", "g:beside:1"], "");
    project.install("g:lib:1", &[], &library(1));
    project.install("g:broken:1", &[], b"no jar");
    project.install("g:java:1", &[], &jar(&[("A.class", "")]));
    for path in [&installed("g:lib:1", "pom"), &installed("g:java:1", "pom"), "work/beside/pom.xml"] {
        project.write(path, "<project>");
    }
    project.assert_answers(1);
    let warnings = project.run(&["check", MAIN]).stderr;
    let files: Vec<_> =
        warnings.lines().filter_map(|line| line.split(" cannot").next()?.rsplit(['/', '\\']).next()).collect();
    assert_eq!(files, ["broken-1.jar", "lib-1.pom", "pom.xml"]);
}

#[test]
fn a_version_that_means_nothing_leads_nowhere() {
    let doubling = "<properties><a>${b}${b}</a><b>${a}${a}</b></properties>";
    for version in ["${a}", "${absent}", "../../other/1"] {
        let project = app(&[&format!("g:lib:{version}")], doubling);
        project.install("g:lib:1", &[], &library(1));
        assert_contains(&project.excuse(), &format!("`g:lib:{version}` was not found"));
    }
}

#[test]
fn only_the_files_that_are_named_are_reported() {
    let project = app(&["g:lib:1"], "");
    project.check_out("work/lib", "g:lib:1", 1);
    assert_eq!(each(&Value::from(project.check(&["work/app"])), "path"), [MAIN]);
}
