import * as vscode from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";
import { type FileResults, type Property, runTestRequest, verifyRequest } from "./protocol";
import { rangeOf, type Results } from "./results";

const CONTRACT = new vscode.TestTag("contract");
const TEST = new vscode.TestTag("test");

/** Tests and contracts in the Testing view, by module. Both run on the text as it is typed. */
export class Testing implements vscode.Disposable {
  private readonly controller = vscode.tests.createTestController("rascalLight", "Rascal Light");
  private readonly listener: vscode.Disposable;

  constructor(
    results: Results,
    private readonly client: () => LanguageClient | undefined,
  ) {
    this.listener = results.onDidChange((file) => {
      this.update(file);
    });
    this.controller.createRunProfile("Run", vscode.TestRunProfileKind.Run, (request, token) => this.run(request, token));
  }

  dispose(): void {
    this.listener.dispose();
    this.controller.dispose();
  }

  private update(file: FileResults): void {
    const uri = vscode.Uri.parse(file.uri);
    const module = this.controller.items.get(file.uri) ?? this.controller.createTestItem(file.uri, file.module, uri);
    const child = (id: string, label: string, range: Property["range"], tag: vscode.TestTag): vscode.TestItem => {
      const item = module.children.get(id) ?? this.controller.createTestItem(id, withoutIcons(label), uri);
      return Object.assign(item, { range: rangeOf(range), tags: [tag] });
    };
    const children = [
      ...file.tests.map(({ name, range }) => child(name, name, range, TEST)),
      ...[...contractsById(file)].map(([id, it]) => child(id, `${it.function} ${it.text}`, it.range, CONTRACT)),
    ];
    module.label = file.module;
    module.children.replace(children);
    if (children.length > 0) {
      this.controller.items.add(module);
      this.controller.invalidateTestResults(module);
    } else {
      this.controller.items.delete(file.uri);
    }
  }

  private async run(request: vscode.TestRunRequest, token: vscode.CancellationToken): Promise<void> {
    const run = this.controller.createTestRun(request);
    const leaves = (item: vscode.TestItem): vscode.TestItem[] => {
      const children = [...item.children].flatMap(([, child]) => leaves(child));
      return request.exclude?.includes(item) ? [] : item.parent ? [item] : children;
    };
    const items = (request.include ?? [...this.controller.items].map(([, item]) => item)).flatMap(leaves);
    items.forEach((item) => {
      run.enqueued(item);
    });
    const runner = new Runner(this.client(), run, token);
    for (const item of items) {
      await runner.run(item);
    }
    run.end();
  }
}

/** One run of several items. */
class Runner {
  /** One check of a file gives the verdicts of all its contracts. */
  private readonly verdicts = new Map<string, Promise<Map<string, Property>>>();

  constructor(
    private readonly client: LanguageClient | undefined,
    private readonly report: vscode.TestRun,
    private readonly token: vscode.CancellationToken,
  ) {}

  async run(item: vscode.TestItem): Promise<void> {
    try {
      if (this.token.isCancellationRequested || !item.uri) {
        this.report.skipped(item);
        return;
      }
      if (!this.client) {
        throw new Error("The server is not running.");
      }
      this.report.started(item);
      const uri = item.uri.toString();
      const isContract = item.tags.some((tag) => tag.id === CONTRACT.id);
      await (isContract ? this.verify(this.client, uri, item) : this.test(this.client, uri, item));
    } catch (error) {
      if (this.token.isCancellationRequested) {
        this.report.skipped(item);
      } else {
        this.report.errored(item, this.explain(item, "error", error instanceof Error ? error.message : String(error)));
      }
    }
  }

  private async test(client: LanguageClient, uri: string, item: vscode.TestItem): Promise<void> {
    const started = Date.now();
    const { outcome, message, output } = await client.sendRequest(runTestRequest, { uri, name: item.id }, this.token);
    this.print(item, output);
    const explanation = this.explain(item, outcome, message);
    if (outcome === "passed") {
      this.report.passed(item, Date.now() - started);
    } else if (outcome === "failed") {
      this.report.failed(item, explanation, Date.now() - started);
    } else {
      this.report.skipped(item);
    }
  }

  private async verify(client: LanguageClient, uri: string, item: vscode.TestItem): Promise<void> {
    const verdicts = this.verdicts.get(uri) ?? client.sendRequest(verifyRequest, { uri }, this.token).then(contractsById);
    this.verdicts.set(uri, verdicts);
    const contract = (await verdicts).get(item.id);
    if (!contract) {
      throw new Error("This contract has been edited. Save the file to see the new one.");
    }
    const explanation = this.explain(item, contract.verdict, contract.reason);
    if (contract.verdict === "verified") {
      this.report.passed(item);
    } else if (contract.verdict === "refuted") {
      this.report.failed(item, explanation);
    } else {
      this.report.errored(item, explanation);
    }
  }

  /** Also writes it to the run's output. */
  private explain(item: vscode.TestItem, outcome: string, reason: string | null): vscode.TestMessage {
    this.print(item, `${outcome}: ${item.label}\n${reason ?? ""}`);
    const message = new vscode.TestMessage(reason ?? outcome);
    if (item.uri && item.range) {
      message.location = new vscode.Location(item.uri, item.range);
    }
    return message;
  }

  /** The output is a terminal, which needs a carriage return to start a line. */
  private print(item: vscode.TestItem, text: string): void {
    if (text !== "") {
      this.report.appendOutput(text.replace(/\r?\n$/, "").replace(/\r?\n|$/g, "\r\n"), undefined, item);
    }
  }
}

/** An id outlasts edits elsewhere in the file, and holds a space, which the name of no test does. */
function contractsById(file: FileResults): Map<string, Property> {
  const contracts = new Map<string, Property>();
  for (const contract of file.properties.filter((property) => property.isContract)) {
    let id = `${contract.function} ${contract.text}`;
    while (contracts.has(id)) {
      id += " ";
    }
    contracts.set(id, contract);
  }
  return contracts;
}

/** VS Code draws `$(name)` in a label as an icon. */
function withoutIcons(label: string): string {
  return label.replaceAll("$(", "\\$(");
}
