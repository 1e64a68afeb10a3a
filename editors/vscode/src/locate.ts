import * as os from "node:os";
import * as path from "node:path";
import which from "which";

const PROGRAM = "rascal-light";

export interface Places {
  /** The value of `rascalLight.server.path`. */
  configured: string;
  /** Where a relative `configured` starts. Absent if there is no folder, or it is not trusted. */
  workspace: string | undefined;
  extension: string;
}

/** The server to run: the configured one, else the bundled one, else the one on PATH. Throws if there is none. */
export async function locateServer({ configured, workspace, extension }: Places): Promise<string> {
  if (configured !== "") {
    const found = await executable(expand(configured, workspace));
    if (found === null) {
      throw new Error(`rascalLight.server.path is "${configured}", which is not a program. Correct it, or clear it.`);
    }
    return found;
  }
  const found = (await executable(path.join(extension, "dist", PROGRAM))) ?? (await executable(PROGRAM));
  if (found === null) {
    throw new Error(
      `The ${PROGRAM} server was not found. Run "cargo install --locked --path server" in its repository, ` +
        "or set rascalLight.server.path.",
    );
  }
  return found;
}

function expand(configured: string, workspace: string | undefined): string {
  if (configured.startsWith("~/")) {
    return path.join(os.homedir(), configured.slice(2));
  }
  const isBareName = path.basename(configured) === configured;
  return isBareName ? configured : path.resolve(workspace ?? os.homedir(), configured);
}

function executable(program: string): Promise<string | null> {
  return which(program, { nothrow: true });
}
