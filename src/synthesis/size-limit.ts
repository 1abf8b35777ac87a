// Stops an automaton that explodes long before memory runs out, and names the line that it came from.
import { describeLimit, LimitError } from "../text/limits.js";
import { citation, type Span } from "../text/source.js";

/** For all plants and rules together. */
export const MOST_STATES = 1_000_000;
/** For one plant, where a state costs much more. */
export const MOST_COMPONENT_STATES = 250_000;

/** Thrown by storage that is full, which does not know what it holds. */
export class Overflow extends Error {}

class SizeLimitError extends LimitError {
  constructor(span: Span, message: string) {
    super("memory");
    this.message = `${citation(span)}: ${message}`;
  }
}

export function withinSizeLimit<T>(span: Span, subject: string, build: () => T): T {
  try {
    return build();
  } catch (error) {
    if (error instanceof Overflow)
      throw new SizeLimitError(span, `the automaton of ${subject} is too large to build`);
    if (!(error instanceof LimitError) || error.limit !== "memory" || error instanceof SizeLimitError)
      throw error;
    throw new SizeLimitError(span, `${describeLimit("memory")} in building the automaton of ${subject}`);
  }
}
