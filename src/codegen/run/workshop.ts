// A temporary folder to build and run programs in. It is removed however the work ends.
import { execFile } from "node:child_process";
import { setMaxListeners } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { failUsage } from "../../text/diagnostics.js";
import { LimitError, type Watch } from "../../text/limits.js";

export interface Outcome {
  /** "unstartable" where there is no such program, or it may not be run. */
  readonly status: "succeeded" | "failed" | "unstartable";
  readonly output: string;
  readonly errors: string;
}

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const WATCH_MS = 25;

export class Workshop {
  private readonly folder: string;
  private readonly abort = new AbortController();
  private readonly timer: NodeJS.Timeout;

  constructor(private readonly watch: Watch) {
    try {
      this.folder = mkdtempSync(join(tmpdir(), "scenarc-"));
    } catch {
      failUsage(`cannot make a folder in '${tmpdir()}' to build in`, "name another place in TMPDIR");
    }
    // Each running compiler listens, and Node would take more than ten for a leak.
    setMaxListeners(0, this.abort.signal);
    this.timer = setInterval(() => watch() && this.abort.abort(), WATCH_MS);
    for (const signal of SIGNALS) process.on(signal, this.interrupt);
  }

  path(name: string): string {
    return join(this.folder, name);
  }

  write(name: string, text: string): void {
    writeFileSync(this.path(name), text);
  }

  run([program, ...args]: readonly string[]): Promise<Outcome> {
    const env = { ...process.env, SYSTEMC_DISABLE_COPYRIGHT_MESSAGE: "1", TMPDIR: this.folder };
    const options = { cwd: this.folder, env, maxBuffer: Infinity, signal: this.abort.signal };
    return new Promise((resolve, reject) => {
      execFile(program!, args, options, (error, output, errors) => {
        const limit = this.abort.signal.aborted ? this.watch() : undefined;
        if (limit) reject(new LimitError(limit));
        else if (error === null) resolve({ status: "succeeded", output, errors });
        else resolve({ status: typeof error.code === "string" ? "unstartable" : "failed", output, errors });
      });
    });
  }

  close(): void {
    clearInterval(this.timer);
    this.abort.abort();
    for (const signal of SIGNALS) process.off(signal, this.interrupt);
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 3 });
  }

  /** Listening for a signal turns off its usual effect, so it is raised again. A host that listens decides for itself. */
  private readonly interrupt = (signal: NodeJS.Signals): void => {
    if (process.listenerCount(signal) > 1) return;
    this.close();
    process.kill(process.pid, signal);
  };
}
