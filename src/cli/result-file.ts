// Writes a file that a flag names, whole or not at all, and never over one of the command's own inputs.
import { accessSync, constants, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { failUsage } from "../text/diagnostics.js";
import { causeOf } from "./input.js";
import { writeWhole } from "./output-folder.js";

/** Before the job, so that a long one is not wasted. */
export function checkResultPath(flag: string, path: string, inputs: readonly (string | undefined)[]): void {
  const present = attempt(path, () => statSync(path, { throwIfNoEntry: false }));
  if (present === undefined) return attempt(path, () => accessSync(dirname(path), constants.W_OK));
  if (present.isDirectory()) failUsage(`cannot write '${path}': it is a folder`);

  for (const input of inputs) {
    const read = input === undefined ? undefined : statSync(input, { throwIfNoEntry: false });
    if (read?.isFile() && read.dev === present.dev && read.ino === present.ino)
      failUsage(`${flag} would overwrite the input '${input}'`, "give the result another name");
  }
}

export function writeResult(path: string, text: string): void {
  attempt(path, () => {
    const isDevice = statSync(path, { throwIfNoEntry: false })?.isFile() === false;
    if (isDevice) writeFileSync(path, text);
    else writeWhole(new Map([[path, text]]));
  });
}

function attempt<Result>(path: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    failUsage(`cannot write '${path}': ${causeOf(error)}`);
  }
}
