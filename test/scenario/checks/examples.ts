// Short diagrams for the tests of the checks. Each argument is one line, and the first is line 1.
import { wholeOf } from "../../../src/scenario/diagram.js";
import { flatten } from "../../../src/scenario/flatten.js";
import { readMermaid } from "../../../src/scenario/formats/mermaid/read.js";
import { readZ120 } from "../../../src/scenario/formats/z120/read.js";
import { lineOf } from "../../../src/text/source.js";

export const unlimited = () => undefined;

const read = (reader, text) => flatten(reader(wholeOf({ name: "example", text: `${text}\n` }))[0]);

export const mermaid = (...lines) => read(readMermaid, `sequenceDiagram; ${lines.join("\n")}`);
export const z120 = (...lines) => read(readZ120, `mscdocument Example; ${lines.join("\n")}`);

/** A Z.120 chart of one message. */
export const chart = (name, from = "A", to = "B") =>
  `msc ${name}; ${from}: instance; out ${name} to ${to}; endinstance; ${to}: instance; in ${name} from ${from}; endinstance; endmsc;`;

export const messages = (check, hmsc) => check(hmsc, unlimited).findings.map(({ message }) => message);

/** The findings, with lines in place of spans. */
export const told = (check, hmsc) =>
  check(hmsc, unlimited).findings.map(({ span, steps, ...rest }) => ({
    ...rest,
    line: lineOf(span),
    steps: steps.map((step) => `${lineOf(step.span)}: ${step.message}`),
  }));
