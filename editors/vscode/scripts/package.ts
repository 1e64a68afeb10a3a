/**
 * Builds $RASCAL_LIGHT_VSIX, or else rascal-light.vsix, for this platform. The server inside is $RASCAL_LIGHT_BIN, or
 * else a release build.
 */
import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import * as path from "node:path";
import { createVSIX } from "@vscode/vsce";

const extension = path.resolve(__dirname, "..");
const repository = path.resolve(extension, "../..");
const program = process.platform === "win32" ? "rascal-light.exe" : "rascal-light";

function buildServer(): string {
  const target = path.join(repository, "target");
  const build = ["build", "--release", "--locked", "--package", "rascal-light", "--target-dir", target];
  execFileSync("cargo", build, { cwd: repository, stdio: "inherit" });
  return path.join(target, "release", program);
}

const licences = ["LICENSE-MIT", "LICENSE-APACHE"].map((name) => fs.readFileSync(path.join(repository, name), "utf8"));
fs.writeFileSync(path.join(extension, "LICENSE"), ["Use it under either of these licences.\n", ...licences].join("\n"));
fs.copyFileSync(process.env.RASCAL_LIGHT_BIN ?? buildServer(), path.join(extension, "dist", program));

createVSIX({
  cwd: extension,
  packagePath: process.env.RASCAL_LIGHT_VSIX ?? path.join(extension, "rascal-light.vsix"),
  target: `${process.platform}-${process.arch}`,
  dependencies: false,
  allowMissingRepository: true,
}).catch((error: unknown) => {
  console.error(error);
  process.exitCode = 1;
});
