// Small random models of workers and machines that are alike, about half of them with a flaw that tells some apart.
import { pick, type Random } from "../../../src/machine/random.js";

export interface Team {
  readonly text: string;
  readonly goal: string;
  readonly isFlawed: boolean;
}

/** No clock is compared with more. */
export const LARGEST_CONSTANT = 4;

/** `#` stands for a small number. In a worker's edge, `j` is any worker and `m` any machine. */
interface Phrases {
  readonly sound: readonly string[];
  readonly flawed: readonly string[];
}

const GUARDS: Phrases = {
  sound: [
    ...["x >= #", "x >= 1 + #", "x <= 2 + #", "x >= same[id]", "y[id] >= #", "y[j] >= #", "z[m] >= #"],
    ...["!busy[id]", "j != id && !busy[j]", "owner == -1", "owner != id", "turn != id + 1", "peer != j"],
    ...["owner == -1 || !busy[owner]", "turn == 0 || busy[turn - 1]", "peer == id || owner != peer"],
    ...["free[m]", "at != m", "free[at]", "z[at] >= #", "!on[id][m]", "!on[peer][at]", "level <= #"],
    ...["forall (k : id_t) k == id || !busy[k]", "(sum (k : id_t) busy[k]) <= #", "none() || #"],
    ...["count() <= #", "most() <= #", "!found() || busy[id]", "x >= work[peer]"],
  ],
  flawed: [
    ...["x >= odd[id]", "x >= odd[peer]", "z[m] >= 1 + m", "j < id", "owner < id", "peer != 0", "at == 0"],
    ...["!busy[0]", "!busy[(id + 1) % N]", "first() != id", "y[1] >= 2", "turn != id", "turn <= 1"],
    ...["id != 1 || level == 0", "weighed() != 1", "!on[id][id % M]", "prefix() == 0", "owner != at"],
  ],
};

const UPDATES: Phrases = {
  sound: [
    ...[
      "x = 0",
      "x = 0",
      "y[id] = 0",
      "y[peer] = 0",
      "z[m] = 0",
      "z[at] = #",
      "cost += #",
      "cost += count()",
    ],
    ...["busy[id] = true", "busy[id] = false", "busy[peer] = !busy[id]", "clear()", "take(j)", "take(id)"],
    ...["owner = id", "owner = -1", "owner = busy[id] ? id : peer", "turn = id + 1", "turn = 0", "peer = j"],
    ...["at = m", "free[m] = !free[m]", "free[at] = true", "on[id][m] = true", "on[peer][at] = false"],
    ...["level = (level + 1) % 3", "work[id] = #", "work[peer] = most()", "heur = id", "cost += same[peer]"],
  ],
  flawed: [
    ...["cost += id", "cost += odd[peer]", "cost += 2 * at", "cost += weighed()", "owner = 0", "turn = id"],
    ...["peer = first()", "peer = last()", "peer = (peer + 1) % N", "busy[0] = true", "level = id % 3"],
    ...["shift()", "at = id % M", "y[0] = 0", "work[id] = odd[id] - 1", "free[0] = false", "spin()"],
  ],
};

/** Of the receivers of a broadcast. */
const ECHOES: Phrases = {
  sound: ["x = 0", "busy[id] = false", "level = 1", "cost += 1 + work[id]", "peer = id", "heard++"],
  flawed: ["owner = id", "work[id] = level, level = 2", "cost += none(), busy[id] = true", "take(id)"],
};

const RATES: Phrases = {
  sound: ["#", "1", "work[id]", "1 + (owner == id)", "count()"],
  flawed: ["odd[id]", "1 + peer", "2 * busy[0]"],
};

const GOALS: Phrases = {
  sound: [
    "forall (k : id_t) W(k).c",
    "forall (k : id_t) W(k).c",
    "(sum (k : id_t) W(k).c) >= 2",
    "exists (k : id_t) W(k).c && y[k] >= 3",
  ],
  flawed: ["W(1).c", "W(0).b && W(1).c", "W(0).c && W(1).c && y[1] >= 4", "W(0).c && W(1).c && owner != 1"],
};

/** What a goal asks besides. */
const WISHES: Phrases = {
  sound: [
    ...["true", "true", "level == #", "owner != -1", "count() == #", "forall (k : id_t) W(k).x >= #"],
    ...[
      "exists (k : id_t) y[k] >= 4 && W(k).x <= #",
      "exists (m : machine_t) Machine(m).working && z[m] >= #",
    ],
    ...[
      "forall (k : id_t) y[k] >= 2",
      "forall (m : machine_t) z[m] <= 1 + #",
      "exists (k : id_t) W(k).peer != k",
    ],
  ],
  flawed: ["busy[1]", "Machine(1).working", "W(0).x >= 3 && W(1).x <= 1", "turn == 1"],
};

/** What the machine `me` asks of the worker `j`. */
const SERVICES: Phrases = {
  sound: ["true", "!busy[j]", "z[me] >= 2", "z[me] >= #", "client != j", "!on[j][me]"],
  flawed: ["j != 0", "j != me", "z[me] >= odd[j]", "client <= j"],
};

const SYSTEMS: Phrases = { sound: ["W, Machine"], flawed: ["W0 < Rest, Machine", "Machine, Rest < W0"] };

const FUNCTIONS = `
bool none() { for (k : id_t) if (busy[k]) return false; return true; }
bool found() { bool is = false; for (k : id_t) if (work[k] == 1) { is = true; break; } return is; }
int count() { int n = 0, k; for (k = 0; k < N; k++) { if (!busy[k]) continue; n++; } return n; }
int most() { int n = 0; for (k : id_t) if (work[k] > n) n = work[k]; return n; }
void clear() { for (k : id_t) busy[k] = false; }
void take(id_t k) { busy[k] = true; owner = k; }
int first() { for (k : id_t) if (!busy[k]) return k; return 0; }
int last() { int n = 0; for (k : id_t) if (busy[k]) n = k; return n; }
int prefix() { int n = 0; for (k : id_t) { if (!busy[k]) break; n++; } return n; }
int weighed() { int n = 0; for (k : id_t) n = 2 * n + busy[k]; return n; }
void shift() { for (k : id_t) if (k > 0) busy[k - 1] = busy[k]; }
void spin() { while (work[0] > level) work[0]--; }`;

export function randomTeam(random: Random): Team {
  const workers = 2 + random(2);
  const flawOdds = pick([Infinity, 12], random);
  let isFlawed = false;
  const say = ({ sound, flawed }: Phrases): string => {
    const slips = flawOdds < Infinity && random(flawOdds) === 0;
    isFlawed ||= slips;
    return pick(slips ? flawed : sound, random).replaceAll("#", () => `${random(3)}`);
  };
  const some = (phrases: Phrases, most: number): string[] =>
    Array.from({ length: random(most + 1) }, () => say(phrases));

  const step = (path: string): string => {
    const guards = [`x >= ${random(3)}`, ...some(GUARDS, 2).map((guard) => `(${guard})`)];
    const updates = [...some(UPDATES, 3), pick(["x = 0", "x = 0", "y[id] = 0", "cost += 1"], random)];
    return edge(path, guards, pick(["", "", "", "use[id][m]!", "use[id][at]!", "all!"], random), updates);
  };
  const steps = ["a -> b", "b -> c", pick(["a -> b", "b -> a", "a -> c", "c -> a"], random)].map(step);
  steps.push(edge("spare -> a", [], "", ["peer = j", "at = m", "free[m] = true"]));
  if (random(2) === 0)
    steps.push(edge(pick(["a -> a", "a -> b", "b -> b"], random), [], "all?", [say(ECHOES)]));
  const rate = (): string => `cost' == (${say(RATES)})`;
  const list = (value: (k: number) => number): string =>
    Array.from({ length: workers }, (_, k) => value(k)).join();
  const odd = random(workers);
  const system = say(SYSTEMS);

  const text = `
const int N = ${workers}, M = 2;
typedef int[0, N - 1] id_t; typedef int[0, M - 1] machine_t;
const int same[N] = { ${list(() => 2)} }, odd[N] = { ${list((k) => (k === odd ? 1 : 3))} };
bool busy[N], free[M] = { true, ${random(4) > 0} }, on[N][M];
int[-1, N - 1] owner = -1; int[0, N] turn; int[0, 2] level, work[N]; int[0, N] heard; int heur;
clock y[N], z[M]; chan use[N][M]; broadcast chan all;
${FUNCTIONS}
process W(const id_t id) {
  clock x; id_t peer = ${pick(["id", "0"], random)}; machine_t at;
  state a { ${rate()} }, b { ${pick(["", "x <= 3 && "], random)}${rate()} }, c, spare; init a;
  trans ${steps.join(",\n    ")};
}
process Machine(const machine_t me) {
  id_t client;
  state idle, working { z[me] <= 2 }; init idle;
  trans ${edge("idle -> working", [say(SERVICES)], "use[j][me]?", ["client = j", "z[me] = 0"])},
    ${edge("working -> idle", ["z[me] >= 1"], "", [pick(["busy[client] = false", "free[me] = true"], random)])};
}
W0 = W(0); Rest(const int[1, N - 1] k) = W(k);
system ${system};`;

  const goal = system.includes("Rest") ? "W0.c && Rest(1).c" : `(${say(GOALS)}) && (${say(WISHES)})`;
  return { text, goal, isFlawed };
}

function edge(path: string, guards: readonly string[], sync: string, updates: readonly string[]): string {
  const all = sync === "all!" ? ["heard = 0", ...updates] : updates;
  const labels = [
    guards.length > 0 ? `guard ${guards.join(" && ")};` : "",
    sync && `sync ${sync};`,
    all.length > 0 ? `assign ${all.join(", ")};` : "",
  ].join(" ");
  const choices = [
    /\bj\b/.test(labels) ? ["j : id_t"] : [],
    /\bm\b/.test(labels) ? ["m : machine_t"] : [],
  ].flat();
  return `${path} { ${choices.length > 0 ? `select ${choices.join(", ")};` : ""} ${labels} }`;
}
