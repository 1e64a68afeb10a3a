import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as os from "node:os";
import * as path from "node:path";
import { test } from "node:test";
import { locateServer } from "../src/locate";
import { write } from "./window";

test("the setting comes first, then the bundled server, then PATH, then advice", async (context) => {
  const home = fs.mkdtempSync(path.join(os.tmpdir(), "rascal-light-locate-"));
  context.after(() => {
    fs.rmSync(home, { recursive: true });
  });
  process.env.PATH = path.join(home, "bin");
  const places = { configured: "", workspace: path.join(home, "project"), extension: path.join(home, "extension") };
  const install = (relative: string) => {
    write(path.join(home, relative), "#!/bin/sh\n");
    return path.join(home, relative);
  };

  await assert.rejects(locateServer(places), /cargo install/);
  assert.equal(install("bin/rascal-light"), await locateServer(places));
  assert.equal(install("extension/dist/rascal-light"), await locateServer(places));
  assert.equal(install("project/tools/server"), await locateServer({ ...places, configured: "tools/server" }));
  await assert.rejects(locateServer({ ...places, configured: "tools/absent" }), /not a program/);
});
