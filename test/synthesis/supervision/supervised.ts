// Supervisors from the text of rules.
import { readRules } from "../../../src/rules/formats/ctl.js";
import type { Rules } from "../../../src/rules/rules.js";
import { systemOf } from "../../../src/synthesis/supervision/elaboration/system-of.js";
import { namesOf, whyUnrealizable } from "../../../src/synthesis/supervision/explanation.js";
import { supervise, type Method } from "../../../src/synthesis/supervision/supervisor.js";
import type { System } from "../../../src/synthesis/supervision/system.js";
import { decode } from "../../../src/text/decode.js";
import { startWatch, type Watch } from "../../../src/text/limits.js";

export interface Minimal {
  readonly status: "synthesised";
  readonly states: number;
  readonly next: Int32Array;
}

export type Outcome = Minimal | { readonly status: "unrealizable"; reason: string; forcing: string[] };

export function systemIn(text: string): System {
  return systemOf(readRules(decode(text, "test.ctl")), startWatch());
}

export async function outcomeOf(rules: Rules, method: Method, watch: Watch = startWatch()): Promise<Outcome> {
  const system = systemOf(rules, watch);
  const found = await supervise(system, method, watch);
  if (found.kind === "solved")
    return { status: "synthesised", states: found.table!.states, next: found.table!.next };

  const { doom } = found;
  return {
    status: "unrealizable",
    reason: whyUnrealizable(system, doom),
    forcing: namesOf(system, doom.forcing),
  };
}
