/** Real VS Code: code-server with the built extension installed, shown in headless Chromium. */
import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import * as os from "node:os";
import * as path from "node:path";
import { setTimeout } from "node:timers/promises";
import { type Browser, chromium, type Locator, type Page } from "playwright-core";
import which from "which";

export const REPOSITORY = path.resolve(__dirname, "../../..");
const TOOLS = path.join(REPOSITORY, ".tools/code-server");

/** Only turns a hang into a failure. */
const PATIENCE = 120_000;

/** The items of the status bar. Counts may be right before a check has come to all functions, so not while it spins. */
export const STATUS = ".statusbar-item:not(:has(.codicon-sync))";

const QUIET_SETTINGS = {
  "chat.disableAIFeatures": true,
  "editor.autoClosingBrackets": "never",
  "editor.fontFamily": "DejaVu Sans Mono",
  "editor.hover.above": false,
  "editor.minimap.enabled": false,
  "editor.quickSuggestions": { other: "off" },
  "editor.scrollBeyondLastLine": false,
  "editor.stickyScroll.enabled": false,
  "extensions.autoCheckUpdates": false,
  "files.autoSave": "off",
  "security.workspace.trust.startupPrompt": "never",
  "telemetry.telemetryLevel": "off",
  "terminal.integrated.gpuAcceleration": "off",
  "workbench.colorTheme": "Default Dark Modern",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.startupEditor": "none",
};

export interface Options {
  /** The workspace's files, by relative path. The first is opened. */
  files: Record<string, string>;
  trusted: boolean;
}

export class Window {
  private constructor(
    readonly page: Page,
    readonly workspace: string,
  ) {}

  /** Runs `scenario` in a fresh window. If it fails, a screenshot is left in target/screenshots. */
  static async open(options: Options, scenario: (window: Window) => Promise<void>): Promise<void> {
    const home = fs.mkdtempSync(path.join(os.tmpdir(), "rascal-light-vscode-"));
    const workspace = path.join(home, "tour");
    for (const [name, text] of Object.entries(options.files)) {
      write(path.join(workspace, name), text);
    }
    write(path.join(home, "user/User/settings.json"), JSON.stringify(QUIET_SETTINGS));
    const server = startCodeServer(home, options.trusted);
    let browser: Browser | undefined;
    try {
      const address = await addressOf(server);
      browser = await launchChromium();
      const window = new Window(await newPage(browser), workspace);
      const file = `vscode-remote://${address}${path.join(workspace, Object.keys(options.files)[0] ?? "")}`;
      const query = new URLSearchParams({ folder: workspace, payload: JSON.stringify([["openFile", file]]) });
      await window.page.goto(`http://${address}/?${query.toString()}`);
      await scenario(window).catch(async (error: unknown) => {
        await window.screenshot(`failure in ${path.basename(home)}`);
        throw error;
      });
    } finally {
      await browser?.close();
      await stop(server);
      fs.rmSync(home, { recursive: true, force: true, maxRetries: 5 });
    }
  }

  /** Waits until an element with this text is shown. Inlay hints are part of their `.view-line`. */
  async see(selector: string, text: string | RegExp): Promise<Locator> {
    const found = this.page.locator(selector, { hasText: text }).filter({ visible: true }).first();
    await found.waitFor();
    return found;
  }

  async seeNo(selector: string, text: string | RegExp = ""): Promise<void> {
    await this.page.locator(selector, { hasText: text }).first().waitFor({ state: "detached" });
  }

  async command(title: string): Promise<void> {
    await this.page.keyboard.press("F1");
    await this.page.locator(".quick-input-box input").fill(`>${title}`);
    await (await this.see(".quick-input-list .monaco-list-row", title)).click();
  }

  /** Puts the cursor on a line and column, both from 1. */
  async goTo(line: number, column: number): Promise<void> {
    await this.page.keyboard.press("Control+G");
    await this.page.locator(".quick-input-box input").fill(`:${line}:${column}`);
    await this.see(".quick-input-list .monaco-list-row", `line ${line}`);
    await this.page.keyboard.press("Enter");
    await this.see(".statusbar-item", `Ln ${line}, Col ${column}`);
  }

  /** Repeats an action until its effect shows. VS Code drops input, and cancels edits, while it redraws. */
  async insist(action: () => Promise<unknown>, effect: Promise<unknown>): Promise<void> {
    const shown = effect.then(() => true);
    // A failure is reported by the race below, also if it comes during the action.
    shown.catch(() => undefined);
    do {
      await action();
    } while (!(await Promise.race([shown, setTimeout(5000, false)])));
  }

  async clickLens(title: string, effect: Promise<unknown>): Promise<void> {
    await this.insist(() => this.page.locator(".codelens-decoration a", { hasText: title }).first().click(), effect);
  }

  /** Puts the cursor at the start of the first `text` in a file that the editor shows as it is on disk. */
  async goToText(file: string, text: string): Promise<void> {
    const lines = fs.readFileSync(path.join(this.workspace, file), "utf8").split("\n");
    const line = lines.findIndex((it) => it.includes(text));
    await this.goTo(line + 1, (lines[line] ?? "").indexOf(text) + 1);
  }

  /** Renames a file or folder in the Explorer, and accepts the edits that the server adds. */
  async renameInExplorer(name: string, newName: string): Promise<void> {
    await this.command("File: Reveal Active File in Explorer View");
    await (await this.see(".explorer-folders-view .monaco-list-row .label-name", name)).click();
    await this.see(".explorer-folders-view .monaco-list:focus .monaco-list-row.focused", name);
    await this.page.keyboard.press("F2");
    await this.page.locator(".explorer-folders-view input").fill(newName);
    await this.page.keyboard.press("Enter");
    await (await this.see(".monaco-dialog-box .monaco-button", "OK")).click();
  }

  /** Applies the code action at the cursor that has this title. */
  async act(title: string): Promise<void> {
    const shown = this.see(".action-widget .monaco-list-row", title);
    await this.insist(() => this.page.keyboard.press("Control+."), shown);
    const row = await shown;
    // The menu ignores the pointer until it has moved.
    await row.hover({ force: true });
    await row.click();
  }

  /** Opens a file of the workspace by its path. VS Code searches only once, so this first waits until it is there. */
  async openFile(file: string): Promise<void> {
    const [name, deadline] = [path.basename(file), Date.now() + PATIENCE];
    while (!fs.existsSync(path.join(this.workspace, file)) && Date.now() < deadline) {
      await setTimeout(100);
    }
    await this.page.keyboard.press("Control+P");
    await this.page.locator(".quick-input-box input").fill(name);
    await (await this.see(".quick-input-list .monaco-list-row", name)).click();
    await this.see(".tab.active", name);
  }

  async screenshot(name: string): Promise<void> {
    const file = path.join(REPOSITORY, "target/screenshots", `${name}.png`);
    await this.page.screenshot({ path: file, animations: "disabled" });
  }
}

export function write(file: string, text: string): void {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, text, { mode: text.startsWith("#!") ? 0o755 : 0o644 });
}

function startCodeServer(home: string, trusted: boolean): ChildProcess {
  write(path.join(home, "config.yaml"), "auth: none\n");
  const node = path.join(TOOLS, "node");
  const common = [
    path.join(TOOLS, "node_modules/code-server/out/node/entry.js"),
    ...["--config", path.join(home, "config.yaml"), "--disable-telemetry", "--disable-update-check"],
    ...["--user-data-dir", path.join(home, "user"), "--extensions-dir", path.join(home, "extensions")],
  ];
  const folders = { XDG_DATA_HOME: home, XDG_CONFIG_HOME: home, XDG_CACHE_HOME: home };
  const env = { ...process.env, ...folders, EXTENSIONS_GALLERY: "{}" };
  const vsix = process.env.RASCAL_LIGHT_VSIX ?? path.join(__dirname, "../rascal-light.vsix");
  execFileSync(node, [...common, "--install-extension", vsix], { env, stdio: "pipe" });
  const serving = ["--bind-addr", "127.0.0.1:0", "--disable-proxy", ...(trusted ? ["--disable-workspace-trust"] : [])];
  return spawn(node, [...common, ...serving], { env, detached: true, stdio: ["ignore", "pipe", "ignore"] });
}

function addressOf(server: ChildProcess): Promise<string> {
  return new Promise((resolve, reject) => {
    let log = "";
    server.stdout?.on("data", (chunk: Buffer) => {
      log += chunk.toString();
      const address = /listening on http:\/\/([\d.]+:\d+)/.exec(log)?.[1];
      if (address) {
        resolve(address);
      }
    });
    server.on("exit", () => {
      reject(new Error(`code-server ended:\n${log}`));
    });
  });
}

/** Ends its whole process group, which holds the extension host and the language server. */
async function stop(server: ChildProcess): Promise<void> {
  if (server.pid !== undefined && server.exitCode === null) {
    const ended = once(server, "exit");
    process.kill(-server.pid, "SIGKILL");
    await Promise.race([ended, setTimeout(PATIENCE, undefined, { ref: false })]);
  }
}

async function launchChromium(): Promise<Browser> {
  const offline = ["--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"];
  const executablePath = await which(process.env.CHROMIUM ?? "chromium");
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--no-first-run", ...offline] });
}

async function newPage(browser: Browser): Promise<Page> {
  const context = await browser.newContext({ viewport: { width: 1000, height: 780 }, serviceWorkers: "block" });
  await context.route(
    (url) => url.hostname !== "127.0.0.1",
    (route) => route.abort(),
  );
  context.setDefaultTimeout(PATIENCE);
  return context.newPage();
}
