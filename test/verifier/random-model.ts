// Small random networks and predicates: as plain data for the region graph, and as text for the verifier.
import fc from "fast-check";

export interface Features {
  readonly clocks: number;
  readonly differences?: boolean;
  readonly priorities?: boolean;
  /** Clocks are set to others. Only TChecker's format can say that, and it has no channels. */
  readonly copies?: boolean;
  /** Some edges belong to the environment. */
  readonly games?: boolean;
}

/** Clock `left` less clock `right`, where clock 0 is zero. */
export interface Comparison {
  readonly left: number;
  readonly right: number;
  readonly operator: "<" | "<=" | "==" | ">=" | ">";
  readonly value: number;
}

export interface Edge {
  readonly source: number;
  readonly target: number;
  readonly guard: readonly Comparison[];
  /** The value that `n` must have, and the one that it gets. */
  readonly needs?: number;
  readonly writes?: number;
  readonly sync?: { readonly channel: number; readonly sends: boolean };
  readonly uncontrollable?: boolean;
  readonly resets: readonly (readonly [clock: number, value: number, source?: number])[];
}

export interface Process {
  readonly locations: readonly { readonly kind: string; readonly invariant: readonly Comparison[] }[];
  readonly edges: readonly Edge[];
  readonly priority: number;
}

export interface Model {
  readonly clocks: number;
  readonly processes: readonly Process[];
  /** The channel that goes before all others, if any. */
  readonly preferred?: number;
}

export type Predicate =
  | { readonly kind: "at"; readonly process: number; readonly location: number }
  | { readonly kind: "n"; readonly value: number }
  | { readonly kind: "clock"; readonly comparison: Comparison }
  | { readonly kind: "deadlock" }
  | { readonly kind: "not"; readonly operand: Predicate }
  | { readonly kind: "and" | "or"; readonly left: Predicate; readonly right: Predicate };

export interface Case {
  readonly model: Model;
  readonly predicates: readonly Predicate[];
}

export const CHANNELS = [
  { name: "c", broadcast: false, urgent: false },
  { name: "b", broadcast: true, urgent: false },
  { name: "u", broadcast: false, urgent: true },
  { name: "ub", broadcast: true, urgent: true },
];

export const LARGEST_CONSTANT = 3;
export const LARGEST_RESET = 1;
const LOCATIONS = 3;

export function randomCases(features: Features, seed: number, numRuns: number): Case[] {
  const dice = fc.sample(fc.infiniteStream(fc.noBias(fc.nat(719))), { seed, numRuns: 1 })[0]!;
  const below = (count: number): number => dice.next().value % count;
  const pick = <Item>(...items: Item[]): Item => items[below(items.length)]!;
  const some = <Item>(count: number, make: (k: number) => Item): Item[] =>
    Array.from({ length: count }, (_, k) => make(k));
  const clock = (): number => 1 + below(features.clocks);

  const comparison = (): Comparison => {
    const [left, other] = [clock(), features.differences && below(2) ? clock() : 0];
    const operator = pick<Comparison["operator"]>("<", "<=", "==", ">=", ">=", ">");
    return { left, right: other === left ? 0 : other, operator, value: below(LARGEST_CONSTANT + 1) };
  };
  const ceiling = (): Comparison => ({
    left: clock(),
    right: 0,
    operator: pick("<", "<=", "<="),
    value: 1 + below(LARGEST_CONSTANT),
  });

  const edge = (k: number): Edge => {
    const sync =
      !features.copies && below(5) < 2
        ? { channel: pick(0, 0, 1, 1, 2, 3), sends: below(2) === 0 }
        : undefined;
    return {
      source: k % LOCATIONS,
      target: below(2) ? (k + 1) % LOCATIONS : below(LOCATIONS),
      guard: sync && CHANNELS[sync.channel]!.urgent ? [] : some(pick(0, 1, 1, 1, 2), comparison),
      needs: pick(undefined, undefined, undefined, undefined, 0, 1),
      writes: pick(undefined, undefined, undefined, 0, 1, 2),
      sync,
      uncontrollable: features.games && below(2) === 0,
      resets: features.copies
        ? some(pick(0, 1, 1, 2, 3), () => [clock(), pick(0, 0, LARGEST_RESET), pick(0, clock())] as const)
        : some(pick(0, 1, 1), () => [clock(), pick(0, 0, 0, LARGEST_RESET)] as const),
    };
  };

  const model = (): Model => {
    let priority = 0;
    const processes = some(pick(1, 2, 2, 3), (k) => ({
      locations: some(LOCATIONS, () => ({
        kind: below(7) ? "ordinary" : pick("urgent", "commit"),
        invariant: some(pick(0, 1, 1), ceiling),
      })),
      edges: some(3 + below(3), edge),
      priority: (priority += features.priorities && k > 0 ? below(2) : 0),
    }));
    return {
      clocks: features.clocks,
      processes,
      preferred: features.priorities ? pick(undefined, 0, 1) : undefined,
    };
  };

  const predicate = (processes: number, depth: number): Predicate => {
    const inner = (): Predicate => predicate(processes, depth - 1);
    if (depth > 0 && below(4) > 0)
      return below(4)
        ? { kind: pick("and", "or"), left: inner(), right: inner() }
        : { kind: "not", operand: inner() };

    const kind = pick("at", "at", "at", "n", "clock", "clock", "clock", "deadlock" as const);
    if (kind === "at") return { kind, process: below(processes), location: below(LOCATIONS) };
    if (kind === "n") return { kind, value: below(3) };
    return kind === "clock" ? { kind, comparison: comparison() } : { kind: "deadlock" };
  };

  return some(numRuns, model).map((made) => ({
    model: made,
    predicates: some(3, () => predicate(made.processes.length, 2)),
  }));
}

export function writeModel({ clocks, processes, preferred }: Model): string {
  const names = Array.from({ length: clocks }, (_, k) => `x${k + 1}`);
  const separator = (k: number): string =>
    processes[k]!.priority > processes[k - 1]!.priority ? " < " : ", ";
  return [
    `clock ${names.join(", ")}; int[0, 2] n;`,
    ...CHANNELS.map(
      ({ name, broadcast, urgent }) =>
        `${urgent ? "urgent " : ""}${broadcast ? "broadcast " : ""}chan ${name};`,
    ),
    ...(preferred === undefined ? [] : [`chan priority default < ${CHANNELS[preferred]!.name};`]),
    ...processes.map(writeProcess),
    `system ${processes.map((_, k) => `${k > 0 ? separator(k) : ""}P${k}`).join("")};`,
  ].join("\n");
}

function writeProcess({ locations, edges }: Process, index: number): string {
  const label = (word: string, items: readonly string[], separator = ", "): string =>
    items.length > 0 ? `${word} ${items.join(separator)}; ` : "";
  const ofKind = (wanted: string): string =>
    label(
      wanted,
      locations.flatMap(({ kind }, k) => (kind === wanted ? `l${k}` : [])),
    );

  const states = locations.map(
    ({ invariant }, k) => `l${k}${invariant.map((bound) => ` { ${writeComparison(bound)} }`)}`,
  );
  const transitions = edges.map(({ source, target, guard, needs, writes, sync, resets, uncontrollable }) => {
    const labels = [
      label(
        "guard",
        [...guard.map(writeComparison), ...(needs === undefined ? [] : [`n == ${needs}`])],
        " && ",
      ),
      label("sync", sync ? [CHANNELS[sync.channel]!.name + (sync.sends ? "!" : "?")] : []),
      label("assign", [
        ...resets.map(([clock, value]) => `x${clock} = ${value}`),
        ...(writes === undefined ? [] : [`n = ${writes}`]),
      ]),
    ];
    return `\n  l${source} ${uncontrollable ? "-u->" : "->"} l${target} { ${labels.join("")}}`;
  });
  return `process P${index}() { ${label("state", states)}${ofKind("commit")}${ofKind("urgent")}init l0; ${label("trans", transitions)}}`;
}

export function writeTchecker({ clocks, processes }: Model): string {
  const attribute = (key: string, items: readonly string[], separator: string): string[] =>
    items.length > 0 ? [`${key}: ${items.join(separator)}`] : [];
  const lines = processes.flatMap(({ locations, edges }, index) => [
    `process:P${index}`,
    ...locations.map(({ kind, invariant }, k) => {
      const attributes = [
        ...(k === 0 ? ["initial:"] : []),
        ...(kind === "ordinary" ? [] : [kind === "commit" ? "committed:" : "urgent:"]),
        ...attribute("invariant", invariant.map(writeComparison), " && "),
        `labels: P${index}l${k}`,
      ];
      return `location:P${index}:l${k}{${attributes.join(" : ")}}`;
    }),
    ...edges.map(({ source, target, guard, needs, writes, resets }) => {
      const conditions = [...guard.map(writeComparison), ...(needs === undefined ? [] : [`n == ${needs}`])];
      const updates = [
        ...resets.map(([clock, value, from]) => `x${clock} = ${value}${from ? ` + x${from}` : ""}`),
        ...(writes === undefined ? [] : [`n = ${writes}`]),
      ];
      const attributes = [...attribute("provided", conditions, " && "), ...attribute("do", updates, "; ")];
      return `edge:P${index}:l${source}:l${target}:e{${attributes.join(" : ")}}`;
    }),
  ]);
  const declared = Array.from({ length: clocks }, (_, k) => `clock:1:x${k + 1}`);
  return ["system:random", "event:e", "int:1:0:2:0:n", ...declared, ...lines, ""].join("\n");
}

function writeComparison({ left, right, operator, value }: Comparison): string {
  return `x${left}${right === 0 ? "" : ` - x${right}`} ${operator} ${value}`;
}

export function writePredicate(predicate: Predicate): string {
  switch (predicate.kind) {
    case "at":
      return `P${predicate.process}.l${predicate.location}`;
    case "n":
      return `n == ${predicate.value}`;
    case "clock":
      return writeComparison(predicate.comparison);
    case "deadlock":
      return "deadlock";
    case "not":
      return `!(${writePredicate(predicate.operand)})`;
    default:
      return `(${writePredicate(predicate.left)} ${predicate.kind} ${writePredicate(predicate.right)})`;
  }
}
