import { expect, test } from "@jest/globals";
import { Interpreter } from "../../src/machine/interpreter.js";
import { read } from "../../src/machine/machine.js";
import { LOCK, REQUEST } from "../codegen/controller/lock.js";

/** An event with a `!` is observed. */
function answers(events) {
  const interpreter = new Interpreter(LOCK, undefined);
  return events.split(" ").map((event) => {
    const position = REQUEST.parameter.type.members.indexOf(event.replace("!", ""));
    return REQUEST.causes.members[interpreter.request(REQUEST, position, event.endsWith("!"))] ?? "-";
  });
}

test.each([
  ["leave a b leave b", ["empty", "-", "busy", "-", "-"]],
  ["a! leave! risk leave risk", ["-", "-", "look ahead", "empty", "look ahead"]],
  ["leave! risk peek", ["empty", "-", "empty"]],
])("the requests %s are answered by %j", (events, expected) => expect(answers(events)).toEqual(expected));

test("the assignments of a request all read the state before it", () => {
  const [x, y] = [1, 2].map((initial) => ({ ...LOCK.variables[1], initial }));
  const assignments = [
    { variable: x, value: read(y) },
    { variable: y, value: read(x) },
  ];
  const interpreter = new Interpreter(LOCK, undefined);
  interpreter.request({ ...REQUEST, cases: [{ isNews: false, demands: [], assignments }] }, 0);
  expect([x, y].map((shows) => interpreter.answer({ name: "", note: "", shows }))).toEqual([2, 1]);
});
