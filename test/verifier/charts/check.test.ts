import fc from "fast-check";
import { verify, type VerifyResult } from "../../../src/jobs/verify.js";

const check = (model: string, chart: string): Promise<VerifyResult> =>
  verify(model, { name: "m.xta", chart });
const verdict = async (model: string, chart: string): Promise<string> => (await check(model, chart)).status;
const chartOf = (prechart: string[], main: string[], heading = ""): string =>
  `${heading} chart S {\n clock z\n prechart {\n${prechart.join("\n")}\n}\n main {\n${main.join("\n")}\n}\n}`;

describe("a client and a server", () => {
  const model = (invariant: string): string => `chan req, ack;
    process Client() { state A, B; init A; trans A -> B { sync req!; }, B -> A { sync ack?; }; }
    process Server() { clock y; state Idle, Busy ${invariant}; init Idle;
      trans Idle -> Busy { sync req?; assign y = 0; }, Busy -> Idle { guard y >= 1; sync ack!; assign y = 0; }; }
    system Client, Server;`;
  const request = "Client -> Server: req do z = 0";
  const ack = "Server -> Client: ack";

  test.each([
    ["{ y <= 3 }", [`${ack} hot z <= 3`], "satisfied"],
    ["{ y <= 4 }", [`${ack} hot z <= 3`], "violated"],
    ["{ y <= 4 }", [`${ack} cold z <= 3`], "satisfied"],
    ["", [`${ack} hot z <= 3`], "violated"],
    ["", [`${ack} cold z <= 3`], "violated"],
    ["{ y <= 3 }", [`${ack} hot Server.y >= 1`], "satisfied"],
    ["{ y <= 3 }", [`${ack} hot Server.y > 1`], "violated"],
    ["{ y <= 3 }", [ack, "Server: hot Server.y == 0 && Client.A"], "satisfied"],
    ["{ y <= 3 }", [ack, "Client, Server: hot z < 3"], "violated"],
    ["{ y <= 3 }", [ack, "Client: do z = 0", "Client: hot z == 0"], "satisfied"],
    ["", ["Client: cold z > 0", ack], "satisfied"],
  ])("with the invariant '%s', the main chart %j is %s", async (invariant, main, expected) => {
    expect(await verdict(model(invariant), chartOf([request], main))).toBe(expected);
  });

  test("a violation comes with its cause and a trace of the model alone", async () => {
    const { queries } = await check(model("{ y <= 4 }"), chartOf([request], [`${ack} hot z <= 3`]));
    const { formula, reason, trace } = queries[0]!;
    expect([formula, reason]).toEqual(["sat: S", "the hot condition 'z <= 3' in line 7 is false"]);
    expect(trace!.steps.map(({ edges }) => edges.map(({ sync }) => sync).join())).toEqual([
      "req,req",
      "ack,ack",
    ]);
    expect(trace!.steps[1]!.delay).toBeGreaterThan(3);
    expect(trace!.final).toEqual({
      locations: { Client: "A", Server: "Idle" },
      variables: {},
      clocks: { "Server.y": 0 },
    });
  });

  test("waiting for ever violates a chart", async () => {
    expect((await check(model(""), chartOf([request], [ack]))).queries[0]).toMatchObject({
      reason: `the main chart never ends: it waits for ${ack}`,
      trace: { end: "waits", premise: 1 },
    });
  });

  test("a chart without a prechart is due from the start", async () => {
    expect((await check(model("{ y <= 3 }"), chartOf([], [request, ack]))).queries[0]).toMatchObject({
      reason: "the main chart never ends: it waits for Client -> Server: req",
    });
  });

  test.each([
    ["z == 3", "satisfied"],
    ["z > 3", "violated"],
  ])("an existential chart with %s is %s", async (condition, expected) => {
    const chart = chartOf([], [request, `${ack} hot ${condition}`], "existential");
    expect(await verdict(model("{ y <= 3 }"), chart)).toBe(expected);
  });

  test.each([
    [[request, `${ack} cold z > 3`], "the prechart of 'S' can never happen, so the chart asks nothing"],
    [[`${ack} cold z > 3`], "S.z is read before the chart sets it"],
    [["Server -> Client: req"], "Client has no edge that receives req"],
  ])("the prechart %j warns: %s", async (prechart, message) => {
    const { warnings } = await check(model("{ y <= 3 }"), chartOf(prechart, [request]));
    expect(warnings.map((warning) => warning.message)).toContain(message);
  });
});

test.each([
  [2, "satisfied"],
  [4, "violated"],
])("four processes, with m2 no sooner than %d: %s", async (bound, expected) => {
  const model = `chan m1, m2, m3, m4; clock x;
    process A() { state S; init S; trans S -> S { sync m2?; }, S -> S { sync m4?; }; }
    process B() { state S { x <= 5 }, T { x <= 5 }; init S; trans S -> T { guard x >= 3; sync m1!; }, T -> S { sync m2!; }; }
    process C() { state S, T, U; commit U; init S; trans S -> T { sync m1?; }, T -> U { sync m3!; }, U -> S { sync m4!; }; }
    process D() { state S, T; init S; trans S -> T { sync m3?; }, T -> T { sync m4?; }, T -> S {}; }
    system A, B, C, D;`;
  const chart = chartOf(["B -> C: m1 cold x >= 3"], [`B -> A: m2 hot x >= ${bound}`, "C -> D: m3"]);
  expect(await verdict(model, chart)).toBe(expected);
});

test.each([
  ["broadcast", ["P -> R(1): c[1]", "P -> R(0): c[1]"], "satisfied"],
  ["", ["P -> R(1): c[1]", "P -> R(0): c[1]"], "violated"],
  ["", ["P -> R(1): c[1]"], "satisfied"],
  ["", ["P -> R(1): c[0]"], "violated"],
])("over a '%s' channel, the existential chart %j is %s", async (prefix, main, expected) => {
  const model = `${prefix} chan c[2]; int n = 1;
    process P() { state S, T; urgent S; init S; trans S -> T { sync c[n]!; assign n = 0; }; }
    process R(const int[0, 1] id) { state S, T; init S; trans S -> T { select k : int[0, 1]; sync c[k]?; }; }
    system P, R;`;
  expect(await verdict(model, chartOf([], main, "existential"))).toBe(expected);
});

describe("a model that plays one word", () => {
  const ENDS = ["AB", "CD", "BC"];
  const arrow = (letter: number): string => `${ENDS[letter]![0]} -> ${ENDS[letter]![1]}: m${letter}`;
  const modelOf = (word: number[]): string => {
    const edgesOf = (name: string): string[] =>
      word.flatMap((letter, k) => [
        ...(ENDS[letter]![0] === name ? [`S -> S { guard n == ${k}; sync m${letter}!; assign n++; }`] : []),
        ...(ENDS[letter]![1] === name ? [`S -> S { sync m${letter}?; }`] : []),
      ]);
    const processOf = (name: string): string =>
      `process ${name}() { state S; commit S; init S; trans ${["S -> S { guard false; }", ...edgesOf(name)].join()}; }`;
    return `chan m0, m1, m2; int n; ${[..."ABCD"].map(processOf).join("\n")} system A, B, C, D;`;
  };

  /** The position after a match of the rows that starts at `start`. */
  function matched(rows: number[], word: number[], start: number): number | undefined {
    const rest = [...rows];
    for (let k = start; k < word.length; k++) {
      const at = rest.indexOf(word[k]!);
      if (at < 0 || rest.slice(0, at).some((above) => above + word[k]! !== 1)) return undefined;
      rest.splice(at, 1);
      if (rest.length === 0) return k + 1;
    }
    return undefined;
  }

  function holds(prechart: number[], main: number[], whole: number[], iterative: boolean): boolean {
    const word = whole.filter((letter) => [...prechart, ...main].includes(letter));
    const ends = word.flatMap((_, start) => matched(prechart, word, start) ?? []);
    if (!iterative || ends.length === 0) return ends.every((end) => matched(main, word, end) !== undefined);

    const end = matched(main, word, Math.min(...ends));
    return end !== undefined && holds(prechart, main, word.slice(end), true);
  }

  test.each([
    ["iterative", "satisfied"],
    ["invariant", "violated"],
  ])("a second match inside the main chart: %s is %s", async (mode, expected) => {
    expect(await verdict(modelOf([0, 1, 0, 2]), chartOf([0, 1].map(arrow), [0, 2].map(arrow), mode))).toBe(
      expected,
    );
  });

  test("verdicts agree with matching the word directly", async () => {
    const letters = (maxLength: number): fc.Arbitrary<number[]> =>
      fc.array(fc.nat(2), { minLength: 1, maxLength });
    await fc.assert(
      fc.asyncProperty(
        letters(3),
        letters(2),
        letters(4),
        letters(3),
        fc.boolean(),
        async (prechart, main, before, after, iterative) => {
          const word = [...before, ...prechart, ...main, ...after];
          const chart = chartOf(prechart.map(arrow), main.map(arrow), iterative ? "iterative" : "");
          expect(await verdict(modelOf(word), chart)).toBe(
            holds(prechart, main, word, iterative) ? "satisfied" : "violated",
          );
        },
      ),
      { seed: 1, numRuns: 40 },
    );
  });
});
