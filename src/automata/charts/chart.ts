// A timed live sequence chart, as it is written and with its names resolved. After Li, Balaguer, David, Larsen,
// Nielsen and Pusinskas, "Scenario-Based Verification of Real-Time Systems Using UPPAAL" (2010).
import { UnsupportedError } from "../../text/diagnostics.js";
import type { Span, Word } from "../../text/source.js";
import type { Statement } from "../expression.js";
import type { LocalDeclaration, Parameter, Term } from "../language/syntax.js";
import type { Predicate } from "../query.js";

export interface Heading {
  readonly name: Word;
  readonly kind: "universal" | "existential";
  readonly mode: "invariant" | "iterative";
}

export interface ChartSyntax extends Heading {
  readonly parameters: readonly Parameter[];
  readonly declarations: readonly LocalDeclaration[];
  /** From top to bottom. */
  readonly regions: readonly RegionSyntax[];
}

export interface RegionSyntax {
  /** With a message, the sender and the receiver come first. */
  readonly instances: readonly Term[];
  readonly channel?: Term | undefined;
  readonly condition?: { readonly term: Term; readonly hot: boolean } | undefined;
  readonly update: readonly Term[];
  readonly inPrechart: boolean;
  readonly span: Span;
}

export interface Chart extends Heading {
  /** Those of the model, and then the chart's own. */
  readonly clocks: readonly string[];
  readonly messages: readonly Message[];
  /** From top to bottom, so the prechart comes first. */
  readonly regions: readonly Region[];
}

/** A step in which one process sends on the channel and the other receives. */
export interface Message {
  readonly from: number;
  readonly to: number;
  readonly channel: number;
  /** As shown: `Gate -> Train(1): go[1]`. */
  readonly text: string;
}

/** The paper's simregion: what happens in one instant. The condition is read before the update. */
export interface Region {
  readonly processes: readonly number[];
  readonly message: number | undefined;
  readonly condition: (Predicate & { readonly hot: boolean; readonly span: Span }) | undefined;
  readonly update: readonly Statement[];
  readonly inPrechart: boolean;
  readonly span: Span;
}

/** Gives up on a chart that may well be right. Other queries are still answered. */
export function failUnsupported(span: Span, message: string, hint?: string): never {
  throw new UnsupportedError([{ span, message, hint }]);
}
