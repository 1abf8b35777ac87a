// Puts the views and the glue together: the agents' ports, and what any of the files says about their signals.
import { missingField, namedProblems, uncarriedData, type Named } from "../../scenario/formats/hmsc-glue.js";
import { fieldNames } from "../../scenario/formats/hmsc-types.js";
import type { GlueFile } from "../../scenario/formats/hmsc.js";
import type { Glue } from "../../scenario/glue.js";
import type { Scenario } from "../../scenario/scenario.js";
import { failOnAny, type Problem } from "../../text/diagnostics.js";
import { baseName, type Word } from "../../text/source.js";
import type { Endpoint } from "../data/channels.js";
import { connect, type Connections, type Side } from "./endpoints.js";
import { findKeys, type Keyed } from "./overlap/keyed.js";

export interface Specification extends Connections, Keyed {
  readonly name: string;
  readonly summary: string;
  readonly sides: readonly Side[];
  readonly glue: Omit<Glue, "data">;
  /** Where `never speculate` first names each signal. */
  readonly promised: readonly Word[];
  /** About the files, each by itself. */
  readonly warnings: readonly Problem[];
}

export function specificationOf(
  sides: readonly (Side & { readonly scenario: Scenario & Named })[],
  glue: GlueFile | undefined,
): Specification {
  const connections = connect(sides, glue?.data ?? new Map());
  const files = [...sides.map(({ scenario }) => scenario), ...(glue ? [glue] : [])];
  failOnAny(files.flatMap(({ named }) => named.flatMap((word) => unknownPart(word, connections.endpoints))));

  const promised = files.flatMap(({ named, neverSpeculate }) =>
    named.filter(({ text }) => neverSpeculate.has(text)),
  );
  const signals = new Set(connections.endpoints.map(({ port }) => port.signal));
  const sources = sides.map(({ scenario }) => baseName(scenario.span.source));
  return {
    name: glue?.system?.text ?? sides.map(({ agent }) => agent).join("_"),
    summary: `the protocol converter synthesised from ${sources.slice(0, -1).join(", ")} and ${sources.at(-1)}`,
    sides,
    promised: promised.filter((word) => word === promised.find(({ text }) => text === word.text)),
    warnings: [
      ...sides.flatMap(({ scenario }) => scenario.warnings),
      ...uncarriedData(glue?.declared ?? [], signals),
    ],
    ...connections,
    ...findKeys(sides, connections),
    glue: {
      neverSpeculate: new Set(files.flatMap(({ neverSpeculate }) => [...neverSpeculate])),
      droppable: new Set(files.flatMap(({ droppable }) => [...droppable])),
      maps: files.flatMap(({ maps }) => maps),
      rules: files.flatMap(({ rules }) => rules),
    },
  };
}

/** A field need only be in one view's record. */
function unknownPart({ text, span }: Word, endpoints: readonly Endpoint[]): Problem[] {
  const [signal, field] = text.split(".") as [string, string?];
  const carriers = endpoints.filter(({ port }) => port.signal === signal);
  if (carriers.length === 0)
    return namedProblems([{ text, span }], new Set(endpoints.map(({ port }) => port.signal)), new Map());
  if (field === undefined || carriers.some(({ declared }) => fieldNames(declared).includes(field))) return [];

  const data = new Map(carriers.flatMap(({ declared }) => (declared ? [[signal, declared] as const] : [])));
  return [{ span, ...missingField(signal, field, data) }];
}
