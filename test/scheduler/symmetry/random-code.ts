// Random functions with loops, jumps and side effects, and the comparison of their terms with the interpreter.
import { calculate } from "../../../src/automata/arithmetic.js";
import { execute } from "../../../src/automata/evaluate.js";
import type { BinaryOperator } from "../../../src/automata/expression.js";
import { pick, type Random } from "../../../src/machine/random.js";
import { Effort } from "../../../src/scheduler/estimates/effort.js";
import { Algebra } from "../../../src/scheduler/symmetry/algebra.js";
import { ENDLESS, Execution } from "../../../src/scheduler/symmetry/execution.js";
import { Points } from "../../../src/scheduler/symmetry/points.js";
import { termsIn, type Term } from "../../../src/scheduler/symmetry/terms.js";
import { InputError } from "../../../src/text/diagnostics.js";
import { posed } from "../estimates/posing.js";

const OPERATORS = [
  "+",
  "+",
  "-",
  "*",
  "/",
  "%",
  "<",
  "<=",
  ">",
  ">=",
  "==",
  "!=",
  "&&",
  "||",
  "&",
  "^",
  "<?",
];
const STATES = 30;

export function randomCode(random: Random): string {
  const index = (depth: number): string =>
    depth > 0 && random(4) === 0 ? value(depth - 1) : pick(["u", "v", "i", "i", "1"], random);
  const place = (depth: number): string =>
    pick(
      [
        () => "u",
        () => "v",
        () => "n",
        () => "n",
        () => `a[${index(depth)}]`,
        () => `b[${index(depth)}][v % 2]`,
      ],
      random,
    )();
  let calls = false;

  const value = (depth: number): string => {
    if (depth === 0) return pick([`${random(3)}`, "i", place(0), place(0)], random);
    const part = (): string => value(random(depth));
    const binary = (): string => `(${part()} ${pick(OPERATORS, random)} ${part()})`;
    const others = [() => `!${part()}`, () => `(${part()} ? ${part()} : ${part()})`, () => `(${place(1)}++)`];
    return pick(
      [
        binary,
        binary,
        binary,
        ...others,
        () => `table[${index(depth)}]`,
        () => (calls ? `g(${part()})` : "1"),
      ],
      random,
    )();
  };

  const block = (depth: number, loops: boolean): string =>
    `{ ${Array.from({ length: 1 + random(3) }, () => statement(depth, loops)).join(" ")} }`;
  const statement = (depth: number, loops: boolean): string => {
    const simple = [
      () => `${place(1)} ${pick(["=", "=", "+=", "-="], random)} ${value(random(3))};`,
      () =>
        `if (${value(1)}) ${pick([`return ${value(random(2))}`, "n++", "n = 1", ...(loops ? ["break", "continue"] : [])], random)};`,
      () => `if (a[i] ${pick(["<", ">="], random)} n) n = a[i];`,
    ];
    const nested = [
      () => `if (${value(2)}) ${block(depth - 1, loops)} else ${block(depth - 1, loops)}`,
      () => `for (k : int[0, 2]) { i = k; ${block(depth - 1, true)} }`,
      () => `for (i = 0; i < u && a[i] < 3; i++) ${block(0, true)}`,
    ];
    return pick(depth > 0 ? [...simple, ...nested] : simple, random)();
  };

  const inner = block(1, false);
  calls = true;
  return `int u, v, a[3], b[3][2], result; const int table[3] = { 2, 0, 2 };
    int g(int n) { int i = 0; ${inner} return n; }
    int f() { int n = 0, i = 0; ${block(2, false)} return n; }
    process P() { state s; init s; trans s -> s { assign result = f(); }; }
    system P;`;
}

/** With the number of states in which there was something to compare. */
export function disagreementOn(text: string, random: Random): { fault?: string; states: number } {
  const { network } = posed(text, "true");
  const { variables, processes } = network;
  const { update } = processes[0]!.edges[0]!;
  const algebra = new Algebra(new Effort(1e6));
  const all = new Uint8Array(variables.length).fill(1);
  const points = new Points(network, { assigned: all, matters: all }, algebra);
  const execution = new Execution(algebra, points, new Set());
  try {
    if (algebra.effort.attempt(() => execution.run(update)) === undefined) return { states: 0 };
  } catch (error) {
    if (error === ENDLESS) return { states: 0 };
    throw error;
  }
  const results = variables.map((_, slot) => execution.flow.read(points.variable(slot)));
  const terms = termsIn(results);

  let states = 0;
  for (let count = 0; count < STATES; count++) {
    const before = variables.map(() => random(3));
    const values = [...before];
    try {
      execute(update, variables, { locations: [0], values });
    } catch (error) {
      if (error instanceof InputError) continue;
      throw error;
    }

    states++;
    const known = new Map<Term, number>();
    for (const term of terms) {
      const parts = term.parts.map((part) => known.get(part)!);
      known.set(
        term,
        term.constant ?? (term.point ? before[term.point.index - 1]! : applied(term.label, parts)),
      );
    }
    if (results.some((term, slot) => known.get(term) !== values[slot]))
      return { fault: before.join(), states };
  }
  return { states };
}

/** An error gives 0. */
function applied(label: string, parts: readonly number[]): number {
  const [first, second, third] = parts as [number, number, number];
  if (label === "not") return 1 - first;
  if (label === "if") return first === 1 ? second : third;
  if (label === "case") return first * second;

  const operator = ({ and: "*", cases: "+" }[label] ?? label) as BinaryOperator;
  return parts.reduce((left, right) => Number(calculate(operator, left, right)) || 0);
}
