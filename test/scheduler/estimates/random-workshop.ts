// Two or three jobs that compete for two resources, in one of the usual styles and mostly with a flaw or two.
import { pick, type Random } from "../../../src/machine/random.js";
import { filled, posed, type Posed } from "./posing.js";
import { CLOCK_FLAWS, COMMON_FLAWS, STYLES, type Flaw, type Labels, type Style } from "./styles.js";

const DECLARATIONS = `
  chan take[2], give[2], both, report; broadcast chan all;
  clock now, g, z[2];
  bool busy[2], begun[3], finished[3];
  int[0, 3] owner[2], free[2] = { 2, 2 }, passed[2];
  int[0, 7] count;
  void claim(int r, int amount) { while (amount > 0) { free[r]--; amount--; } }
  void bump() { for (i : int[0, 1]) { if (busy[i]) return; count++; } }`;

const KINDS = ["guard", "sync", "assign"] as const;

export function randomWorkshop(random: Random): Posed {
  const workshop = new Workshop(random);
  return posed(filled(workshop.text(), random), filled(workshop.goal(), random));
}

class Workshop {
  private readonly style: Style;
  private readonly flaws: readonly Flaw[];
  private readonly jobs: readonly number[];
  /** 0 if jobs pay nothing, and more the more their rates vary. */
  private readonly rated: number;
  /** A job's own clock is `x`. The first job may have `g` instead, which others can touch. */
  private readonly firstClock: string;
  /** How jobs depend on each other, besides the resources. */
  private readonly tie: "none" | "flags" | "meeting" | "boss";

  constructor(private readonly random: Random) {
    this.style = pick(STYLES, random);
    this.jobs = random(4) === 0 ? [0, 1, 2] : [0, 1];
    this.rated = Number(random(3) === 0) * (1 + random(3));
    this.firstClock = random(6) === 0 ? "g" : "x";
    this.tie = pick(["none", "none", "none", "none", "flags", "flags", "meeting", "boss"], random);
    this.flaws = [
      ...(this.firstClock === "g" ? [pick(CLOCK_FLAWS, random)] : []),
      ...(random(3) > 0 ? [pick(this.style.flaws, random)] : []),
      ...(random(3) === 0 ? [pick(COMMON_FLAWS, random)] : []),
    ];
  }

  text(): string {
    const { random, flaws } = this;
    const stay = pick(["cost' == 1", "cost' == 1", "cost' == 2", "now <= 8", "cost' == 1 + busy[0]"], random);
    const stray = flaws.find(({ assign }) => assign && !/cost|me/.test(assign) && random(3) === 0)?.assign;
    const [everyStep, meddling] = stray === undefined ? [] : random(3) === 0 ? [stray] : [undefined, stray];

    const processes = [
      ...this.jobs.map((job) => this.job(job)),
      ...this.machine(),
      ...(this.tie === "boss" ? [this.boss()] : []),
      `process Clerk() { state a { ${stay} }; init a; ${meddling ? `trans a -> a { assign ${meddling}; };` : ""} }`,
    ];
    const names = processes.map((process) => /process (\w+)/.exec(process)![1]!);
    return `${DECLARATIONS} ${everyStep ? `after_update { ${everyStep} }` : ""}
      ${processes.join("\n")} system ${names.join(random(8) === 0 ? " < " : ", ")};`;
  }

  goal(): string {
    if (this.tie === "boss") return "Boss.shut";
    const { length } = this.jobs;
    const all = this.jobs.map((job) => `J${job}.end`).join(" && ");
    const timed = ["now <= 5 + #", "g >= 3 + #", "z[0] <= #"].map((clocks) => `${all} && ${clocks}`);
    const counted = [`count == ${length}`, "count > #", `forall (i : int[0, ${length - 1}]) finished[i]`];
    return pick(
      [all, all, all, all, "J1.end", "J0.end || J1.end && now >= #", ...timed, ...counted],
      this.random,
    );
  }

  private job(job: number): string {
    const { random, tie } = this;
    const weight = 1 + random(3);
    const rate = (): string => `cost' == ${[0, weight, weight + random(2), random(4)][this.rated]}`;
    const places = random(2) === 0 ? ["w0", "end"] : ["w0", "w1", "end"];
    const states = [
      "first",
      "told",
      ...places.map((place) => (place === "end" ? place : `${place} { ${rate()} }`)),
    ];
    const edges = places.slice(1).flatMap((to, step) => this.operation(job, places[step]!, to, states, rate));

    const meets = tie === "meeting" && job < 2;
    const channel = this.rated % 2 === 0 ? "all" : "both";
    if (meets)
      edges.push(
        this.edge(
          "first -> w0",
          job === 0 ? { guard: "now >= #", sync: `${channel}!` } : { sync: `${channel}?` },
        ),
      );
    if (tie === "boss") edges.push(this.edge("end -> told", { sync: "report!" }));
    if (random(8) === 0)
      edges.push(this.edge(pick(["end -> w0", "w0 -> end"], random), { guard: "now >= 2 + #" }));

    const urgent = random(12) === 0 ? `${pick(["urgent", "commit"], random)} ${places.at(-2)};` : "";
    return `process J${job}() { const int me = ${job}; clock x;
      state ${states.join(", ")}; ${urgent} init ${meets ? "first" : "w0"}; trans ${edges.join(",\n")}; }`;
  }

  /** The edges from one place to the next, through one resource or either. Their locations are added to `states`. */
  private operation(job: number, from: string, to: string, states: string[], rate: () => string): string[] {
    const { random, style } = this;
    const clock = job === 0 ? this.firstClock : "x";
    const timed = (text: string): string => (style.untimed && clock === "x" ? "" : text);
    const other = job === 0 ? 1 : random(job);
    const waits = this.tie === "flags" && random(4) < (job === 0 ? 1 : 3);
    const guard = waits ? pick([`finished[${other}]`, `begun[${other}]`, `count >= ${job}`], random) : "";
    const assign = to === "end" ? "count++, finished[me] = true" : "begun[me] = true";

    return (random(5) === 0 ? [0, 1] : [Number(random(4) === 0)]).flatMap((resource) => {
      const [name, duration] = [`${from}_on${resource}`, 1 + random(3)];
      const on = (own: Labels, more: Labels): Labels => joined(own, more, `${resource}`);
      states.push(`${name} { ${rate()} ${random(2) === 0 ? timed(`&& ${clock} <= ${duration}`) : ""} }`);
      return [
        this.edge(`${from} -> ${name}`, on(style.take, { guard, assign: timed(`${clock} = 0`) })),
        this.edge(`${name} -> ${to}`, on(style.give, { guard: timed(`${clock} >= ${duration}`), assign })),
      ];
    });
  }

  private machine(): string[] {
    const { machine } = this.style;
    if (machine === undefined) return [];
    const edges = [
      ...machine.edges.map(([arrow, labels]) => this.edge(arrow, labels)),
      ...this.flaws.flatMap(({ edge }) => edge ?? []),
    ];
    return [
      `process M(const int[0, 1] me) { clock y; int[0, 3] n; state ${machine.states}; init a; trans ${edges.join()}; }`,
    ];
  }

  private boss(): string {
    const enough = `${pick(["n", "count"], this.random)} >= ${this.jobs.length - Number(this.random(3) === 0)}`;
    const edges = [
      this.edge("a -> a", { guard: "n < 3", sync: "report?", assign: "n++, y = 0" }),
      this.edge("a -> end", { guard: enough, assign: "y = 0" }),
      "end -> shut { guard y >= #; }",
    ];
    return `process Boss() { const int me = 2; clock y; int[0, 3] n; state a, end, shut; init a; trans ${edges.join()}; }`;
  }

  /** Some edges get a flaw, and most of those keep a sound twin, so that the goal can still be reached. */
  private edge(arrow: string, labels: Labels): string {
    const flaw = this.flaws.find(({ edge, sync }) => edge === undefined && this.random(sync ? 2 : 4) === 0);
    const lost = Object.fromEntries(Object.entries(flaw ?? {}).filter(([, text]) => text === ""));
    const spoilt = flaw && { ...joined(labels, flaw, "@"), ...lost };
    const versions = spoilt === undefined ? [labels] : this.random(4) === 0 ? [spoilt] : [labels, spoilt];
    return versions
      .map((version) => KINDS.flatMap((kind) => (version[kind] ? `${kind} ${version[kind]};` : [])))
      .map((parts) => `${arrow} { ${parts.join(" ")} }`)
      .join(", ");
  }
}

function joined(first: Labels, second: Labels, resource: string): Labels {
  const both = (kind: keyof Labels, glue: string): string =>
    [first[kind], second[kind]].filter(Boolean).join(glue).replaceAll("@", resource);
  const sync = (second.sync ?? first.sync ?? "").replaceAll("@", resource);
  return { guard: both("guard", " && "), sync, assign: both("assign", ", ") };
}
