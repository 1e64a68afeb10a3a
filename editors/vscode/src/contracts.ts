import * as vscode from "vscode";
import type { FileResults, Property, Verdict } from "./protocol";
import { rangeOf, type Results, tally, worstVerdict } from "./results";

const VIEW = "rascalLight.contracts";

/** The check of a workspace sends many files in a row, and they are drawn together. */
const REDRAW_DELAY = 100;

const ICONS: Record<Verdict, vscode.ThemeIcon> = {
  verified: new vscode.ThemeIcon("pass", new vscode.ThemeColor("testing.iconPassed")),
  refuted: new vscode.ThemeIcon("error", new vscode.ThemeColor("testing.iconFailed")),
  unverified: new vscode.ThemeIcon("question", new vscode.ThemeColor("problemsWarningIcon.foreground")),
};

interface Row {
  file: FileResults;
  /** Absent in the row of a module. */
  property?: Property;
}

/** The Explorer's tree of all contracts and assertions, by module. It shows once there is one. */
export class ContractsTree implements vscode.TreeDataProvider<Row>, vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<undefined>();
  readonly onDidChangeTreeData = this.changed.event;
  private readonly view = vscode.window.createTreeView(VIEW, { treeDataProvider: this, showCollapseAll: true });
  private readonly subscriptions: vscode.Disposable;
  private pendingRedraw: NodeJS.Timeout | undefined;

  constructor(private readonly results: Results) {
    const listener = results.onDidChange(() => {
      this.pendingRedraw ??= setTimeout(() => {
        this.redraw();
      }, REDRAW_DELAY);
    });
    this.subscriptions = vscode.Disposable.from(listener, this.view, this.changed);
  }

  getChildren(parent?: Row): Row[] {
    if (parent) {
      return parent.file.properties.map((property) => ({ file: parent.file, property }));
    }
    return this.results.all().flatMap((file) => (file.properties.length > 0 ? [{ file }] : []));
  }

  getTreeItem({ file, property }: Row): vscode.TreeItem {
    if (!property) {
      const verdict = worstVerdict(file.properties);
      const { Collapsed, Expanded } = vscode.TreeItemCollapsibleState;
      const item = new vscode.TreeItem(file.module, verdict === "verified" ? Collapsed : Expanded);
      return Object.assign(item, { id: file.uri, description: tally(file.properties), iconPath: ICONS[verdict] });
    }
    const { start } = rangeOf(property.range);
    const place = [vscode.Uri.parse(file.uri), { selection: new vscode.Range(start, start) }];
    return Object.assign(new vscode.TreeItem(property.function), {
      description: property.text,
      tooltip: `${property.verdict}: ${property.text}\n${property.reason ?? ""}`.trim(),
      iconPath: ICONS[property.verdict],
      accessibilityInformation: { label: `${property.function} ${property.text}, ${property.verdict}` },
      command: { title: "Open", command: "vscode.open", arguments: place },
    });
  }

  dispose(): void {
    clearTimeout(this.pendingRedraw);
    this.subscriptions.dispose();
  }

  private redraw(): void {
    this.pendingRedraw = undefined;
    const properties = this.results.all().flatMap((file) => file.properties);
    void vscode.commands.executeCommand("setContext", "rascalLight.hasContracts", properties.length > 0);
    this.view.description = tally(properties);
    this.changed.fire(undefined);
  }
}
