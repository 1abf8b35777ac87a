// The job `verify`: from timed automata and their queries or charts to verdicts, with traces.
import { chartAskedBy, withChartsOf } from "../automata/charts/requests.js";
import { readModel } from "../automata/formats/model-file.js";
import type { Network } from "../automata/model.js";
import type { Query } from "../automata/query.js";
import { decode } from "../text/decode.js";
import { diagnosticOf, type Diagnostic, type Problem } from "../text/diagnostics.js";
import { checkChart, observe, type Ask, type Observed } from "../verifier/charts/check.js";
import type { Answer, Outcome, Verification } from "../verifier/result.js";
import { outcomeOf } from "../verifier/undecided.js";
import { GRAVEST_FIRST, verifyNetwork } from "../verifier/verify.js";
import { expectFormatFor, modelFormatOf } from "./formats.js";
import { startJob, type Content, type Job } from "./job.js";
import { queriesOf, type QueryOptions } from "./queries.js";

export interface VerifyOptions extends QueryOptions {
  /** The content of a file of live sequence charts. Unless queries are given too, just these are checked. */
  readonly chart?: Content | undefined;
  /** That file's name, for messages. */
  readonly chartName?: string | undefined;
}

export interface VerifyResult extends Verification {
  readonly warnings: readonly Diagnostic[];
}

export async function verify(content: Content, options: VerifyOptions = {}): Promise<VerifyResult> {
  const job = startJob(content, options);
  const { source } = job;
  const { format, chart, chartName = "chart" } = options;
  expectFormatFor("verify", source, format);

  const bare = await readModel(source, modelFormatOf(source, format));
  const { model, names } =
    chart === undefined ? { model: bare, names: [] } : withChartsOf(decode(chart, chartName), bare);
  const isAsked = (options.formulas ?? []).length > 0 || options.queries !== undefined;
  const formulas = isAsked ? options.formulas : names.map((name) => `sat: ${name}`);
  const { network, queries, warnings } = queriesOf(model, source, { ...options, formulas });

  const charts = new Map<Query, Observed | Outcome>();
  for (const query of queries) {
    const prepared = outcomeOf(() => {
      const read = chartAskedBy(query, model);
      warnings.push(...(read?.warnings ?? []));
      return read && observe(network, read.chart);
    });
    if (prepared) charts.set(query, prepared);
  }

  const verification =
    charts.size === 0
      ? await verifyNetwork(network, queries, job.watch, job.onProgress)
      : await verifyWithCharts(network, queries, charts, warnings, job);
  return { ...verification, warnings: warnings.map(diagnosticOf) };
}

/** Each chart has a network of its own, so the charts come after the other queries. */
async function verifyWithCharts(
  model: Network,
  queries: readonly Query[],
  charts: ReadonlyMap<Query, Observed | Outcome>,
  warnings: Problem[],
  { watch, onProgress }: Job,
): Promise<Verification> {
  let stats = { explored: 0, stored: 0, seconds: 0 };
  const plus = (more: Verification["stats"]): Verification["stats"] => ({
    explored: stats.explored + more.explored,
    stored: Math.max(stats.stored, more.stored),
    seconds: Math.round(1000 * (stats.seconds + more.seconds)) / 1000,
  });
  const run = async (network: Network, asked: readonly Query[]): Promise<readonly Answer[]> => {
    const done = await verifyNetwork(network, asked, watch, onProgress && ((more) => onProgress(plus(more))));
    stats = plus(done.stats);
    return done.queries;
  };
  const ask: Ask = async (network, question) =>
    (await run(network, [{ ...question, formula: "", warnings: [] }]))[0]!;

  const others = queries.filter((query) => !charts.has(query));
  const plain = others.length > 0 ? await run(model, others) : [];
  const found = new Map(others.map((query, k) => [query, plain[k]!]));
  for (const [query, prepared] of charts) {
    const outcome = "result" in prepared ? prepared : await checkChart(prepared, ask, warnings);
    found.set(query, { formula: query.formula, ...outcome });
  }

  const answers = queries.map((query) => found.get(query)!);
  const status = GRAVEST_FIRST.find((verdict) => answers.some(({ result }) => result === verdict));
  return { status: status ?? "satisfied", queries: answers, stats };
}
