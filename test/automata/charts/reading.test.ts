import { verify, type VerifyResult } from "../../../src/jobs/verify.js";
import { InputError } from "../../../src/text/diagnostics.js";

/** The errors, or why the first query is unsupported. */
async function errorsOf(result: Promise<VerifyResult>): Promise<string | undefined> {
  try {
    const { status, queries } = await result;
    return status === "unsupported" ? queries[0]!.reason?.replace(/:\d+: /, ": ") : status;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return error.diagnostics.map(({ line, message, hint }) => `${line}: ${message} (${hint})`).join("\n");
  }
}

describe("the text form", () => {
  const model = `chan a, b; clock x; int n;
    process P() { state S; init S; trans S -> S { sync a!; }, S -> S { sync b!; }; }
    process Q() { state S; init S; trans S -> S { sync a?; }, S -> S { sync b?; }; }
    system P, Q;`;
  const main = (rows: string): string => `chart S { main {\n${rows} } }`;

  test("every chart of a file is checked, unless a query picks one", async () => {
    const chart = `system Two // charts\nexistential ${main("P -> Q: a")}\nchart T\n{ main { P -> Q: b } }`;
    const asked = async (formulas?: string[]): Promise<string[]> =>
      (await verify(model, { name: "m.xta", chart, formulas })).queries.map(
        (one) => `${one.formula} ${one.result}`,
      );
    expect(await asked()).toEqual(["sat: S satisfied", "sat: T violated"]);
    expect(await asked(["sat: T", "E<> P.S"])).toEqual(["sat: T violated", "E<> P.S satisfied"]);
  });

  test.each([
    ["// nothing", "1: there is no chart here"],
    ["<nta/>", "1: a chart file is in the text form"],
    ["chrat S {", "1: expected 'chart NAME {' (did you mean 'chart'?)"],
    ["driving chart S {", "1: driving charts are not supported"],
    ["existential iterative chart S {", "1: a chart is existential, or universal with one mode"],
    ["chart S {", "1: this chart has no closing '}'"],
    ["chart S { }\nchart S { }", "2: there is a chart 'S' already"],
    ["chart S { }", "1: the main chart is empty"],
    ["chart S { mian { } }", "did you mean 'main'?"],
    ["chart S { clock 3 }", "1: expected the name of a clock"],
    ["chart S { main { P -> Q: a }\nprechart { } }", "2: a chart has at most one prechart"],
    ["chart S { prechart { P -> Q: a hot x > 1 } main { P -> Q: b } }", "in a prechart must be cold"],
    ["existential chart S { prechart { P -> Q: a } main { P -> Q: b } }", "has no prechart"],
    [
      "iterative chart S { clock z\nprechart { P -> Q: a do z = 0\nP -> Q: a\nP -> Q: a } main { P -> Q: b } }",
      "2: updates in an iterative prechart whose matches can overlap are not supported",
    ],
    [main("P -> Q a"), "2: expected 'A -> B: channel'"],
    [main("P -> Q:\nP -> : a"), "3: a receiver is missing here"],
    [main("P: x > 1"), "2: expected 'hot', 'cold' or 'do'"],
    [main("P -> Q: a hot"), "2: a condition is missing here"],
    [main("P -> R: a"), "2: 'R' is not declared"],
    [main("P -> x: a"), "2: expected a process"],
    [main("P -> Q: n"), "2: expected a channel"],
    [main("P -> P: a"), "2: a process cannot send a message to itself"],
    [main("P -> Q: a do x = 0"), "2: a chart may set only its own clocks"],
    [main("P -> Q: a do n++"), "2: a chart may set only its own clocks"],
    [main("P -> Q: a hot deadlock"), "deadlock"],
    [main("P: hot x > 1"), "2: a chart that starts with a condition or an update is not supported"],
  ])("%j is refused: %s", async (chart, expected) => {
    expect(await errorsOf(verify(model, { name: "m.xta", chart }))).toContain(expected);
  });
});

describe("UPPAAL's XML", () => {
  const at = (height: number): string => `<lsclocation>${height}</lsclocation>`;
  const message = (height: number): string =>
    `<message><source ref="p"/><target ref="q"/>${at(height)}<label kind="message">a</label></message>`;
  const model = `<nta><declaration>chan a; clock x;</declaration>
    <template><name>P</name><location id="s"><label kind="invariant">x &lt;= 2</label></location><init ref="s"/>
      <transition><source ref="s"/><target ref="s"/><label kind="synchronisation">a!</label>
      <label kind="assignment">x = 0</label></transition></template>
    <template><name>Q</name><location id="t"/><init ref="t"/>
      <transition><source ref="t"/><target ref="t"/><label kind="synchronisation">a?</label></transition></template>
    <lsc><name>Gap</name><parameter>int most</parameter><type>Universal</type><mode>Invariant</mode>
      <declaration>clock z;</declaration>
      <instance id="p"><name>P</name></instance><instance id="q"><name>Q</name></instance>
      <prechart>${at(2)}</prechart>${message(3)}${message(1)}
      <condition><anchor instanceid="q"/>${at(3)}<temperature>hot</temperature>
        <label kind="condition">z &lt;= most</label></condition>
      <update><anchor instanceid="p"/>${at(1)}<label kind="update">z := 0</label></update></lsc>
    <system>Wide = Gap(2); system P, Q;</system>
    <queries><query><formula>sat: Wide</formula></query></queries></nta>`;

  test("a chart is asked for by an instantiation, or with its arguments", async () => {
    expect((await verify(model)).status).toBe("satisfied");
    expect((await verify(model, { formulas: ["sat: Gap(1)"] })).status).toBe("violated");
    expect((await verify(model.replace(">hot<", ">cold<"), { formulas: ["sat: Gap(1)"] })).status).toBe(
      "satisfied",
    );
  });

  test.each([
    ["sat: Wide", "sat: Gaps", "the model has no chart 'Gaps' (did you mean 'Gap'?)"],
    ["sat: Wide", "sat: 3", "expected the name of a chart"],
    ["sat: Wide", "sat: Gap", "argument"],
    ["system P, Q", "system P, Q, Wide", "driving charts are not supported"],
    ["Invariant", "Initial", "7: the initial mode is not supported"],
    ["Invariant", "Lazy", "7: the <mode> here must be invariant or iterative"],
    ['instanceid="q"', 'instanceid="r"', "11: the chart has no named instance with the id 'r'"],
    [at(2), "", "10: this <prechart> needs a whole number"],
    ["clock z;", "clock z; int n;", "7: a chart's own variables and channels are not supported"],
    ["clock x;", "clock x; int n; after_update { n = 0 }", "7: charts are not supported for a model with"],
  ])("with %j as %j: %s", async (old, changed, expected) => {
    expect(await errorsOf(verify(model.replace(old, changed)))).toContain(expected);
  });
});
