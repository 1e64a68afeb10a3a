//! Each quick fix is applied, and the file is checked again.

use serde_json::json;

use super::editor::Editor;
use crate::project::{Project, assert_contains, each, installed, jar, pom};

const M: &str = "src/M.rsc";

/// In a project, with the text open and the cursor at `$0`.
fn editor(marked: &str) -> Editor {
    let mut editor = Editor::new(&[
        ("pom.xml", &pom("g:app:1", &["org.rascalmpl:rascal:1", "g:lib:1"], "")),
        (
            "src/a/Shapes.rsc",
            "module a::Shapes\ndata Shape = circle(int radius);\nint size(Shape s) = 1;\nprivate int secret() = size(circle(1));\n",
        ),
        (M, &marked.replace("$0", "")),
    ]);
    editor.project.write(&installed("g:lib:1", "jar"), jar(&[("Lib.rsc", "module Lib\nint answer() = 1;\n")]));
    editor.project.write(&installed("org.rascalmpl:rascal:1", "jar"), jar(&[("Other.rsc", "module Other\n")]));
    editor.open_and_wait(M);
    editor
}

fn titles(marked: &str) -> Vec<String> {
    let mut editor = editor(marked);
    let position = editor.at(M, marked);
    let context = json!({ "diagnostics": [], "only": ["quickfix"] });
    let actions =
        editor.request("codeAction", M, json!({ "range": { "start": position, "end": position }, "context": context }));
    each(&actions, "title").into_iter().map(str::to_owned).collect()
}

/// The text after the fix, and the codes that are left in it.
fn fixed(marked: &str, title: &str) -> (String, Vec<String>) {
    let mut editor = editor(marked);
    let action =
        editor.action(M, &editor.at(M, marked), title).unwrap_or_else(|| panic!("{title}: {:?}", titles(marked)));
    editor.apply(M, &action["edit"]["changes"][editor.uri(M)]);
    editor.quit();
    editor.server.unconsumed.clear();
    editor.project.write(M, &editor.buffers[M]);
    let codes = each(&editor.project.report(M)["diagnostics"], "code").into_iter().map(str::to_owned).collect();
    (editor.buffers[M].clone(), codes)
}

#[track_caller]
fn mends(marked: &str, title: &str, expected: &str) {
    let (text, codes) = fixed(&format!("module M\n{marked}"), title);
    assert_eq!((text, codes), (format!("module M\n{expected}"), Vec::new()));
}

#[test]
fn an_import_comes_from_the_project_the_library_or_a_dependency() {
    mends(
        "\nint f($0Shape s) = s.radius;\n",
        "Import a::Shapes",
        "\nimport a::Shapes;\n\nint f(Shape s) = s.radius;\n",
    );
    mends(
        "import Lib; // why\nint f() = $0abs(answer());\n",
        "Import util::Math",
        "import Lib; // why\nimport util::Math;\nint f() = abs(answer());\n",
    );
    mends("int f() = $0answer();\n", "Import Lib", "\nimport Lib;\nint f() = answer();\n");
    assert_eq!(titles("module M\nint f() = $0size([]);\n")[..2], ["Import a::Shapes", "Import List"]);
    assert_eq!(titles("module M\nint f() = $0secret();\n"), ["Allow unknown-name in f"]);
}

#[test]
fn a_slip_is_corrected_in_every_kind_of_name() {
    let shapes = "import a::Shapes;\nint f(Shape s, int length = 0) = ";
    for (slip, wrong, right) in [
        ("size(s) + $0lenght;", "lenght", "length"),
        ("$0szie(s);", "szie", "size"),
        ("$0s.raduis;", "raduis", "radius"),
        ("s is $0cirlce ? 1 : 0;", "cirlce", "circle"),
        ("length > 0 ? f(s, $0lenght = 0) : 0;", "lenght", "length"),
    ] {
        let expected = format!("{shapes}{}", slip.replace("$0", "").replace(wrong, right));
        mends(&format!("{shapes}{slip}"), &format!("Change {wrong} to {right}"), &expected);
    }
    mends("import $0a::Shpaes;\nShape f() = circle(1);", "Change", "import a::Shapes;\nShape f() = circle(1);");
    assert_eq!(fixed("module $0Wrong\n", "Change Wrong to M"), ("module M\n".into(), Vec::new()));
}

#[test]
fn an_unused_import_or_declaration_goes_with_its_lines() {
    mends("$0import Lib;\nint f() = 1;\n", "Remove the import of Lib", "int f() = 1;\n");
    mends(
        "\n@doc{Idle.}\nprivate int $0g(0) = 1;\n\nprivate default int g(int n) = n;\n\nint f() = 1;\n",
        "Remove g",
        "\nint f() = 1;\n",
    );
    mends("private int $0a = 1, b = 2;\nint f() = b;\n", "Remove a", "private int b = 2;\nint f() = b;\n");
}

#[test]
fn an_unused_variable_goes_but_its_calls_stay() {
    for (body, expected) in [
        ("\n  int $0x = 1;\n  return n;\n", "\n  return n;\n"),
        (" int $0x = g(); x = 2; if (n > 0) x = g(); return n; ", " g(); if (n > 0) g(); return n; "),
        (" if (n > 0) { int $0x = 1; x = 2; } return n; ", " if (n > 0) { ; } return n; "),
        (" int y = n, $0x; return y; ", " int y = n; return y; "),
        (" if (n > 0) $0x = 1; return n; ", " if (n > 0) 1; return n; "),
    ] {
        let function = |body| format!("int g() = 1;\nint f(int n) {{{body}}}\n");
        mends(&function(body), "Remove x", &function(expected));
    }
}

#[test]
fn allow_goes_on_the_function_or_the_module_and_joins_one_that_is_there() {
    mends(
        "@doc{Why.}\nint f() = $01 / 0;\n",
        "Allow division-by-zero in f",
        "@doc{Why.}\n@allow{division-by-zero}\nint f() = 1 / 0;\n",
    );
    mends("@allow{unused}\nint f() = $01 / 0;\n", "Allow", "@allow{unused, division-by-zero}\nint f() = 1 / 0;\n");
    let allowed = fixed("// A module.\nmodule M\n$0import Lib;\nint f() = 1;\n", "Allow unused in this module");
    assert_eq!(allowed, ("// A module.\n@allow{unused}\nmodule M\nimport Lib;\nint f() = 1;\n".into(), Vec::new()));
    assert_eq!(titles("module M\nint f() = $0;\n"), [""; 0], "a syntax error cannot be allowed");
}

#[test]
fn a_stated_requirement_moves_the_warning_to_the_caller() {
    let text = "module M\ndata E = lit(int n) | neg(E e);\nint number(E e) = $0e.n;\nint f() = number(neg(lit(1)));\n";
    let (stated, codes) = fixed(text, "State what e needs");
    assert_contains(&stated, "@requires{");
    assert_eq!(codes, ["precondition"], "{stated}");
    let mut editor = Editor::watching(Project::new(&[("M.rsc", &stated)]).into());
    editor.open_and_wait("M.rsc");
    assert_eq!(editor.action("M.rsc", &editor.at("M.rsc", "$0number(E"), "State"), None);
}
