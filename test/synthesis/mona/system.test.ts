import { expect, test } from "@jest/globals";
import { analyseMona } from "../../../src/synthesis/mona/decide.js";
import { supervise } from "../../../src/synthesis/supervision/supervisor.js";
import { startWatch } from "../../../src/text/limits.js";
import { lineOf } from "../../../src/text/source.js";
import { sample } from "../../support/files.js";
import { systemIn } from "../supervision/supervised.js";

const EVENTS = "# uncontrollable: ask\n# controllable: give\nvar2 give, ask;\n";

const analyse = (text: string) =>
  analyseMona({ name: "desk.mona", text }, () => ({ refusal: "none" }), startWatch());
const tableOf = async (system) => (await supervise(system, undefined, startWatch())).table;

test("the crane gives the controller of crane.ctl", async () => {
  const { system, warnings } = analyse(sample("crane.mona"));
  const table = await tableOf(system);
  expect([table.states, warnings]).toEqual([36, []]);
  expect(table).toEqual(await tableOf(systemIn(sample("crane.ctl"))));
});

test.each(["m2l-str;", "ws1s;"])("in %s a rule must hold after every event", (mode) => {
  const { system } = analyse(`${mode} ${EVENTS}all1 t: t in give => t > 0 & t - 1 in ask;`);
  expect(system.events).toMatchObject([
    { name: "ask", controllable: false },
    { name: "give", controllable: true },
  ]);
  expect([...system.parts[0].table.next]).toEqual([1, -1, 1, 0]);
});

test("plants and assertions come first, and each conjunct is a rule with its own line", () => {
  const { system } = analyse(`m2l-str; ${EVENTS}0 notin give
    & (1 notin give
    & 2 notin give);
    assert 3 notin ask;
    pred Desk = 4 notin ask; # plant: Desk`);
  expect(system.name).toBe("desk");
  expect(
    system.parts.map(({ role, origin }) => `${role}: ${origin.title} at ${lineOf(origin.span)}`),
  ).toEqual([
    "plant: the plant 'Desk' at 8",
    "plant: the assertion at 7",
    "requirement: the rule at 4",
    "requirement: the rule at 5",
    "requirement: the rule at 6",
  ]);
});

test("a rule that can be without a value refuses there, with a warning", () => {
  const { system, warnings } = analyse(`m2l-str; ${EVENTS}all1 t where t in give: t < 5;`);
  expect(system.parts[0].table.next[0]).toBe(-1);
  expect(warnings.map(({ message }) => message)).toEqual([expect.stringMatching(/without a value/)]);
});
