// Keeps a long search company: Ctrl-C stops it cleanly, and a terminal shows how it is getting on.
import type { JobOptions, Progress } from "../jobs/job.js";
import { percentage } from "./report.js";

const QUIET_SECONDS = 0.5;
const REFRESH_SECONDS = 0.2;
const CLEAR_LINE = "\r\x1b[K";

/** Hands `job` the options that do this. After the first Ctrl-C, another one ends the process as usual. */
export async function longRun<Result>(
  job: (options: Pick<JobOptions, "signal" | "onProgress">) => Promise<Result>,
): Promise<Result> {
  const controller = new AbortController();
  const interrupt = (): void => controller.abort();
  process.once("SIGINT", interrupt);

  let due = QUIET_SECONDS;
  const show = (progress: Progress): void => {
    if (progress.seconds < due) return;
    due = progress.seconds + REFRESH_SECONDS;
    const line = describeProgress(progress, process.memoryUsage.rss());
    process.stderr.write(CLEAR_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
  };

  try {
    const onTerminal = process.stderr.isTTY && process.env["TERM"] !== "dumb";
    return await job({ signal: controller.signal, onProgress: onTerminal ? show : undefined });
  } finally {
    process.off("SIGINT", interrupt);
    if (due > QUIET_SECONDS) process.stderr.write(CLEAR_LINE);
  }
}

function describeProgress({ explored, stored, seconds, cost, bound, gap }: Progress, bytes: number): string {
  const grouped = (count: number): string => String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ",");
  const brief = (value: number): number => Number(value.toFixed(2));
  return [
    `${Math.floor(seconds)} s`,
    ...(cost === undefined ? [] : [`cost ${brief(cost)}`]),
    ...(bound === undefined ? [] : [`bound ${brief(bound)}`]),
    ...(gap === undefined ? [] : [`gap ${percentage(gap)}`]),
    `${grouped(explored)} states explored`,
    `${grouped(stored)} stored`,
    `${grouped(explored / seconds)}/s`,
    `${grouped(bytes / 2 ** 20)} MB`,
  ].join("  ");
}
