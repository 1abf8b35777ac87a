// Random sets, prohibitions, delays and arithmetic, against their definitions.
import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { pattern } from "../../random-rules.js";
import { disagreement, holds, systemWith } from "./interpreter.js";

type Run = readonly string[];

/** A piece of `.ctl`, and the same in JavaScript. */
type Twin = readonly [ctl: string, script: string];

function twin(...parts: (Twin | fc.Arbitrary<Twin>)[]): fc.Arbitrary<Twin> {
  const pieces = parts.map((part) => (part instanceof fc.Arbitrary ? part : fc.constant(part)));
  return fc
    .tuple(...pieces)
    .map((all) => [all.map(([ctl]) => ctl).join(" "), all.map(([, script]) => script).join(" ")]);
}

const alike = (...texts: string[]): fc.Arbitrary<Twin> =>
  fc.constantFrom(...texts.map((text): Twin => [text, text]));
const relation = fc.oneof(alike("<", "<=", ">", ">=", "!="), fc.constant<Twin>(["=", "=="]));
const connective = fc.constantFrom<Twin>(["and", "&&"], ["or", "||"], ["iff", "=="], ["implies", "<="]);
const [OPEN, CLOSE, NOT]: [Twin, Twin, Twin] = [
  ["(", "("],
  [")", ")"],
  ["not", "!"],
];

function connected(part: fc.Arbitrary<Twin>): fc.Arbitrary<Twin> {
  return fc.oneof(
    twin(OPEN, NOT, part, CLOSE),
    twin(OPEN, part, connective, part, CLOSE),
    twin(OPEN, part, connective, part, CLOSE),
  );
}

function compiled<T>(parameters: string, script: string): (...values: unknown[]) => T {
  return new Function(parameters, `return ${script}`) as (...values: unknown[]) => T;
}

function formula(depth: number, mayCall: boolean): fc.Arbitrary<Twin> {
  const [term, set] = [fc.constantFrom("s", "t", "t", "t + 1"), fc.constantFrom("X", "Y")];
  if (depth === 0)
    return fc.oneof(
      {
        weight: 3,
        arbitrary: fc.tuple(term, set).map(([t, X]): Twin => [`${t} in ${X}`, `((${X} >> ${t} & 1) == 1)`]),
      },
      alike("true", "false"),
      term.map((t): Twin => [`a(${t})`, `(run[${t}] == "a")`]),
      twin(OPEN, alike("s"), relation, alike("t", "t + 1"), CLOSE),
      ...(mayCall
        ? [fc.tuple(set, term, set).map(([X, t, Y]): Twin => [`p(${X}, ${t}, ${Y})`, `p(${X}, ${t}, ${Y})`])]
        : []),
    );

  const part = formula(depth - 1, mayCall);
  return fc.oneof(
    { weight: 2, arbitrary: connected(part) },
    quantified(fc.constantFrom("s", "t", "X"), part),
  );
}

function quantified(variable: fc.Arbitrary<string>, body: fc.Arbitrary<Twin>): fc.Arbitrary<Twin> {
  return fc.tuple(fc.boolean(), variable, body).map(([isAll, name, [ctl, script]]) => {
    const isSet = "XY".includes(name);
    const domain = `[...Array(${isSet ? "1 << " : ""}run.length).keys()]`;
    return [
      `(${isAll ? "forall" : "exists"} ${isSet ? "set " : ""}${name}: ${ctl})`,
      `${domain}.${isAll ? "every" : "some"}(${name} => ${script})`,
    ];
  });
}

test("a formula with sets holds as it does when every set is tried", () => {
  const closed = (names: string[], body: fc.Arbitrary<Twin>): fc.Arbitrary<Twin> =>
    names.reduce((inner, name) => quantified(fc.constant(name), inner), body);
  const rule = fc
    .shuffledSubarray(["s", "t", "X", "Y"], { minLength: 4 })
    .chain((names) => closed(names, formula(2, true)));

  const verdicts = new Set<string>();
  fc.assert(
    fc.property(closed(["s"], formula(1, false)), rule, (body, [ctl, script]) => {
      const system = systemWith(`pred p(set X, t, set Y) = ${body[0]}\nrequire ${ctl}`, "a, b");
      const allows = compiled<boolean>("run", `(p => ${script})((X, t, Y) => ${body[1]})`);
      const noted = (run: Run): boolean => {
        const verdict = allows(run);
        verdicts.add(`${run.length} ${verdict}`);
        return verdict;
      };
      expect(disagreement(system, 3, noted)).toBeUndefined();
    }),
    { seed: 1, numRuns: 200 },
  );
  expect(verdicts.size).toBe(6);
});

test("never refuses what ends in a match of the regular expression", () => {
  const text = fc.tuple(pattern(2), fc.constantFrom("", "", ".", "(not a)*", "not (b | c)"), pattern(2));
  fc.assert(
    fc.property(text, ([before, middle, after]) => {
      const source = `${before} ${middle} ${after}`;
      const expression = new RegExp(
        `(${source.replace("not a", "[^a]").replace("not (b | c)", "[^bc]").replaceAll(" ", "")})$`,
      );
      if (expression.test("")) return expect(() => systemWith(`never ${source}`)).toThrow("empty word");

      const isSeen = (event: string): boolean => middle !== "" || source.includes(event);
      const allows = (run: Run): boolean => !expression.test(run.filter(isSeen).join(""));
      expect(disagreement(systemWith(`never ${source}`), 5, allows)).toBeUndefined();
    }),
    { seed: 2, numRuns: 80 },
  );
});

test("a delay bounds the ticks after every first event", () => {
  const side = fc.subarray(["a", "b"], { minLength: 1 });
  fc.assert(
    fc.property(side, side, fc.nat(2), fc.option(fc.nat(1)), (from, to, least, slack) => {
      const most = slack === null ? Infinity : least + slack;
      const text = `tick t\ndelay from ${from.join()} to ${to.join()} at least ${least} ${slack === null ? "" : `at most ${most}`}`;
      const isKept = (rest: Run): boolean => {
        const answer = rest.findIndex((event) => to.includes(event));
        const ticks = rest.slice(0, answer < 0 ? undefined : answer).filter((event) => event === "t").length;
        return ticks <= most && (answer < 0 || ticks >= least);
      };
      const allows = (run: Run): boolean =>
        run.every((event, at) => !from.includes(event) || isKept(run.slice(at + 1)));
      expect(disagreement(systemWith(text, "a, b"), 6, allows)).toBeUndefined();
    }),
    { seed: 3, numRuns: 30 },
  );
});

function amount(depth: number): fc.Arbitrary<Twin> {
  if (depth === 0) return alike("M.x", "M.x", "M.y", "M.y", "0", "1", "3", "(-2)");

  const part = amount(depth - 1);
  const divided = fc.tuple(part, fc.integer({ min: 1, max: 4 }));
  return fc.oneof(
    part,
    twin(OPEN, part, alike("+", "-", "*"), part, alike("+", "-", "*"), part, CLOSE),
    divided.map(([[ctl, script], by]): Twin => [`(${ctl} / ${by})`, `Math.floor(${script} / ${by})`]),
    divided.map(([[ctl, script], by]): Twin => [`(${ctl} % ${by})`, `((${script} % ${by} + ${by}) % ${by})`]),
    twin(["(if", "("], part, relation, part, ["then", "?"], part, ["else", ":"], part, CLOSE),
  );
}

const VARIABLES = "plant M {\nvar x: -2..2\nvar y: 0..3\n";
const STATES = [-2, -1, 0, 1, 2].flatMap((x) => [0, 1, 2, 3].map((y) => ({ x, y })));
const condition = connected(twin(OPEN, amount(2), relation, amount(1), CLOSE));

test("a folded condition has the value of its text", () => {
  fc.assert(
    fc.property(condition, ([ctl, script]) => {
      const folded = systemWith(`${VARIABLES}}\ninvariant ${ctl}`).invariants[0]!.condition;
      expect(STATES.map(({ x, y }) => holds(folded, [x, y]))).toEqual(STATES.map(compiled("M", script)));
    }),
    { seed: 4, numRuns: 200 },
  );
});

test("two edges are refused exactly when some values enable both", () => {
  fc.assert(
    fc.property(condition, condition, (one, other) => {
      const read = (): unknown =>
        systemWith(`${VARIABLES}edge a when ${one[0]}\nedge a when ${other[0]} do y := y + 1\n}`);
      if (STATES.some(compiled("M", `${one[1]} && ${other[1]} && M.y < 3`)))
        expect(read).toThrow("can both take 'a'");
      else expect(read).not.toThrow();
    }),
    { seed: 5, numRuns: 100 },
  );
});
