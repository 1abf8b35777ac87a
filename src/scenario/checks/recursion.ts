// No chart may contain itself.
import { describeLine } from "../../text/source.js";
import { abridged } from "./evidence.js";
import { MOST_FINDINGS, type Check } from "./finding.js";

export const checkRecursion: Check = ({ recursions }) => ({
  findings: recursions.slice(0, MOST_FINDINGS).map((chain) => {
    const { name, span } = chain.at(-1)!;
    const steps = chain.map((reference, k) => ({
      span: reference.span,
      message: `'${chain[k - 1]?.name ?? name}' refers to '${reference.name}'`,
    }));
    return {
      span,
      message: `'${name}' contains itself, through the reference on ${describeLine(span)}`,
      steps: abridged(steps),
      repair: `remove that reference, and draw a loop where '${name}' is meant to repeat`,
    };
  }),
});
