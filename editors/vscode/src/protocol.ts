/** The server's additions to the protocol. It sends each only to a client that asks for it. */
import { type ClientCapabilities, NotificationType, type StaticFeature } from "vscode-languageclient/node";

export const LANGUAGE = "rascalmpl";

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

export const statusNotification = new NotificationType<FileStatus>("rascalLight/status");
export const documentNotification = new NotificationType<ShapeDocument>("rascalLight/document");

export const askForAdditions: StaticFeature = {
  fillClientCapabilities(capabilities: ClientCapabilities) {
    capabilities.experimental = { rascalLight: { status: true, document: true } };
  },
  initialize: () => undefined,
  getState: () => ({ kind: "static" }),
  clear: () => undefined,
};
