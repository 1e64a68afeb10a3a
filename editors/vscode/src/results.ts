import * as vscode from "vscode";
import type { Range } from "vscode-languageclient/node";
import type { FileResults, Property, Verdict } from "./protocol";

/** The properties and tests of every file that has any, as the server last sent them. */
export class Results implements vscode.Disposable {
  private readonly files = new Map<string, FileResults>();
  private readonly changed = new vscode.EventEmitter<FileResults>();
  /** A file that has none any more comes with empty lists. */
  readonly onDidChange = this.changed.event;

  /** Sorted by module. */
  all(): FileResults[] {
    return [...this.files.values()].sort((one, other) => one.module.localeCompare(other.module));
  }

  update(sent: FileResults): void {
    // One file can be spelled in several ways.
    const results = { ...sent, uri: vscode.Uri.parse(sent.uri).toString() };
    if (results.properties.length + results.tests.length === 0) {
      this.files.delete(results.uri);
    } else {
      this.files.set(results.uri, results);
    }
    this.changed.fire(results);
  }

  clear(): void {
    for (const results of this.all()) {
      this.update({ ...results, properties: [], tests: [] });
    }
  }

  dispose(): void {
    this.changed.dispose();
  }
}

const WORST_FIRST: Verdict[] = ["refuted", "unverified", "verified"];

export function worstVerdict(properties: Property[]): Verdict {
  return WORST_FIRST.find((verdict) => properties.some((property) => property.verdict === verdict)) ?? "verified";
}

/** Such as "1 refuted, 3 verified". */
export function tally(properties: Property[]): string {
  return WORST_FIRST.flatMap((verdict) => {
    const count = properties.filter((property) => property.verdict === verdict).length;
    return count > 0 ? [`${count} ${verdict}`] : [];
  }).join(", ");
}

export function rangeOf({ start, end }: Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}
