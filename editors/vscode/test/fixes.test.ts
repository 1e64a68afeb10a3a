import { test } from "node:test";
import { STATUS, Window } from "./window";

const LINE = ".view-line";

const FILES = {
  "src/M.rsc": `module M
import Set;
data Exp = lit(int n) | neg(Exp e);
int slip(int length) = lenght;
int number(Exp e) = e.n;
int sign(Exp e) { switch (e) { case lit(_): return 1; } }
int never() = 1 / 0;
@ensures{result > 0}
int twice(int n) = 2 * n;
`,
  "META-INF/RASCAL.MF": "Source: src\n",
  "rascal-light.toml": "strict = true\n",
};

test("each kind of quick fix is applied, and the lenses follow although the focus has left", () =>
  Window.open({ files: FILES, trusted: true }, async (window) => {
    const { keyboard } = window.page;
    await window.see(STATUS, "0 verified, 1 refuted");
    await window.see(".codelens-decoration", "1 refuted");
    // From the bottom up, so that each place is still where it is on disk.
    const fixes: [string, string, RegExp][] = [
      ["@ensures", "Add a test for twice(0)", /^test\sbool/],
      ["1 / 0", "Allow division-by-zero in never", /^@allow{division-by-zero}$/],
      ["switch", "Add the missing case", /case\sneg\(_\):/],
      ["e.n", "State what e needs", /^@requires{/],
      ["lenght", "Change lenght to length", /=\slength;/],
    ];
    for (const [place, title, result] of fixes) {
      await window.goToText("src/M.rsc", place);
      await window.act(title);
      await window.see(LINE, result);
    }
    // An import counts as unused only once all names are known.
    await keyboard.press("Control+S");
    await window.page.locator(".squiggly-unnecessary, .squiggly-inline-unnecessary").first().waitFor({ state: "attached" });
    await window.goToText("src/M.rsc", "import Set");
    await window.act("Remove the import of Set");
    await window.seeNo(LINE, /import\sSet/);

    await window.goTo(1, 1);
    await keyboard.press("End");
    await keyboard.insertText("\n@safe int one() = 1;");
    await keyboard.press("Control+S");
    await window.see(STATUS, "1 verified, 1 refuted");
    await keyboard.press("Control+Shift+M");
    await window.see(".codelens-decoration", "1 verified");
    await window.see(".markers-panel .monaco-list-row", "refuted-property");
    await window.seeNo(".markers-panel .monaco-list-row", /unknown-name|unused|missing-|division-by-zero/);
    await window.screenshot("fixes");
  }));
