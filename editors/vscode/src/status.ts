import * as vscode from "vscode";
import { type FileStatus, LANGUAGE } from "./protocol";

/** The status bar item: the active file's verdicts, or that the server is not running. */
export class StatusItem implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem("verdicts", vscode.StatusBarAlignment.Left);
  private readonly files = new Map<string, FileStatus>();
  private readonly subscriptions: vscode.Disposable;
  private stopped = false;

  constructor() {
    this.item.name = "Rascal Light";
    this.subscriptions = vscode.Disposable.from(
      this.item,
      vscode.window.onDidChangeActiveTextEditor(() => {
        this.render();
      }),
      vscode.workspace.onDidCloseTextDocument((document) => this.files.delete(document.uri.toString())),
    );
  }

  update(status: FileStatus): void {
    this.files.set(vscode.Uri.parse(status.uri).toString(), status);
    this.render();
  }

  setStopped(stopped: boolean): void {
    this.stopped = stopped;
    if (stopped) {
      this.files.clear();
    }
    this.render();
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private render(): void {
    const document = vscode.window.activeTextEditor?.document;
    const status = document && this.files.get(document.uri.toString());
    if (this.stopped && document?.languageId === LANGUAGE) {
      this.show("$(circle-slash) Rascal Light", "The server is not running. Click to restart it.", "rascalLight.restart");
    } else if (status) {
      const { verified, refuted, unverified } = status;
      const counts = `${verified} verified, ${refuted} refuted, ${unverified} unverified`;
      const tooltip = status.state === "edited" ? "Edited functions are counted again on saving." : "This file's properties";
      this.show(`$(${icon(status)}) ${counts}`, tooltip, "workbench.actions.view.problems");
    } else {
      this.item.hide();
    }
  }

  private show(text: string, tooltip: string, command: string): void {
    Object.assign(this.item, { text, tooltip, command });
    this.item.show();
  }
}

function icon({ state, refuted, unverified }: FileStatus): string {
  if (state !== "checked") {
    return state === "checking" ? "sync~spin" : "edit";
  }
  if (refuted > 0) {
    return "error";
  }
  return unverified > 0 ? "question" : "pass";
}
