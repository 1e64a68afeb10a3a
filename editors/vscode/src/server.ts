import * as vscode from "vscode";
import { LanguageClient, State } from "vscode-languageclient/node";
import { ContractsTree } from "./contracts";
import { ShapeDocuments } from "./documents";
import { LensReminder } from "./lenses";
import { locateServer } from "./locate";
import {
  askForAdditions,
  documentNotification,
  LANGUAGE,
  READ_ONLY_SCHEME,
  resultsNotification,
  statusNotification,
} from "./protocol";
import { Results } from "./results";
import { StatusItem } from "./status";
import { Testing } from "./testing";

const SECTION = "rascalLight";

/** The running server, and the parts of the window that it feeds. */
export class Server {
  readonly log = vscode.window.createOutputChannel("Rascal Light", { log: true });
  private readonly status = new StatusItem();
  private readonly documents = new ShapeDocuments();
  private readonly results = new Results();
  private readonly lenses = new LensReminder(() => this.client);
  private client: LanguageClient | undefined;
  private lastRestart = Promise.resolve();

  constructor(private readonly context: vscode.ExtensionContext) {
    context.subscriptions.push(this.log, this.status, this.documents, this.results, this.lenses);
    context.subscriptions.push(new ContractsTree(this.results), new Testing(this.results, () => this.client));
  }

  /** Starts the server afresh. Calls are queued, so that two servers never run at once. */
  restart(): Promise<void> {
    this.lastRestart = this.lastRestart.then(async () => {
      await this.stop();
      try {
        await this.start();
      } catch (error) {
        this.status.setStopped(true);
        void offerSettings(error instanceof Error ? error.message : String(error));
      }
    });
    return this.lastRestart;
  }

  async stop(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    await client?.dispose().catch((error: unknown) => {
      this.log.warn(`The server did not stop cleanly: ${String(error)}`);
    });
  }

  private async start(): Promise<void> {
    const command = await locateServer({
      // VS Code withholds an untrusted workspace's value: see `restrictedConfigurations` in package.json.
      configured: vscode.workspace.getConfiguration(SECTION).get("server.path", "").trim(),
      workspace: vscode.workspace.isTrusted ? vscode.workspace.workspaceFolders?.[0]?.uri.fsPath : undefined,
      extension: this.context.extensionPath,
    });
    this.log.info(`Starting ${command}`);
    const client = new LanguageClient(
      SECTION,
      "Rascal Light",
      { command, args: ["lsp"] },
      {
        documentSelector: ["file", "untitled", READ_ONLY_SCHEME].map((scheme) => ({ scheme, language: LANGUAGE })),
        initializationOptions: () => vscode.workspace.getConfiguration().get<unknown>(SECTION),
        middleware: this.lenses.middleware,
        outputChannel: this.log,
      },
    );
    client.registerFeatures([askForAdditions, this.lenses.feature]);
    client.onNotification(statusNotification, (status) => {
      this.status.update(status);
    });
    client.onNotification(documentNotification, (document) => this.documents.show(document));
    client.onNotification(resultsNotification, (results) => {
      this.results.update(results);
    });
    client.onDidChangeState(({ newState }) => {
      if (newState === State.Starting) {
        this.results.clear();
      }
      this.status.setStopped(newState !== State.Running && newState !== State.Starting);
    });
    this.client = client;
    await client.start();
  }
}

async function offerSettings(problem: string): Promise<void> {
  if (await vscode.window.showErrorMessage(problem, "Open Settings")) {
    await vscode.commands.executeCommand("workbench.action.openSettings", `${SECTION}.server.path`);
  }
}
