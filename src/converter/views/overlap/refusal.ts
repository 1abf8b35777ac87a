// How overlap declines what it cannot treat exactly.
import { UnsupportedError } from "../../../text/diagnostics.js";
import type { Span } from "../../../text/source.js";

export function refuse(span: Span, message: string, hint?: string): never {
  throw new UnsupportedError([{ span, message, hint }]);
}
