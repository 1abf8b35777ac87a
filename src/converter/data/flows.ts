// Joins a converter's inputs to its outputs by channels, and says what stands in the way of those that must not pass.
import type { Port } from "../../machine/machine.js";
import type { Glue } from "../../scenario/glue.js";
import { failOnAny, type Problem } from "../../text/diagnostics.js";
import type { Channel, Endpoint, Passage, Share } from "./channels.js";
import { feedsOf, type Feeds } from "./feeds.js";
import { bundlesOf, unitOf, type Bundle } from "./lanes.js";
import { agentOf, isToken, leavesIn, leavesOf, type Leaf } from "./parts.js";
import {
  ingredientsOf,
  type Assembly,
  type Call,
  type Column,
  type Flows,
  type Held,
  type Supply,
} from "./recipes.js";

export type { Flows };

export function flowsOf(
  endpoints: readonly Endpoint[],
  glue: Pick<Glue, "maps" | "droppable" | "neverSpeculate">,
): Flows {
  const feeds = feedsOf(endpoints, glue);
  failOnAny(feeds.problems);

  const problems: Problem[] = [];
  const shares = new Map(endpoints.map((endpoint): [Endpoint, Share[]] => [endpoint, []]));
  const columns = new Map<Channel, readonly Column[]>();
  const assemblies = new Map<Port, Assembly>();
  const unsupplied = new Map<Endpoint, string[]>();
  for (const output of endpoints.filter(({ kind }) => kind === "receive")) {
    const held = new Map<Leaf, Held>();
    const bundles = bundlesOf(output, feeds, problems);
    for (const bundle of bundles) {
      const channel = channelOf(output, bundle, bundles.length === 1, glue.neverSpeculate);
      columns.set(channel, bundle.columns);
      shares.get(output)!.push({ channel, count: bundle.taken });
      for (const [input, count] of bundle.added) shares.get(input)!.push({ channel, count });
      bundle.lanes.forEach(({ leaf, feeds: [feed] }, k) =>
        held.set(leaf, { kind: "held", channel, column: bundle.places[k]!, units: feed!.units }),
      );
    }

    const supplies = leavesOf(output).map((leaf) => supplyOf(leaf, held, feeds));
    const missing = leavesOf(output).flatMap(({ label }, k) => (supplies[k] ? [] : label));
    if (isToken(output) && bundles.length === 0) missing.push(output.port.signal);
    unsupplied.set(output, missing);
    if (missing.length === 0) assemblies.set(output.port, assemblyOf(supplies as Supply[], held));
  }
  failOnAny(problems);
  failOnAny(idleConstants(feeds, [...columns.values()].flat()));

  const passages = new Map<Port, Passage>();
  for (const [endpoint, own] of shares) {
    const labels = unsupplied.get(endpoint) ?? lossesOf(endpoint, own, { columns }, glue.droppable);
    passages.set(endpoint.port, { shares: own, obstacle: obstacleOf(endpoint, labels, feeds.excuses) });
  }
  const byPort = new Map(endpoints.map((endpoint) => [endpoint.port, endpoint]));
  const { calls } = feeds.hooks;
  return { channels: [...columns.keys()], passages, endpoints: byPort, calls, columns, assemblies };
}

/** The data that a message of the input loses, against the user's will, if it goes into these channels alone. */
export function lossesOf(
  input: Endpoint,
  shares: readonly Share[],
  flows: Pick<Flows, "columns">,
  droppable: ReadonlySet<string>,
): string[] {
  const { signal } = input.port;
  if (input.declared === undefined || droppable.has(signal)) return [];
  if (isToken(input)) return shares.length === 0 ? [signal] : [];

  const channels = shares.map(({ channel }) => channel);
  const kept = new Set(
    ingredientsOf(input.port, channels, flows).flatMap((ingredient) => {
      if (ingredient.kind === "constant") return [];
      return ingredient.kind === "leaf" ? ingredient.leaf : ingredient.call.operands.flatMap(leavesIn);
    }),
  );
  return leavesOf(input).flatMap((leaf) =>
    leaf.isKey || kept.has(leaf) || droppable.has(leaf.label) ? [] : leaf.label,
  );
}

/** Says that the data with these labels has no other end. */
export function obstacleOf(
  endpoint: Endpoint,
  labels: readonly string[],
  excuses?: Feeds["excuses"],
): string | undefined {
  if (labels.length === 0) return undefined;

  const leaves = leavesOf(endpoint).filter(({ label }) => labels.includes(label));
  const excused = leaves.find((leaf) => excuses?.has(leaf));
  const isWhole = leaves.length === leavesOf(endpoint).length;
  const named = excused ? [excused.label] : isWhole ? [endpoint.port.signal] : labels;
  const data = `the data ${named.map((label) => `'${label}'`).join(", ")}`;
  const excuse = excused && excuses!.get(excused);

  if (endpoint.kind === "send")
    return `${data} is sent, but nobody receives it (${excuse ?? `'drop ${named.join(", ")}' allows the loss`})`;
  const remedy =
    excuse ?? (isWhole ? undefined : `'map SOURCE -> ${named[0]}' gives it a signal, a field or a constant`);
  return `${data} is received, but nobody sends it${remedy ? ` (${remedy})` : ""}`;
}

/** Beside other sources of a field, a constant only stands in for the messages that lack it. */
function idleConstants({ constants, feeds }: Feeds, columns: readonly Column[]): Problem[] {
  if (constants.size === 0) return [];

  const held = new Set(columns.flatMap(({ contents }) => [...contents.values()].flat()));
  const busy = new Set(
    [...constants].flatMap(([leaf, constant]) =>
      !feeds.has(leaf) || held.has(constant) ? constant.span : [],
    ),
  );
  const idle = new Map([...constants].map(([{ label }, { span }]) => [span, label]));
  return [...idle]
    .filter(([span]) => !busy.has(span))
    .map(([span, label]) => ({
      span,
      message: `this constant is never used, since other maps always fill '${label}'`,
      hint: "with 'upon SIGNAL' it is given for each such signal",
    }));
}

function channelOf(
  output: Endpoint,
  bundle: Bundle,
  isOnly: boolean,
  neverSpeculate: ReadonlySet<string>,
): Channel {
  const ends = [...bundle.added.keys(), output];
  const type = unitOf(output, bundle);
  const isData = type !== undefined || ends.some(isToken);
  return {
    from: agentOf(ends[0]!),
    to: agentOf(output),
    signal: nameOf(output, bundle, isOnly),
    isData,
    type,
    isNeverAhead: isData || ends.some(({ port }) => neverSpeculate.has(port.signal)),
  };
}

/** A channel is named for its unit, so that its depth reads rightly: four of `byte` where they merge into a `word`. */
function nameOf(output: Endpoint, { lanes, taken, columns }: Bundle, isOnly: boolean): string {
  const { signal } = output.port;
  if (taken === 1 && (isOnly || lanes.length === 0)) return signal;
  if (taken === 1) {
    const isForHook = lanes.every(({ leaf }) => leaf.endpoint !== output);
    return lanes.map(({ leaf }) => leaf.label).join(", ") + (isForHook ? ` for ${signal}` : "");
  }

  const pieces = columns.flatMap(({ contents }) => [...contents.values()].flat());
  return [...new Set(pieces.flatMap((piece) => (piece.kind === "leaf" ? piece.leaf.label : [])))].join(", ");
}

function supplyOf(
  leaf: Leaf,
  held: ReadonlyMap<Leaf, Held>,
  { answers, constants }: Feeds,
): Supply | undefined {
  if (leaf.isKey) return { kind: "key" };
  return held.get(leaf) ?? answers.get(leaf) ?? constants.get(leaf);
}

function assemblyOf(supplies: readonly Supply[], held: ReadonlyMap<Leaf, Held>): Assembly {
  const calls = new Map<Call, Held[][]>();
  for (const supply of supplies) {
    if (supply.kind !== "answer") continue;
    calls.set(
      supply.call,
      supply.call.operands.map((operand) => leavesIn(operand).map((leaf) => held.get(leaf)!)),
    );
  }
  return { supplies, calls };
}
