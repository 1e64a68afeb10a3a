import { test } from "node:test";
import { STATUS, Window } from "./window";

const MESSY = "module M\n@safe int one( )=1;\nint two(int a){a+=1;return a;}\n";
const LINE = ".view-line";

test("a selection is formatted, and then the document", () =>
  Window.open({ files: { "M.rsc": MESSY }, trusted: true }, async (window) => {
    await window.see(STATUS, "1 verified");
    // In its first seconds, VS Code may drop the command without asking the server.
    const formatSelection = async () => {
      await window.goTo(2, 1);
      await window.page.keyboard.press("Shift+End");
      await window.command("Format Selection");
    };
    await window.insist(formatSelection, window.see(LINE, /int\sone\(\).*\s=\s1;/));
    await window.see(LINE, /a\+=1;return\sa;/);

    await window.insist(() => window.page.keyboard.press("Control+Shift+I"), window.see(LINE, /^\s+a\s\+=\s1;$/));
    await window.screenshot("formatted");
  }));
