// What every command that reads sequence diagrams shares.
import { readFileSync, statSync } from "node:fs";
import type { DiagramOptions } from "../jobs/diagrams.js";
import { LARGEST_FILE } from "../text/decode.js";
import { text } from "./flags.js";

export const DIAGRAM_FLAGS = {
  diagram: text("Of several sequence diagrams in a file, the one with this name or number"),
} as const;

export function diagramOptions({ diagram }: { readonly diagram?: string | undefined }): DiagramOptions {
  return { diagram, include };
}

/** Only a plain file: a device or a pipe might never end. */
export function include(path: string): Uint8Array | undefined {
  try {
    const entry = statSync(path);
    return entry.isFile() && entry.size <= LARGEST_FILE ? readFileSync(path) : undefined;
  } catch {
    return undefined;
  }
}
