// No chart may have two participants of one name.
import { lineOf } from "../../text/source.js";
import { MOST_FINDINGS, type Check } from "./finding.js";

export const checkNames: Check = ({ diagram }) => ({
  findings: (diagram.doubles ?? []).slice(0, MOST_FINDINGS).map(({ first, second }) => ({
    span: second.span,
    message: `one chart has two participants named '${second.text}', on lines ${lineOf(first.span)} and ${lineOf(second.span)}`,
    steps: [
      { span: first.span, message: `'${first.text}' is declared` },
      { span: second.span, message: "it is declared again, so a message to it could mean either" },
    ],
    repair: "rename one of them, or join their events on one lifeline",
  })),
});
