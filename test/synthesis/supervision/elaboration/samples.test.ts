// The samples' supervisors, beside their published sizes.
import { readFileSync } from "node:fs";
import { expect, test } from "@jest/globals";
import { readRules } from "../../../../src/rules/formats/ctl.js";
import { outcomeOf, type Minimal } from "../supervised.js";

test.each([
  ["transfer-line.ctl", 28, 65],
  ["cat-and-mouse.ctl", 6, 9],
])("%s has %i states and %i transitions", async (name, states, transitions) => {
  const rules = readRules({ name, text: readFileSync(`samples/${name}`, "utf8") });
  const found = (await outcomeOf(rules, "explicit")) as Minimal;
  expect([found.states, found.next.filter((target) => target >= 0).length]).toEqual([states, transitions]);
});
