// Gives up on one statement, so that the faults of the others are still found.
import type { Problem } from "../../../text/diagnostics.js";
import type { Span } from "../../../text/source.js";

class Fault extends Error {
  constructor(readonly problem: Problem) {
    super(problem.message);
  }
}

export function abandon(span: Span, message: string, hint?: string): never {
  throw new Fault({ span, message, hint });
}

export function attempt<T>(problems: Problem[], work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    problems.push(error.problem);
    return undefined;
  }
}
