// Writes generated code: all of it or none, and never over a file that the user wrote or edited.
//
// Each target's folder holds a list of checksums, by which a later run knows its own files.
import { createHash } from "node:crypto";
import { existsSync, lstatSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { OWNERSHIP, type GeneratedFile } from "../codegen/targets.js";
import { failOnAny, failUsage, InputError } from "../text/diagnostics.js";
import { causeOf } from "./input.js";

const CHECKSUMS = ".scenarc-checksums";

interface Changes {
  readonly writes: Map<string, string>;
  /** Files of an earlier run that are no longer generated. */
  readonly removals: string[];
  readonly obstacles: string[];
  /** Edited files that this run would generate just as the last one did. */
  readonly kept: string[];
}

export function writeCode(code: readonly GeneratedFile[], out: string): { files: string[]; kept: string[] } {
  const changes: Changes = { writes: new Map(), removals: [], obstacles: [], kept: [] };
  try {
    for (const target of new Set(code.map((file) => file.target))) {
      planFolder(
        join(out, target),
        code.filter((file) => file.target === target),
        changes,
      );
    }
    failOnAny(
      changes.obstacles.map((path) => ({
        message: `'${path}' was written or edited by hand, so no code was written`,
        hint: "move or delete it, or choose another --out",
      })),
    );
    writeWhole(changes.writes);
    for (const path of changes.removals) rmSync(path);
  } catch (error) {
    if (error instanceof InputError) throw error;
    failUsage(`cannot write the code to '${out}': ${causeOf(error)}`);
  }
  return { files: code.map(({ target, name }) => join(out, target, name)), kept: changes.kept };
}

function planFolder(folder: string, files: readonly GeneratedFile[], changes: Changes): void {
  const listing = contentOf(join(folder, CHECKSUMS)) ?? "";
  const earlier = new Map(
    Array.from(listing.matchAll(/^([0-9a-f]{64}) {2}(\w[\w.]*)$/gm), ([, sum, name]) => [name!, sum!]),
  );

  for (const { name, text } of files) {
    const path = join(folder, name);
    const present = contentOf(path);
    if (present === undefined || (present !== text && checksum(present) === earlier.get(name)))
      changes.writes.set(path, text);
    else if (present !== text)
      (checksum(text) === earlier.get(name) ? changes.kept : changes.obstacles).push(path);
    earlier.delete(name);
  }

  for (const [name, sum] of earlier) {
    if (checksum(contentOf(join(folder, name)) ?? "") === sum) changes.removals.push(join(folder, name));
  }

  const lines = files.map(({ name, text }) => `${checksum(text)}  ${name}\n`);
  changes.writes.set(join(folder, CHECKSUMS), `# ${OWNERSHIP}\n${lines.join("")}`);
}

/** A checkout may change line ends without anybody editing. A link or a folder matches no generated text. */
function contentOf(path: string): string | undefined {
  const entry = lstatSync(path, { throwIfNoEntry: false });
  if (entry === undefined) return undefined;
  return entry.isFile() ? readFileSync(path, "utf8").replaceAll("\r\n", "\n") : "";
}

function checksum(text: string): string {
  return createHash("sha256").update(text).digest("hex");
}

/** Everything that can run out of room happens under other names first. */
export function writeWhole(writes: ReadonlyMap<string, string>): void {
  const draftOf = (path: string): string => `${path}.${process.pid}.tmp`;
  const made: string[] = [];
  try {
    for (const [path, text] of writes) {
      const folder = mkdirSync(dirname(path), { recursive: true });
      made.push(folder ?? draftOf(path));
      writeFileSync(draftOf(path), text);
    }
  } catch (error) {
    for (const path of made.filter(existsSync)) rmSync(path, { recursive: true, force: true });
    throw error;
  }

  for (const path of writes.keys()) renameSync(draftOf(path), path);
}
