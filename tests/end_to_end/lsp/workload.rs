//! The server under long checks and long use.

use serde_json::{Value, json};

use super::editor::Editor;
use crate::project::{Project, assert_contains};

/// Thousands of contracts that can be neither proved nor refuted, so that each one's search runs to its end.
pub fn slow_functions() -> String {
    let function = |n| format!("@ensures{{result != 2}}\nint slow{n}(int a, int b) = (a * b + {n}) * (a * b + {n});\n");
    (0..5000).map(function).collect()
}

#[test]
fn a_long_check_shows_progress_holds_up_no_request_and_yields_to_a_newer_save() {
    let project = Project::new(&[("M.rsc", "module M\nint quick() = 1;\n")]);
    let mut editor = Editor::with(project.into(), json!({ "window": { "workDoneProgress": true } }), Value::Null);
    editor.open_and_wait("M.rsc");
    editor.server.unconsumed.clear();

    let slow = slow_functions();
    editor.replace("M.rsc", "1;\n", &format!("1;\n{slow}"));
    editor.save("M.rsc");
    editor.server.answer("window/workDoneProgress/create", Value::Null);
    assert_eq!(editor.server.notification("$/progress")["value"]["title"], "Checking M.rsc");
    let hover = editor.hover("M.rsc", "$0quick");
    assert!(hover.starts_with("*A check is running.*\n\n"), "{hover}");
    assert_contains(&hover, "**Returns** `1`");

    editor.replace("M.rsc", &slow, "int broken() = 1 / 0;\n");
    editor.save("M.rsc");
    assert_eq!(editor.server.notification("$/progress")["value"]["kind"], "end");
    while editor.codes("M.rsc") != ["division-by-zero"] {}
    editor.leave_the_rest();
}

#[test]
fn the_server_does_not_finish_a_long_check_once_its_input_closes() {
    let project = Project::new(&[("M.rsc", &format!("module M\n{}", slow_functions()))]);
    let mut editor = Editor::with(project.into(), json!({}), Value::Null);
    editor.open("M.rsc");
    assert_contains(&editor.hover("M.rsc", "$0slow0"), "A check is running");
    editor.server.close_input();
    assert_eq!(editor.server.exit_status(), 1);
    assert!(editor.server.unconsumed.is_empty(), "nothing is published");
}

#[cfg(target_os = "linux")]
#[test]
fn memory_levels_off() {
    let resident_kibibytes = |editor: &Editor| -> u64 {
        let status = std::fs::read_to_string(format!("/proc/{}/status", editor.server.process.id())).unwrap();
        status.split("VmRSS:").nth(1).unwrap().split_whitespace().next().unwrap().parse().unwrap()
    };
    // Keeping anything of each version would cost 20 KiB a save, for the comment alone.
    let function = |n: u32| format!("list[D] f{n}(D d) = [visit (d) {{ case a(_) => b({n}, \"{n}\") }}];");
    let padding = "x".repeat(20 << 10);
    let mut editor =
        Editor::showing(&format!("module M\ndata D = a(D d) | b(int n, str s);\n{}\n// {padding}", function(0)));
    let mut sizes = Vec::new();
    for n in 1..=1500 {
        editor.replace("M.rsc", &function(n - 1), &function(n));
        editor.save("M.rsc");
        editor.publication("M.rsc");
        sizes.extend((n % 500 == 0).then(|| resident_kibibytes(&editor)));
    }
    assert!(sizes[2] < sizes[0] + (8 << 10), "resident KiB: {sizes:?}");
}

/// Left alone, the runs would keep every thread busy for far longer than the test waits.
#[test]
fn a_cancelled_test_stops_running() {
    let mut editor =
        Editor::showing("module M\ntest bool slow(int n) { for (_ <- [0..2000], _ <- [0..2000]) ; return true; }\n");
    let run = json!({ "command": "rascalLight.runTest", "arguments": [editor.uri("M.rsc"), "slow"] });
    for _ in 0..200 {
        let id = editor.server.ask("workspace/executeCommand", run.clone());
        editor.server.notify("$/cancelRequest", json!({ "id": id }));
        assert_eq!(editor.server.response(&id)["error"]["code"], -32800);
    }
    assert!(editor.hover("M.rsc", "$0slow").contains("slow"));
}
