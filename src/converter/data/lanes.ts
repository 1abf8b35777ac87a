// Sorts the fields of an output into channels. Those that the same messages fill share one, so that they stay together.
import type { Port } from "../../machine/machine.js";
import { typeText, type DataType } from "../../machine/types.js";
import type { Problem } from "../../text/diagnostics.js";
import type { Span } from "../../text/source.js";
import type { Endpoint } from "./channels.js";
import { single } from "./conversions.js";
import type { Feed, Feeds } from "./feeds.js";
import { agentOf, distinct, isRecord, isSameType, leavesIn, leavesOf, type Leaf } from "./parts.js";
import type { Column, Ingredient } from "./recipes.js";

/** The way of one leaf: of the output, or of an input that is held for a hook. */
export interface Lane {
  readonly leaf: Leaf;
  readonly feeds: readonly Feed[];
}

/** What becomes one channel. */
export interface Bundle {
  readonly lanes: readonly Lane[];
  /** How many units a message of each input adds, and a message of the output takes. */
  readonly added: ReadonlyMap<Endpoint, number>;
  readonly taken: number;
  readonly columns: readonly Column[];
  /** For each lane. Lanes with the same contents share a column. */
  readonly places: readonly number[];
}

interface Group {
  readonly lanes: Lane[];
  readonly inputs: Map<Endpoint, Span | undefined>;
}

export function bundlesOf(output: Endpoint, feeds: Feeds, problems: Problem[]): Bundle[] {
  const lanes = lanesOf(output, feeds, problems);
  const seeds = lanes.map((lane): Group => ({
    lanes: [lane],
    inputs: new Map(lane.feeds.map(({ input, span }) => [input, span])),
  }));

  // A signal that brings no value still stands for one message of the output, like all that are linked to it.
  const links = new Map(feeds.links.get(output));
  if ([...links.keys()].some((input) => !seeds.some(({ inputs }) => inputs.has(input))))
    seeds.push({ lanes: [], inputs: links });

  return merged(seeds).flatMap((group) => {
    const bundle = bundled(output, group, feeds);
    if ("lanes" in bundle) return bundle;
    problems.push(bundle);
    return [];
  });
}

/** A record of the columns: the output's own type, where they are its fields. */
export function unitOf({ port }: Endpoint, { lanes, columns, places }: Bundle): DataType | undefined {
  const record = port.carries;
  const isWhole =
    isRecord(record) &&
    record.fields.length === columns.length &&
    record.fields.every(({ type }, k) => lanes[k]!.leaf.position === k && isSameType(type, columns[k]!.type));
  if (isWhole && columns.length > 1) return record;
  if (columns.length < 2) return columns[0]?.type;

  const names = new Set<string>();
  const fields = columns.map(({ type }, k) => ({
    name: distinct(lanes[places.indexOf(k)]!.leaf.name, names),
    type,
  }));
  return { kind: "record", name: `${port.signal} from ${fields[0]!.name}`, fields };
}

function lanesOf(output: Endpoint, { feeds, constants, answers }: Feeds, problems: Problem[]): Lane[] {
  const lanes = new Map<Leaf, readonly Feed[]>();
  for (const leaf of leavesOf(output)) {
    if (feeds.has(leaf)) lanes.set(leaf, feeds.get(leaf)!);

    const answer = answers.get(leaf);
    if (answer === undefined) continue;
    if (feeds.has(leaf) || constants.has(leaf)) {
      const message = `a hook that joins several signals must be the only source of '${leaf.label}'`;
      problems.push({ span: answer.span, message });
    }
    for (const operand of answer.call.operands.flatMap(leavesIn)) {
      const conversion = single(operand.type, { kind: "leaf", leaf: operand, piece: 0 });
      lanes.set(operand, [{ ...conversion, input: operand.endpoint, span: answer.span }]);
    }
  }
  return Array.from(lanes, ([leaf, fed]) => ({ leaf, feeds: fed }));
}

/** Unites the groups that have an input in common. */
function merged(seeds: readonly Group[]): Group[] {
  let groups: Group[] = [];
  for (const seed of seeds) {
    const inputs = [...seed.inputs.keys()];
    const [kept = seed, ...absorbed] = [
      ...groups.filter((group) => inputs.some((input) => group.inputs.has(input))),
      seed,
    ];
    for (const group of absorbed) {
      kept.lanes.push(...group.lanes);
      for (const [input, span] of group.inputs) kept.inputs.set(input, kept.inputs.get(input) ?? span);
    }
    groups = kept === seed ? [...groups, seed] : groups.filter((group) => !absorbed.includes(group));
  }
  return groups;
}

function bundled(output: Endpoint, group: Group, { constants }: Feeds): Bundle | Problem {
  const { lanes, inputs } = group;
  // Equal names alone never clash, so there is a map to point at.
  const span = [...inputs.values()].findLast((known) => known !== undefined)!;
  const senders = [...new Set(Array.from(inputs.keys(), agentOf))];
  if (senders.length > 1) {
    const message = `${senders.join(" and ")} would both feed '${output.port.signal}', in no fixed order`;
    return { span, message, hint: "give their signals different names, and each its own target" };
  }

  // The first lane that an input feeds sets the pace for the others.
  const taken = lanes[0]?.feeds[0]!.taken ?? 1;
  const filled = lanes.map(contentsOf);
  const leaderOf = ({ port }: Endpoint): number => filled.findIndex((contents) => contents.has(port));
  const added = new Map(
    Array.from(inputs.keys(), (input) => [input, filled[leaderOf(input)]?.get(input.port)!.length ?? 1]),
  );

  for (const [k, lane] of lanes.entries()) {
    const problem = unevenMerge(lane, span);
    if (problem) return problem;

    const [contents, fallback] = [filled[k]!, taken === 1 ? constants.get(lane.leaf) : undefined];
    for (const [input, count] of added) {
      if (fallback && !contents.has(input.port))
        contents.set(input.port, new Array<Ingredient>(count).fill(fallback));
      if (!contents.has(input.port)) return gap(output, lane, input, inputs.get(input) ?? span);
      if (contents.get(input.port)!.length !== count || lane.feeds[0]!.taken !== taken)
        return outOfStep(lanes[leaderOf(input)]!, lane, input, span);
    }
  }

  const columns: Column[] = [];
  const places = lanes.map(({ feeds }, k) => {
    const column = { type: feeds[0]!.type, contents: filled[k]! };
    const twin = columns.findIndex((other) => isSameColumn(column, other));
    return twin < 0 ? columns.push(column) - 1 : twin;
  });
  return { lanes, added, taken, columns, places };
}

function contentsOf({ feeds }: Lane): Map<Port, Ingredient[]> {
  const contents = new Map(feeds.map(({ input }): [Port, Ingredient[]] => [input.port, []]));
  for (const { input, ingredients } of feeds) contents.get(input.port)!.push(...ingredients);
  return contents;
}

function isSameColumn(one: Column, other: Column): boolean {
  const isSame = (a: Ingredient, b: Ingredient): boolean =>
    a.kind === "leaf" && b.kind === "leaf" && a.leaf === b.leaf && a.piece === b.piece;
  return (
    [...one.contents].every(([port, ingredients]) =>
      ingredients.every((a, k) => isSame(a, other.contents.get(port)![k]!)),
    ) && isSameType(one.type, other.type)
  );
}

function unevenMerge({ leaf, feeds }: Lane, span: Span): Problem | undefined {
  const shapeOf = ({ type, taken, units }: Feed): string => `${typeText(type)} ${taken} ${units.join()}`;
  const odd = feeds.find((feed) => shapeOf(feed) !== shapeOf(feeds[0]!));
  if (odd === undefined) return undefined;
  return {
    span: odd.span ?? span,
    message: `'${leaf.label}' is merged from pieces, which this would mix with values of another type or order`,
    hint: "all sources of a merge need the same type and order",
  };
}

function gap(output: Endpoint, { leaf, feeds }: Lane, input: Endpoint, span: Span): Problem {
  const [lacking, other] = [input.port.signal, feeds[0]!.input.port.signal];
  const constant = typeof leaf.type === "object" ? '""' : leaf.type === "bool" ? "false" : "0";
  return {
    span,
    message: `'${lacking}' feeds '${output.port.signal}' but gives no '${leaf.label}', which would then come from another message, '${other}'`,
    hint:
      leaf.endpoint === output && feeds[0]!.taken === 1
        ? `give it one, as in 'map ${constant} -> ${leaf.label} upon ${lacking}'`
        : undefined,
  };
}

function outOfStep(one: Lane, other: Lane, { port }: Endpoint, span: Span): Problem {
  return {
    span: other.feeds.at(-1)!.span ?? span,
    message: `'${port.signal}' fills '${one.leaf.label}' and '${other.leaf.label}' at different rates, so they would drift apart`,
    hint: `'map ${port.signal} -> RECORD little' or 'big' fills the fields one after another, and 'by HOOK' converts a value`,
  };
}
