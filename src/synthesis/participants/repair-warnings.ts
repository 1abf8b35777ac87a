// What a repair settles that the diagram's author may have meant otherwise.
import type { Choice, Hmsc } from "../../scenario/hmsc.js";
import { OUTSIDE } from "../../scenario/msc.js";
import type { Problem } from "../../text/diagnostics.js";
import { Deciders } from "./deciders.js";
import { cursorsAt } from "./likeness.js";
import type { Repair } from "./repair.js";

/** `hmsc` is the diagram as it was drawn. */
export function repairWarnings(hmsc: Hmsc, { edits }: Repair, preferred: readonly string[]): Problem[] {
  const { nodes } = hmsc;
  const deciders = new Deciders(hmsc, preferred);
  const tellers = new Map(
    edits.flatMap((edit) => (edit.kind === "message" ? [[edit.branch, edit.from]] : [])),
  );
  const delivered = new Set(
    nodes.flatMap(({ msc }) => msc.events.flatMap(({ kind, name }) => (kind === "receive" ? name : []))),
  );
  const warnings = new Map<object, Problem>();
  nodes.forEach(({ choice, successors }, fork) => {
    for (const { side, node } of choice ? cursorsAt(hmsc, fork) : []) {
      const teller = tellers.get(nodes[successors[side]!]!.branch!);
      if (teller === undefined) continue;

      const others = deciders.candidates(choice!).filter((agent) => agent !== teller && agent !== OUTSIDE);
      if (others.length > 0 && choice!.kind === "alt")
        warnings.set(choice!, contested(choice!, teller, others));

      const first = nodes[node]!.msc.events.find(({ agent }) => agent === teller);
      if (first?.kind === "send" && first.peer === OUTSIDE && delivered.has(first.name))
        warnings.set(first, {
          span: first.span,
          message: `the repair has ${teller} announce the branch in which its '${first.name}' is lost, as if it knew`,
          hint: "a real loss is found out by a timer",
        });
    }
  });
  return [...warnings.values()];
}

function contested({ span }: Choice, teller: string, others: readonly string[]): Problem {
  return {
    span,
    message: `the repair lets ${teller} decide this choice, though ${others.join(" or ")} could too`,
    hint: "--deciders names who does",
  };
}
