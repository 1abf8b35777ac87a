// Small random models of the patterns that estimates look for, most of them with a flaw that spoils the pattern.
import { readGoal } from "../../../src/automata/formats/query.js";
import { readXta } from "../../../src/automata/formats/xta.js";
import type { Edge, Goal, Network, Vector } from "../../../src/automata/model.js";
import { pick, type Random } from "../../../src/machine/random.js";

export interface RandomModel {
  readonly text: string;
  readonly goal: string;
}

export interface Posed {
  readonly network: Network;
  readonly goal: Goal;
}

export function problemOf({ text, goal }: RandomModel): Posed {
  const model = readXta({ name: "model.xta", text });
  return { network: model.network, goal: readGoal(model, { goal }) };
}

/** The labels of an edge. `#` stands for a number, and `@` for the resource. */
interface Labels {
  readonly guard?: string;
  readonly sync?: string;
  readonly assign?: string;
}

interface Style {
  readonly take: Labels;
  readonly give: Labels;
  /** The locations and edges of a machine, whose number is `me`, if there are any. */
  readonly machine?: { readonly states: string; readonly edges: readonly (readonly [string, Labels])[] };
  /** Whether the job leaves the timing to the machine. */
  readonly untimed?: boolean;
}

const TAKE = { sync: "take[me]?" };
const GIVE = { sync: "give[me]?" };
const CLIENT = { take: { sync: "take[@]!" }, give: { sync: "give[@]!" } };

const STYLES: readonly Style[] = [
  { take: { guard: "!busy[@]", assign: "busy[@] = true" }, give: { assign: "busy[@] = false" } },
  { take: { guard: "owner[@] == 0", assign: "owner[@] = me + 1" }, give: { assign: "owner[@] = 0" } },
  { take: { guard: "free[@] > 0", assign: "free[@]--" }, give: { assign: "free[@]++" } },
  {
    take: { guard: "free[@] >= 1 + me % 2", assign: "claim(@, 1 + me % 2)" },
    give: { assign: "free[@] += 1 + me % 2" },
  },
  {
    ...CLIENT,
    machine: {
      states: "a, b",
      edges: [
        ["a -> b", TAKE],
        ["b -> a", GIVE],
      ],
    },
  },
  {
    take: { sync: "take[0]!" },
    give: { sync: "give[0]!" },
    machine: {
      states: "a, b",
      edges: [
        ["a -> b", { sync: "take[0]?" }],
        ["b -> a", { sync: "give[0]?" }],
      ],
    },
  },
  {
    ...CLIENT,
    machine: {
      states: "a, b, c { cost' == # }",
      edges: [
        ["a -> b", TAKE],
        ["b -> c", { ...GIVE, assign: "y = 0" }],
        ["c -> a", { guard: "y >= #" }],
      ],
    },
  },
  {
    ...CLIENT,
    machine: {
      states: "a",
      edges: [
        ["a -> a", { ...TAKE, guard: "n < 1 + me", assign: "n++" }],
        ["a -> a", { ...GIVE, assign: "n--" }],
      ],
    },
  },
  {
    take: { sync: "take[@]!", assign: "passed[0] = #" },
    give: { sync: "give[@]?" },
    untimed: true,
    machine: {
      states: "a, b { y <= n }",
      edges: [
        ["a -> b", { ...TAKE, assign: "n = passed[0], y = 0" }],
        ["b -> a", { guard: "y >= n", sync: "give[me]!" }],
      ],
    },
  },
  {
    ...CLIENT,
    take: { sync: "take[@]!", assign: "passed[@] = #" },
    untimed: true,
    machine: {
      states: "a, b { cost' == # }, c",
      edges: [
        ["a -> b", { ...TAKE, assign: "y = 0" }],
        ["b -> c", { guard: "y >= passed[me]" }],
        ["c -> a", { ...GIVE, guard: "y >= #" }],
      ],
    },
  },
  {
    take: { sync: "take[@]!" },
    give: {},
    machine: {
      states: "a, b { cost' == # }, c { cost' == # }",
      edges: [
        ["a -> b", { assign: "y = 0" }],
        ["a -> c", { assign: "y = 0, cost += #" }],
        ["b -> a", { guard: "y >= #", sync: "take[0]?" }],
        ["c -> a", { guard: "y >= #", sync: "take[me]?", assign: "n = 1" }],
      ],
    },
  },
  {
    take: { sync: "take[@]!" },
    give: {},
    machine: { states: "a", edges: [["a -> a", { ...TAKE, guard: "y >= #", assign: "y = 0, cost += #" }]] },
  },
];

const STRAY = {
  guard: [
    "now >= #",
    "now <= 4 + #",
    "g >= #",
    "g <= #",
    "!busy[@]",
    "count < #",
    "z[count % 2] >= #",
    "g >= count",
  ],
  sync: [
    "take[@]!",
    "give[@]!",
    "take[@]?",
    "give[@]?",
    "all!",
    "all?",
    "all?",
    "both!",
    "both?",
    "take[count % 2]!",
  ],
  assign: [
    ...[
      "busy[@] = false",
      "busy[@] = true",
      "busy[count % 2] = false",
      "owner[@] = 0",
      "free[@] = 2",
      "free[@]++",
    ],
    ...[
      "count++",
      "count += 2",
      "count--",
      "count = 2",
      "bump()",
      "finished[@] = true",
      "begun[me] = #",
      "begun[@] = true",
      "passed[@] = #",
    ],
    ...[
      "g = 0",
      "g = #",
      "z[@] = 0",
      "z[@] = #",
      "z[count % 2] = #",
      "now = 0",
      "cost += #",
      "cost += count",
    ],
  ],
};

const DECLARATIONS = `
  chan take[2], give[2], both, report; broadcast chan all;
  clock now, g, z[2];
  bool busy[2], begun[3], finished[3];
  int[0, 3] owner[2], free[2] = { 2, 2 }, passed[2];
  int[0, 7] count;
  void claim(int r, int amount) { while (amount > 0) { free[r]--; amount--; } }
  void bump() { for (i : int[0, 1]) { if (busy[i]) return; count++; } }`;

class Writer {
  /** One part in so many is spoilt. */
  private readonly odds: number;

  constructor(readonly random: Random) {
    this.odds = pick([8, 20, 50, 1000], random);
  }

  rarely<Item>(items: readonly Item[]): Item | undefined {
    return this.random(this.odds) === 0 ? pick(items, this.random) : undefined;
  }

  filled(text: string): string {
    return text.replace(/[#@]/g, (sign) => `${this.random(sign === "#" ? 4 : 2)}`);
  }

  /** Each label may be lost or added to, and the edge may come with a spoilt twin. */
  edge(arrow: string, labels: Labels, clock: string): string {
    const own = [`${clock} = 0`, `${clock} = #`];
    const parts = (["guard", "sync", "assign"] as const).flatMap((kind) => {
      const kept = this.rarely([true]) && this.random(2) === 0 ? undefined : labels[kind];
      const stray = this.rarely(kind === "assign" ? [...STRAY.assign, ...own] : STRAY[kind]);
      const all = kind === "sync" ? [stray ?? kept] : [kept, stray];
      const text = all.filter(Boolean).join(kind === "guard" ? " && " : ", ");
      return text === "" ? [] : [`${kind} ${text};`];
    });
    const twin = this.rarely([true]) ? `,\n ${this.edge(arrow, { ...labels, guard: "" }, clock)}` : "";
    return `${arrow} { ${parts.join(" ")} }${twin}`;
  }
}

function joined(first: Labels, second: Labels, resource: number): Labels {
  const part = (kind: keyof Labels, glue: string): string =>
    [first[kind], second[kind]].filter(Boolean).join(glue).replaceAll("@", `${resource}`);
  return { guard: part("guard", " && "), sync: part("sync", ""), assign: part("assign", ", ") };
}

interface Role {
  readonly style: Style;
  /** 0 if the job pays nothing, and more the more its rates vary. */
  readonly rated: number;
  /** Whether it begins together with another, and whether it reports when it is done. */
  readonly meets: boolean;
  readonly collects: boolean;
}

function jobOf(job: number, { style, rated, meets, collects }: Role, writer: Writer): string {
  const { random } = writer;
  const clock = writer.rarely(["g", "z[0]", "z[1]"]) ?? "x";
  const weight = 1 + random(3);
  const rate = (): string => `cost' == ${[0, weight, weight + random(2), random(4)][rated]}`;
  const steps = 1 + random(2);
  const [states, edges]: [string[], string[]] = [[`w${steps}`], []];

  for (let step = 0; step < steps; step++) {
    states.push(`w${step} { ${rate()} }`);
    const other = job === 0 ? 1 : random(job);
    const awaited =
      other > job && random(4) > 0
        ? ""
        : pick(["", `finished[${other}]`, `begun[${other}]`, `count >= ${job}`], random);
    for (const resource of random(4) === 0 ? [0, 1] : [Number(random(3) === 0)]) {
      const [name, duration] = [`p${step}_${resource}`, 1 + random(3)];
      const end = step === steps - 1 ? "count++, finished[me] = true" : "begun[me] = true";
      const timed = (text: string): string => (style.untimed ? "" : text);
      states.push(`${name} { ${rate()} ${random(2) === 0 ? timed(`&& ${clock} <= ${duration}`) : ""} }`);
      edges.push(
        writer.edge(
          `w${step} -> ${name}`,
          joined(style.take, { guard: awaited, assign: timed(`${clock} = 0`) }, resource),
          clock,
        ),
        writer.edge(
          `${name} -> w${writer.rarely([0, steps]) ?? step + 1}`,
          joined(style.give, { guard: timed(`${clock} >= ${duration}`), assign: end }, resource),
          clock,
        ),
      );
    }
  }
  if (collects) {
    states.push("told");
    edges.push(writer.edge(`w${steps} -> told`, { sync: "report!" }, clock));
  }
  if (meets) {
    const sync = `${rated % 2 === 0 ? "all" : "both"}${job === 0 ? "!" : "?"}`;
    states.push("first");
    edges.push(writer.edge("first -> w0", { sync, guard: job === 0 ? "now >= #" : "" }, clock));
  }
  if (random(6) === 0) edges.push(writer.edge(`w${steps} -> w0`, {}, clock));
  const urgent = writer.rarely([`urgent w${steps - 1};`, `commit w${steps - 1};`]) ?? "";
  const text = `process J${job}() { const int me = ${job}; ${style.untimed ? "" : "clock x;"}
    state ${states.join(", ")}; ${urgent} init ${states.includes("first") ? "first" : "w0"}; trans ${edges.join(",\n ")}; }`;
  return (style.untimed ? text.replace(/\bx\b/g, "g") : text).replace(
    new RegExp(`\\bw${steps}\\b`, "g"),
    "end",
  );
}

/** Two or three jobs that compete for two resources. */
export function randomWorkshop(random: Random): RandomModel {
  const writer = new Writer(random);
  const style = pick(STYLES, random);
  const jobs = [...Array(2 + Number(random(3) === 0)).keys()];
  const rated = random(2) * (1 + random(3));
  const collects = random(5) === 0;
  const meeting = random(5) === 0;
  const processes = jobs.map((job) =>
    jobOf(job, { style, rated, meets: meeting && job < 2, collects }, writer),
  );
  const system = jobs.map((job) => `J${job}`);

  if (style.machine !== undefined) {
    const { states, edges } = style.machine;
    const trans = edges.map(([arrow, labels]) => writer.edge(arrow, labels, "y"));
    processes.push(
      `process M(const int[0, 1] me) { clock y; int[0, 3] n; state ${states}; init a; trans ${trans.join()}; }`,
    );
    system.push("M");
  }
  const clerk = pick(["cost' == 1", "cost' == 2", "cost' == 1", "now <= 8", "cost' == 1 + busy[0]"], random);
  const meddling = random(5) > 0 ? "" : `trans a -> a { assign ${pick(STRAY.assign, random)}; };`;
  processes.push(`process Clerk() { const int me = 2; state a { ${clerk} }; init a; ${meddling} }`);

  if (collects) {
    const edges = [
      writer.edge("a -> a", { sync: "report?", guard: "n < 3", assign: "n++, y = 0" }, "y"),
      writer.edge(
        "a -> end",
        {
          guard: `${pick(["n", "count"], random)} >= ${jobs.length - Number(random(3) === 0)}`,
          assign: "y = 0",
        },
        "y",
      ),
      "end -> shut { guard y >= #; }",
    ];
    processes.push(
      `process Boss() { const int me = 2; clock y; int[0, 3] n; state a, end, shut; init a; trans ${edges.join()}; }`,
    );
    system.push("Boss");
  }

  const everyStep = writer.rarely(STRAY.assign.filter((update) => !/cost|me/.test(update)));
  const text = `${DECLARATIONS} ${everyStep ? `after_update { ${everyStep} }` : ""}
    ${processes.join("\n")} system ${system.join(pick([", ", ", ", ", ", " < "], random))}, Clerk;`;
  return { text: writer.filled(text), goal: collects ? "Boss.shut" : writer.filled(goalFor(jobs, random)) };
}

function goalFor(jobs: readonly number[], random: Random): string {
  const all = jobs.map((job) => `J${job}.end`).join(" && ");
  const goals = [
    ...[all, all, all, `${all} && now <= 5 + #`, `${all} && g >= 3 + #`, `${all} && z[0] <= #`],
    ...[`count == ${jobs.length}`, "count >= 2", "count > #", "J0.end || J1.end && now >= #", "J1.end"],
    `forall (i : int[0, ${jobs.length - 1}]) finished[i]`,
  ];
  return pick(goals, random);
}

/** Two processes with any edges, whose guards, bounds and updates go through variables, arrays and functions. */
export function randomProgram(random: Random): RandomModel {
  const writer = new Writer(random);
  const term = (depth: number): string => {
    if (depth === 0) return pick(["#", "a", "a", "b", "s", "own[me]", "T[a]", "T[s]"], random);
    const forms = [
      "(? + ?) % 4",
      "(? <? ?)",
      "(? == ? ? ? : ?)",
      "(? && ?)",
      "(? || !?)",
      "f(?)",
      "first(?)",
      "?",
      "?",
    ];
    return pick(forms, random).replace(/(?<!<|== \? )\?/g, () => term(depth - 1));
  };
  const filled = (forms: readonly string[]): string =>
    pick(forms, random).replace(/\$/g, () => term(random(2)));
  const update = (): string =>
    filled([
      ...[
        "a = $",
        "a = (a + 1) % 4",
        "a++",
        "b = $",
        "s = $",
        "own[me] = $",
        "own[$ % 2] = 1",
        "h($)",
        "made++",
      ],
      ...["x = 0", "x = 0", "x = $", "z[$ % 2] = 0", "z[me] = #", "cost += $", "made += $ % 2", "maybe($)"],
    ]);
  const edge = (source: number, target: number): string => {
    const guard = [
      filled(["true", "true", "$ != #", "$ < 2"]),
      filled(["x >= $", "x >= #", "z[$ % 2] >= #", "x == #", "true"]),
    ];
    const sync = random(5) === 0 ? `sync c[${term(0)} % 2]${pick(["!", "?"], random)};` : "";
    return `l${source} -> l${target} { guard ${guard.join(" && ")}; ${sync} assign ${update()}, ${update()}; }`;
  };

  const process = (me: number): string => `process P${me}() {
    const int me = ${me}; clock x; int[0, 3] a, b;
    int f(int n) { int i, sum = 0; for (i = 0; i < n; i++) { if (i == b) continue; if (sum > a) break; sum++; } return sum; }
    int first(int n) { for (i : int[0, 3]) { if (T[i] == n || i == s + 2) return i; } return a; }
    void h(int n) { while (n > 0) { n--; if (n == a) { cost += 1; return; } b = (b + 1) % 4; } }
    void maybe(int n) { if (n > 1) x = #; else if (n == 0) made++; }
    state ${[0, 1, 2].map((k) => `l${k} { cost' == ${filled(["0", "#", "$"])} ${filled(["", "", "&& x <= 1 + $", "&& ($ imply x <= 3)"])} }`).join(", ")};
    ${writer.rarely(["urgent l1;", "commit l1;"]) ?? ""} init l0;
    trans ${[edge(0, 1), edge(1, 2), edge(random(3), random(3)), edge(random(3), random(3))].join(",\n ")}; }`;

  const text = `chan c[2]; clock z[2]; int[0, 3] s, own[2]; int[0, 4] made; const int T[4] = { #, #, #, # };
    bool both() { for (i : int[0, 1]) { if (own[i] == 0) return false; } return true; }
    ${process(0)} ${process(1)} system P0, P1;`;
  const goals = [
    "P0.l2 && P1.l2",
    "P0.l2 && P0.a == #",
    "made >= 1 + #",
    "both()",
    "P1.l2 && P1.x >= #",
    "P0.l2 || P1.b == 2",
  ];
  return { text: writer.filled(text), goal: writer.filled(pick(goals, random)) };
}

/** The same kind of network with a vector for each sender and receiver of a channel. A few are weak, or have a third party. */
export function withVectors(network: Network, random: Random): Network {
  const eventOf = ({ sync }: Edge): number | undefined =>
    typeof sync?.channel === "number" ? 2 * sync.channel + Number(sync.direction === "receive") : undefined;
  const parties = network.processes.flatMap(({ edges }, process) =>
    [...new Set(edges.flatMap((edge) => eventOf(edge) ?? []))].map((event) => ({
      process,
      event,
      weak: false,
    })),
  );

  const vectors = parties.flatMap((sender) =>
    parties
      .filter(
        ({ process, event }) =>
          sender.event % 2 === 0 && event === sender.event + 1 && process !== sender.process,
      )
      .map((receiver): Vector => {
        const third = pick(parties, random);
        const joins =
          random(12) === 0 && third.process !== sender.process && third.process !== receiver.process;
        const participants = [sender, { ...receiver, weak: random(12) === 0 }, ...(joins ? [third] : [])];
        return { participants, span: network.processes[0]!.locations[0]!.span };
      }),
  );
  const processes = network.processes.map((process) => ({
    ...process,
    priority: 0,
    edges: process.edges.map((edge) => {
      const { source, target, guard, update, span } = edge;
      const event = eventOf(edge);
      return { source, target, guard, update, span, ...(event !== undefined && { event }) };
    }),
  }));
  const events = Array.from({ length: 2 * network.channels.length }, (_, event) => `e${event}`);
  return { ...network, channels: [], processes, vectors, events };
}
