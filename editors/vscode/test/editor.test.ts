import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as path from "node:path";
import { test } from "node:test";
import { REPOSITORY, STATUS, Window, write } from "./window";

const TOUR = fs.readFileSync(path.join(REPOSITORY, "examples/tour/Tour.rsc"), "utf8");
const LINE = ".view-line";
const TOAST = ".notification-toast";

function lineOf(text: string): number {
  return TOUR.split("\n").findIndex((line) => line.includes(text)) + 1;
}

test("the tour: see shapes and verdicts, mend a warning, apply actions, change a setting", () =>
  Window.open({ files: { "Tour.rsc": TOUR }, trusted: true }, async (window) => {
    const { keyboard } = window.page;
    await window.see(STATUS, "1 verified, 1 refuted, 1 unverified");
    await window.command("View: Close Primary Side Bar");
    await window.see(LINE, /Prop\splain\(Prop\sp\).*→\swithout\simplies/);
    await window.see(LINE, /result\s>=\s0}.*\?\sunverified/);
    await window.see(".codelens-decoration", "1 verified, 1 refuted");

    await window.goTo(lineOf("Prop normalise"), 8);
    await window.command("Show or Focus Hover");
    await window.see(".monaco-hover", "Prop without implies, not(!letter(_))");
    await window.screenshot("hover");
    await keyboard.press("Escape");

    await window.command("View: Focus Problems");
    await window.see(".markers-panel .monaco-list-row", "unverified-property");
    await window.screenshot("problems");
    await window.command("View: Focus First Editor Group");
    await window.goTo(lineOf("int spread"), "int spread(int a, int b) ".length + 1);
    await keyboard.press("Shift+End");
    await keyboard.insertText("= abs(a - b) * abs(a - b);");
    await keyboard.press("Control+S");
    await window.see(STATUS, "2 verified, 1 refuted, 0 unverified");
    await window.seeNo(".markers-panel .monaco-list-row", "unverified-property");
    await window.command("View: Toggle Panel Visibility");

    await window.clickLens("Run test", window.see(TOAST, "Test cancels passed."));

    await window.goTo(lineOf("Prop normalise"), 8);
    await window.act("Pin the inferred shape");
    await window.see(LINE, /@ensures{NormaliseResult/);
    await keyboard.press("Control+S");
    await window.see(STATUS, "3 verified, 1 refuted, 0 unverified");

    write(path.join(window.workspace, ".vscode/settings.json"), '{ "rascalLight.inlayHints.results": false }');
    await window.seeNo(LINE, /→/);
    await window.see(LINE, /✓\sverified/);

    await window.goTo(1, 1);
    await window.clickLens("1 verified, 1 refuted", window.see(".tab", "Shapes in plain"));
    await window.see(LINE, /returns\s+Prop\swithout\simplies/);
    await window.screenshot("document");
  }));

test("the example language is proved, and a hole shows its nonterminal", () => {
  const read = (name: string): string => fs.readFileSync(path.join(REPOSITORY, "examples/language/src", name), "utf8");
  const files = { "Desugar.rsc": read("Desugar.rsc"), "Syntax.rsc": read("Syntax.rsc") };
  return Window.open({ files, trusted: true }, async (window) => {
    await window.see(STATUS, "3 verified, 1 refuted");
    const lines = files["Desugar.rsc"].split("\n");
    const line = lines.findIndex((text) => text.includes("case (Stmt) `unless"));
    await window.goTo(line + 1, (lines[line] ?? "").indexOf("Expr") + 2);
    await window.command("Show or Focus Hover");
    await window.see(".monaco-hover", "syntax Expr");
  });
});

test("an untrusted workspace cannot choose the server", () => {
  const files = {
    "Tour.rsc": TOUR,
    ".vscode/settings.json": '{ "rascalLight.server.path": "./own-server" }',
    "own-server": '#!/bin/sh\ntouch "$0.ran"\n',
  };
  return Window.open({ files, trusted: false }, async (window) => {
    await window.see(STATUS, "Restricted Mode");
    await window.see(STATUS, "1 verified, 1 refuted, 1 unverified");
    assert.equal(fs.existsSync(path.join(window.workspace, "own-server.ran")), false);
  });
});

test("a trusted workspace can: a missing server is explained, and a restart finds it", () => {
  const files = { "Tour.rsc": TOUR, ".vscode/settings.json": '{ "rascalLight.server.path": "./own-server" }' };
  return Window.open({ files, trusted: true }, async (window) => {
    await window.see(TOAST, '"./own-server", which is not a program');
    await window.see(STATUS, "Rascal Light");

    const built = path.join(__dirname, "../dist/rascal-light");
    write(path.join(window.workspace, "own-server"), `#!/bin/sh\nexec "${built}" "$@"\n`);
    await window.command("Rascal Light: Restart Server");
    await window.see(STATUS, "1 verified, 1 refuted, 1 unverified");
  });
});
