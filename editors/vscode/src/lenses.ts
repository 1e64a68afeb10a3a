import * as vscode from "vscode";
import {
  CodeLensRefreshRequest,
  CodeLensRequest,
  type LanguageClient,
  type Middleware,
  type StaticFeature,
} from "vscode-languageclient/node";

/** In milliseconds. The wait doubles, so that it outgrows VS Code's own, and ends for an editor that shows no lenses. */
const FIRST_WAIT = 2000;
const LONGEST_WAIT = 128_000;

/**
 * Sees to it that VS Code fetches the lenses of the visible editors after a check.
 *
 * VS Code waits before it does, and the longer the busier the machine is. It starts that wait again on each further
 * word that lenses have changed, and gives up if the editor loses the focus meanwhile. So it is told once, and is
 * reminded until it has asked.
 */
export class LensReminder implements vscode.Disposable {
  /** The visible documents whose lenses were fetched since the last change. */
  private readonly fetched = new Set<vscode.TextDocument>();
  private timer: NodeJS.Timeout | undefined;
  private readonly listener = vscode.window.onDidChangeVisibleTextEditors(() => {
    const visible = vscode.window.visibleTextEditors.map((editor) => editor.document);
    [...this.fetched].filter((document) => !visible.includes(document)).forEach((it) => this.fetched.delete(it));
    if (this.outdated().length > 0) {
      this.remindAfter(FIRST_WAIT);
    }
  });

  constructor(private readonly client: () => LanguageClient | undefined) {}

  readonly middleware: Middleware = {
    provideCodeLenses: (document, token, next) => {
      this.fetched.add(document);
      if (this.outdated().length === 0) {
        this.stop();
      }
      return next(document, token);
    },
  };

  /** Replaces the handler that the client has installed before it. */
  readonly feature: StaticFeature = {
    initialize: () => {
      this.client()?.onRequest(CodeLensRefreshRequest.type, () => {
        this.fetched.clear();
        if (this.timer === undefined) {
          this.remind(FIRST_WAIT);
        }
      });
    },
    fillClientCapabilities: () => undefined,
    getState: () => ({ kind: "static" }),
    clear: () => undefined,
  };

  dispose(): void {
    this.stop();
    this.listener.dispose();
  }

  private outdated(): vscode.EventEmitter<void>[] {
    const feature = this.client()?.getFeature(CodeLensRequest.method);
    const documents = vscode.window.visibleTextEditors.map((editor) => editor.document);
    const providers = documents.filter((it) => !this.fetched.has(it)).map((it) => feature?.getProvider(it));
    return [...new Set(providers)].flatMap((provider) => provider?.onDidChangeCodeLensEmitter ?? []);
  }

  private remind(nextWait: number): void {
    this.stop();
    for (const change of this.outdated()) {
      change.fire();
      this.remindAfter(nextWait);
    }
  }

  private remindAfter(wait: number): void {
    this.stop();
    if (wait <= LONGEST_WAIT) {
      this.timer = setTimeout(() => {
        this.remind(2 * wait);
      }, wait);
    }
  }

  private stop(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }
}
