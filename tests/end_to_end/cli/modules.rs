//! Which file an import means, and which dialect a file is in.

use serde_json::Value;

use crate::project::{Project, assert_contains, coordinates, each, installed, pom};

const MANIFEST: &str = "META-INF/RASCAL.MF";

pub fn answering(module: &str, answer: u32) -> String {
    format!("module {module}\nint answer() = {answer};\n")
}

pub fn asking(module: &str, import: &str) -> String {
    format!("module {module}\nimport {import};\nint ask() = answer();\n")
}

#[track_caller]
pub fn assert_answer(report: &Value, answer: &str) {
    assert_eq!(
        (each(&report["diagnostics"], "message"), each(&report["functions"], "returns")),
        (vec![], vec![answer])
    );
}

#[test]
fn the_manifest_names_the_source_roots() {
    let project = Project::new(&[
        (MANIFEST, "Source: main, test\r\n"),
        ("main/a/Lib.rsc", &answering("a::Lib", 1)),
        ("test/Main.rsc", &asking("Main", "a::Lib")),
    ]);
    assert_answer(&project.report("test/Main.rsc"), "1");
}

#[test]
fn without_a_manifest_the_name_and_place_give_the_root() {
    let project = Project::new(&[
        ("src/Lib.rsc", &answering("Lib", 1)),
        ("src/a/b/Lib.rsc", &answering("a::b::Lib", 2)),
        ("src/a/b/Main.rsc", &asking("a::b::Main", "Lib")),
    ]);
    assert_answer(&project.report("src/a/b/Main.rsc"), "1");
}

#[test]
fn a_name_that_does_not_match_its_path_is_no_obstacle() {
    let project = Project::new(&[
        ("a/ByPath.rsc", &answering("Other", 1)),
        ("a/old/Copy.rsc", &answering("x::ByHeader", 2)),
        ("a/One.rsc", &asking("wrong::One", "a::ByPath")),
        ("a/Two.rsc", &asking("Two", "x::ByHeader")),
    ]);
    assert_answer(&project.report("a/One.rsc"), "1");
    assert_answer(&project.report("a/Two.rsc"), "2");
}

#[test]
fn modules_may_import_each_other_under_any_name() {
    let project = Project::new(&[
        ("Main.rsc", "module Misnamed\nimport Lib;\ndata D = d();\nint ask() = answer(d());\n"),
        ("Lib.rsc", "module Lib\nimport Main;\nint answer(D _) = 1;\n"),
    ]);
    assert_answer(&project.report("Main.rsc"), "1");
}

#[test]
fn an_unresolved_import_is_one_note_until_a_source_root_resolves_it() {
    let project = Project::new(&[("lib/Lib.rsc", &answering("Lib", 1)), ("app/Main.rsc", &asking("Main", "Lib"))]);
    let report = project.report("app/Main.rsc");
    assert_eq!(report["diagnostics"][0]["code"], "unresolved-import");
    assert!(!each(&report["diagnostics"], "code").contains(&"unknown-name"), "{report}");
    assert_answer(&project.check(&["--source-root", "lib", "app/Main.rsc"])[0], "1");
}

#[test]
fn an_import_of_an_unreadable_file_names_the_cause() {
    let project = Project::new(&[("Lib.rsc", ""), ("Main.rsc", &asking("Main", "Lib"))]);
    assert_contains(project.report("Main.rsc")["diagnostics"][0]["message"].as_str().unwrap(), "it is empty");
}

#[test]
fn a_module_of_ones_own_may_bear_the_name_of_a_library_module() {
    let project = Project::new(&[("Node.rsc", &answering("Node", 1)), ("Main.rsc", &asking("Main", "Node"))]);
    assert_answer(&project.report("Main.rsc"), "1");
}

#[test]
fn a_public_global_is_assigned_if_any_module_of_the_project_assigns_it() {
    let project = Project::new(&[
        ("Config.rsc", "module Config\npublic int limit = 3;\n"),
        ("Main.rsc", "module Main\nimport Config;\nint ask() = limit;\n"),
        ("Unrelated.rsc", "module Unrelated\nint limit = 0;\nvoid raise() { limit = 4; }\n"),
    ]);
    assert_answer(&project.report("Main.rsc"), "3");
    project.write("deep/Writer.rsc", "module deep::Writer\nimport Config;\nvoid raise() { limit = 4; }\n");
    assert_answer(&project.report("Main.rsc"), "int");
}

#[test]
fn the_dialect_follows_the_manifest_unless_it_is_given() {
    let text = "module M\nint f() { int n = 0; switch (1) { case 1: { n = 1; fail; } default: ; } return n; }\n";
    let project = Project::new(&[("M.rsc", text), ("p/src/M.rsc", text), (&format!("p/{MANIFEST}"), "")]);
    let cases: [(&[&str], _, _); 4] = [
        (&["M.rsc"], "light", "0"),
        (&["p/src/M.rsc"], "rascal", "1"),
        (&["--dialect", "rascal", "M.rsc"], "rascal", "1"),
        (&["--dialect", "light", "p/src/M.rsc"], "light", "0"),
    ];
    for (arguments, dialect, result) in cases {
        let report = &project.check(arguments)[0];
        assert_eq!(report["dialect"], dialect);
        assert_answer(report, result);
    }
}

#[test]
fn a_pom_that_depends_on_rascal_gives_the_dialect() {
    let plugin = "<build><plugins><plugin><artifactId>rascal-maven-plugin</artifactId></plugin></plugins></build>";
    let parent = format!("<parent>{}</parent>", coordinates("g:parent:1"));
    for (text, dialect) in [
        (pom("g:p:1", &["org.rascalmpl:rascal:1"], ""), "rascal"),
        (pom("g:p:1", &[], plugin), "rascal"),
        (pom("g:p:1", &["junit:junit:4"], ""), "light"),
    ] {
        let project = Project::new(&[("p/pom.xml", &text), ("p/M.rsc", "module M\n")]);
        assert_eq!(project.report("p/M.rsc")["dialect"], dialect, "{text}");
        project.write(&installed("g:parent:1", "pom"), text.replace(">p<", ">parent<"));
        project.write("p/pom.xml", pom(":child:", &[], &parent));
        assert_eq!(project.report("p/M.rsc")["dialect"], dialect, "as a parent: {text}");
    }
}

#[test]
fn the_plugin_in_a_pom_names_source_roots_and_its_output_is_skipped() {
    let build = "<properties><code>${project.basedir}/code</code></properties><build><plugins><plugin>\
        <artifactId>rascal-maven-plugin</artifactId>\
        <configuration><srcs><src>${code}/main</src><src>code/test</src></srcs></configuration>\
        </plugin></plugins></build>";
    let project = Project::new(&[
        ("pom.xml", &pom("g:p:1", &[], build)),
        ("code/main/Lib.rsc", &answering("Lib", 1)),
        ("code/test/Main.rsc", &asking("Main", "Lib")),
        ("code/test/target/Kept.rsc", "module target::Kept\n"),
        ("target/classes/Lib.rsc", &answering("Lib", 2)),
    ]);
    let reports = Value::from(project.check(&["."]));
    assert_eq!(each(&reports, "path"), ["./code/main/Lib.rsc", "./code/test/Main.rsc", "./code/test/target/Kept.rsc"]);
    assert_answer(&reports[1], "1");
    assert_eq!(project.check(&["target"]).len(), 1);
}

#[test]
fn in_a_project_a_header_must_fit_its_path() {
    for (path, header, advice) in [
        ("src/a/B.rsc", "module a::B", None),
        ("src/syntax/B.rsc", "module \\syntax::B", None),
        ("src/a/B.rsc", "module B", Some("Name it `a::B`, or move it to `B.rsc`")),
        ("src/a/B.rsc", "module a::b", Some("Name it `a::B`")),
        ("src/a/B.rsc", "@allow{module-name} module B", None),
        ("scripts/a/B.rsc", "module a::B", None),
        ("scripts/a/B.rsc", "module c::B", Some("Its path must end in `c/B.rsc`")),
    ] {
        let report = Project::new(&[(MANIFEST, "Source: src\n"), (path, header)]).report(path);
        assert_eq!(each(&report["diagnostics"], "code"), Vec::from_iter(advice.map(|_| "module-name")), "{header}");
        assert_contains(&each(&report["diagnostics"], "message").concat(), advice.unwrap_or_default());
    }
}

#[test]
fn a_slip_for_a_module_that_is_there_is_a_warning_that_names_it() {
    for (import, meant) in [
        ("Lsit", Some("List")),
        ("Math", Some("util::Math")),
        ("lang::Sintax", Some("lang::Syntax")),
        ("Syntax", Some("lang::Syntax")),
        ("Nowhere", None),
        ("Mian", None),
        ("Traversal", None),
    ] {
        let project = Project::new(&[
            ("lang/Syntax.rsc", "module lang::Syntax\n"),
            ("lang/Traversal.rsc", "module lang::Traversal\n"),
            ("Main.rsc", &format!("module Main\nimport {import};\n")),
        ]);
        let found = project.report("Main.rsc")["diagnostics"][0].take();
        let suggestion =
            found["message"].as_str().unwrap().split_once("; did you mean `").and_then(|it| it.1.split('`').next());
        assert_eq!((suggestion, &found["severity"]), (meant, &meant.map_or("information", |_| "warning").into()));
    }
}
