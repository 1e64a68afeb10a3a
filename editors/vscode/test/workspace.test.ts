import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import * as path from "node:path";
import { test } from "node:test";
import { STATUS, Window } from "./window";

const LINE = ".view-line";
const ROW = ".monaco-list-row";
const PROBLEM = `.markers-panel ${ROW}`;

const FILES = {
  "src/Main.rsc": `module Main
import lib::Numbers;
data Sink = sink(void (str text, int level) write);
int main() = abs(twice(1));
void log(Sink s) { for (n <- [1, 2]) s.write("a", n); }
`,
  "src/lib/Numbers.rsc": `module lib::Numbers
import IO;
@ensures{result == 2}
int two() = 2;
@ensures{result > 0}
int twice(int n) = 2 * n;
test bool talks() { println("a line of output"); return true; }
test bool lies() = twice(1) == 3;
`,
  "META-INF/RASCAL.MF": "Source: src\n",
  ".vscode/settings.json": '{ "rascalLight.inlayHints.variableTypes": true }',
};

test("a closed file shows its problems, its contracts and its tests", () =>
  Window.open({ files: FILES, trusted: true }, async (window) => {
    await window.see(".pane-header", "Rascal Contracts");
    await window.command("View: Focus Problems");
    await window.see(PROBLEM, "refuted-property");
    await window.command("Focus on Rascal Contracts View");
    await window.see(ROW, /lib::Numbers\s*1 refuted, 1 verified/);
    await (await window.see(`.customview-tree ${ROW}`, "@ensures{result > 0}")).click();
    await window.see(".statusbar-item", "Ln 5, Col 1");
    await window.screenshot("contracts");

    await window.command("Testing: Focus on Test Explorer View");
    await window.see(`.test-explorer ${ROW}`, "lib::Numbers");
    await window.command("Test: Run All Tests");
    await window.see(".result-summary", "2/4");
    await window.command("Test: Show Output");
    await window.see(".xterm-rows", "a line of output");
    await window.see(".xterm-rows", "lies() gives false");
    await window.screenshot("testing");
  }));

test("fix an import, follow it into the library, see callers, and rename and move a module", () =>
  Window.open({ files: FILES, trusted: true }, async (window) => {
    const { keyboard } = window.page;
    await window.see(LINE, /for\s\(n.*:\sint.*<-/);
    await window.goTo(5, 51);
    await window.command("Trigger Parameter Hints");
    await window.see(".parameter-hints-widget .parameter.active", "int level");
    await keyboard.press("Escape");

    await window.page.locator(".squiggly-error").first().waitFor({ state: "attached" });
    await window.goTo(4, 15);
    await window.act("Import util::Math");
    await window.see(LINE, /import\sutil::Math;/);
    await keyboard.press("Control+S");
    await window.seeNo(".squiggly-error");

    await window.goTo(5, 15);
    await window.command("Go to Definition");
    await window.see(".tab.active", "Math.rsc");
    await keyboard.type("x");
    await window.goTo(1, 1);
    await window.see(LINE, /num\sabs\(/);
    await window.screenshot("library");
    await window.command("View: Close Editor");

    await window.goTo(5, 19);
    await window.command("Calls: Show Call Hierarchy");
    await window.see(ROW, /lies\s*lib::Numbers/);
    await window.see(ROW, /main\s*Main/);

    await window.command("View: Focus First Editor Group");
    await window.goTo(2, 14);
    await keyboard.press("F2");
    await window.page.locator(".rename-box input").fill("maths::Counting");
    await keyboard.press("Enter");
    await window.see(LINE, /import\smaths::Counting;/);
    await window.openFile("src/maths/Counting.rsc");
    await window.see(LINE, /^module\smaths::Counting$/);
    assert.equal(fs.existsSync(path.join(window.workspace, "src/lib/Numbers.rsc")), false);

    await window.renameInExplorer("Counting.rsc", "Sums.rsc");
    await window.see(LINE, /^module\smaths::Sums$/);
    await (await window.see(".tab.dirty", "Main.rsc")).click();
    await window.see(LINE, /import\smaths::Sums;/);
  }));

test("follow a definition into a jar, and move a folder", () => {
  const files = {
    "src/Main.rsc": "module Main\nimport shapes::Square;\nimport Packed;\nint main() = area(packed());\n",
    "src/shapes/Square.rsc": "module shapes::Square\nint area(int side) = side * side;\n",
    "META-INF/RASCAL.MF": "Source: src\nRequire-Libraries: packed.jar\n",
    ".packed/Packed.rsc": "module Packed\nint packed() = 7;\n",
  };
  return Window.open({ files, trusted: true }, async (window) => {
    await window.see(STATUS, "0 verified");
    await window.command("View: Focus Problems");
    await window.see(PROBLEM, "unresolved-import");
    execFileSync("python3", ["-m", "zipfile", "-c", "packed.jar", ".packed/Packed.rsc"], { cwd: window.workspace });
    await window.see(LINE, /main\(\).*→\s49/);

    await window.command("View: Focus First Editor Group");
    await window.goToText("src/Main.rsc", "packed()");
    await window.command("Go to Definition");
    await window.see(".tab.active", "Packed.rsc");
    await window.insist(() => window.page.keyboard.type("x"), window.see(".monaco-editor-overlaymessage", "read-only"));
    await window.see(LINE, /^int\spacked\(\)\s=\s7;$/);
    await window.screenshot("jar");
    await window.command("View: Close Editor");

    await window.renameInExplorer("shapes", "figures");
    await window.see(LINE, /import\sfigures::Square;/);
    await (await window.see(".tab.dirty", "Square.rsc")).click();
    await window.see(LINE, /^module\sfigures::Square$/);
    assert.deepEqual(fs.readdirSync(path.join(window.workspace, "src")).sort(), ["Main.rsc", "figures"]);
  });
});
