// The terms of random programs against the interpreter.
import { expect, test } from "@jest/globals";
import { quicklySeeded } from "../../../src/machine/random.js";
import { disagreementOn, randomCode } from "./random-code.js";

test("the terms of an update give what the interpreter does, wherever that meets no error", () => {
  let compared = 0;
  for (let seed = 1; seed <= 150; seed++) {
    const random = quicklySeeded(seed);
    const { fault, states } = disagreementOn(randomCode(random), random);
    expect({ seed, fault }).toEqual({ seed, fault: undefined });
    compared += states;
  }
  expect(compared).toBeGreaterThan(1500);
});
