// Reads timed automata together with what is asked of them.
import { readModel, type Model } from "../automata/formats/model-file.js";
import { labelsQuery, readQueries } from "../automata/formats/query.js";
import type { Network } from "../automata/model.js";
import { afterPrelude } from "../automata/prelude.js";
import type { Query } from "../automata/query.js";
import { decodePossiblyEmpty } from "../text/decode.js";
import { failUsage, type Problem } from "../text/diagnostics.js";
import { startOf, type Source } from "../text/source.js";
import { modelFormatOf, queryFileOf } from "./formats.js";
import type { Content, JobOptions } from "./job.js";

export interface QueryOptions extends Omit<JobOptions, "targets" | "timeUnit"> {
  /** Queries, which replace all others. */
  readonly formulas?: readonly string[] | undefined;
  /** For a TChecker model: asks whether a state with all these labels is reachable. Replaces as `formulas` do. */
  readonly labels?: readonly string[] | undefined;
  /** The content of a `.q` file, which replaces the model's own queries. */
  readonly queries?: Content | undefined;
  /** That file's name, for messages. By default the model's, with `.q`. */
  readonly queriesName?: string | undefined;
}

interface Asked {
  readonly network: Network;
  readonly queries: Query[];
  readonly warnings: Problem[];
}

export async function readWithQueries(source: Source, options: QueryOptions): Promise<Asked> {
  return queriesOf(await readModel(source, modelFormatOf(source, options.format)), source, options);
}

export function queriesOf(
  model: Model,
  source: Source,
  { formulas = [], labels, queries, queriesName = queryFileOf(source.name) }: QueryOptions,
): Asked {
  const file = queries === undefined ? undefined : decodePossiblyEmpty(queries, queriesName);
  const written = labels && formulas.length === 0 ? [] : readQueries(model, { formulas, queries: file });
  if (written.length < formulas.length) failUsage("a query is empty");

  const asked = labels ? [labelsQuery(model, labels), ...written] : written;
  const { network } = model;
  const unasked =
    file && asked.length === 0
      ? [{ span: startOf(file), message: "there is no query here, and this file replaces any in the model" }]
      : [];
  return {
    network,
    queries: asked.map((query) => afterPrelude(query, network)),
    warnings: [...new Set([...model.warnings, ...asked.flatMap(({ warnings }) => warnings)]), ...unasked],
  };
}
