// The time and memory that a job may use, for its long loops to ask after.

export interface Limits {
  /** Seconds of wall time. */
  readonly timeLimit?: number | undefined;
  /** Megabytes, on top of what the process held when the job began. */
  readonly memoryLimit?: number | undefined;
  /** Aborting it acts as a limit does. */
  readonly signal?: { readonly aborted: boolean } | undefined;
}

export type Limit = "time" | "memory" | "interrupt";

/** Says which limit has been reached, if any. It costs about as much as reading the clock. */
export type Watch = () => Limit | undefined;

/** A limit was reached before there was any answer. */
export class LimitError extends Error {
  override readonly name = "LimitError";

  constructor(readonly limit: Limit) {
    super(`${describeLimit(limit)} before there was an answer`);
  }
}

export function describeLimit(limit: Limit): string {
  return limit === "interrupt" ? "the job was interrupted" : `the ${limit} limit was reached`;
}

/** Without a limit of the user's, a job still stops cleanly before Node would abort it. */
export const DEFAULT_MEMORY_MB = 2048;
const MEMORY_CHECK_MS = 10;

export function startWatch({
  timeLimit = Infinity,
  memoryLimit = DEFAULT_MEMORY_MB,
  signal,
}: Limits = {}): Watch {
  const deadline = performance.now() + timeLimit * 1000;
  const ceiling = process.memoryUsage.rss() + memoryLimit * 2 ** 20;
  let nextMemoryCheck = 0;
  let reached: Limit | undefined;

  return () => {
    const now = performance.now();
    if (signal?.aborted) reached ??= "interrupt";
    if (now >= deadline) reached ??= "time";
    if (now >= nextMemoryCheck) {
      nextMemoryCheck = now + MEMORY_CHECK_MS;
      if (process.memoryUsage.rss() > ceiling) reached ??= "memory";
    }
    return reached;
  };
}

/** For work that has no partial answer to give. */
export function enforce(watch: Watch): void {
  const limit = watch();
  if (limit !== undefined) throw new LimitError(limit);
}

const SLICE_MS = 50;

/**
 * Repeats `advance` while it returns true, or throws at a limit. Now and then it calls `pause` and lets the event
 * loop run, so that progress can be shown and a signal heard. A call should take between a microsecond and a slice.
 */
export async function persist(advance: () => boolean, watch: Watch, pause?: () => void): Promise<void> {
  while (runSlice(advance, watch)) {
    pause?.();
    await new Promise((resolve) => setImmediate(resolve));
  }
}

function runSlice(advance: () => boolean, watch: Watch): boolean {
  const end = performance.now() + SLICE_MS;
  do {
    enforce(watch);
    if (!advance()) return false;
  } while (performance.now() < end);
  return true;
}
