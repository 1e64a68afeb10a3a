/** The server's additions to the protocol. It sends a notification only to a client that asks for it. */
import {
  type ClientCapabilities,
  NotificationType,
  type Range,
  RequestType,
  type StaticFeature,
} from "vscode-languageclient/node";

export const LANGUAGE = "rascalmpl";

/** Of the read-only documents that lie in jars and in the built-in library. */
export const READ_ONLY_SCHEME = "rascal-light";

export interface FileStatus {
  uri: string;
  /** `edited`: some function has changed since the last check, and is not counted. */
  state: "checking" | "edited" | "checked";
  verified: number;
  refuted: number;
  unverified: number;
}

export interface ShapeDocument {
  title: string;
  text: string;
}

export type Verdict = "verified" | "refuted" | "unverified";

export interface Property {
  function: string;
  text: string;
  range: Range;
  /** Otherwise it is an assertion. */
  isContract: boolean;
  verdict: Verdict;
  reason: string | null;
}

export interface FileResults {
  uri: string;
  module: string;
  properties: Property[];
  tests: { name: string; range: Range }[];
}

export interface TestOutcome {
  outcome: "passed" | "failed" | "ignored" | "unsupported";
  message: string | null;
  output: string;
}

export const runTestRequest = new RequestType<{ uri: string; name: string }, TestOutcome, void>("rascalLight/runTest");
export const verifyRequest = new RequestType<{ uri: string }, FileResults, void>("rascalLight/verify");
export const resultsNotification = new NotificationType<FileResults>("rascalLight/results");
export const statusNotification = new NotificationType<FileStatus>("rascalLight/status");
export const documentNotification = new NotificationType<ShapeDocument>("rascalLight/document");

export const askForAdditions: StaticFeature = {
  fillClientCapabilities(capabilities: ClientCapabilities) {
    capabilities.experimental = { rascalLight: { status: true, document: true, results: true } };
  },
  initialize: () => undefined,
  getState: () => ({ kind: "static" }),
  clear: () => undefined,
};
