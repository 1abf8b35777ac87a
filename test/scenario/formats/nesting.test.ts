import { expect, test } from "@jest/globals";
import { timesOf } from "../../../src/scenario/formats/nesting.js";

test.each([
  ["3", 3, 3],
  ["3 times", 3, 3],
  ["[2x]", 2, 2],
  ["1..5", 1, 5],
  ["(2, 4)", 2, 4],
  ["1 to 3 times", 1, 3],
  ["1..*", 1, Infinity],
  ["1-5", 1, 5],
  ["up to 3 times", 0, 3],
  ["Retry 4 times", 0, 4],
  ["2 retries", 0, 2],
  ["i = 1..3", 3, 3],
  ["for i in 0..3", 3, 4],
])("the label %j is a count", (label, least, most) => expect(timesOf(label)).toEqual({ least, most }));

test.each([
  "",
  "every 3 seconds",
  "3 s",
  "5..1",
  "1,000 times",
  "0,500",
  "3 times a day",
  "up to 3 s",
  "i = 3..1",
])("the label %j is no count", (label) => expect(timesOf(label)).toBeUndefined());
