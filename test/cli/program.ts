// Runs the built program.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { ROOT, run } from "../support/files.js";

const PROGRAM = join(ROOT, "dist/bin/scenarc.js");

export function scenarc(folder, args, options = {}) {
  const result = run(folder, [process.execPath, PROGRAM, ...args], options);
  return { ...result, json: () => JSON.parse(result.stdout) };
}

/** Runs it as on a terminal, and presses Ctrl-C once its progress matches `cue`. */
export async function interrupted(folder, args, cue) {
  const asTerminal = "data:text/javascript,process.stderr.isTTY = true";
  const child = spawn(process.execPath, ["--import", asTerminal, PROGRAM, ...args], {
    cwd: folder,
    env: { ...process.env, TERM: "xterm" },
  });
  let [output, progress] = ["", ""];
  child.stdout.on("data", (chunk) => (output += chunk));
  child.stderr.on("data", (chunk) => {
    if (progress !== "" || !cue.test(String(chunk))) return;
    progress = String(chunk);
    child.kill("SIGINT");
  });
  const [status] = await once(child, "close");
  return { progress, status, output };
}
