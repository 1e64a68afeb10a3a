import * as vscode from "vscode";
import { Server } from "./server";

let running: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const server = new Server(context);
  running = server;
  context.subscriptions.push(
    vscode.commands.registerCommand("rascalLight.restart", () => server.restart()),
    vscode.commands.registerCommand("rascalLight.showLog", () => {
      server.log.show();
    }),
    // The server follows every other setting by itself.
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("rascalLight.server.path")) {
        await server.restart();
      }
    }),
  );
  await server.restart();
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
