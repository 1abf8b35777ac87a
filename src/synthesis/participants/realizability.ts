// Whether a diagram's participants can each follow it alone, and if not, why.
import { checkFifo } from "../../scenario/checks/fifo.js";
import { MOST_FINDINGS, type Finding, type Verdict } from "../../scenario/checks/finding.js";
import { chartNames, describeBranch, pathFromStart, type Branch, type Hmsc } from "../../scenario/hmsc.js";
import { describeEvent } from "../../scenario/msc.js";
import type { Watch } from "../../text/limits.js";
import { describeLine } from "../../text/source.js";
import { analyse, type Analysis } from "./analysis.js";
import type { Conflict, Side } from "./conflicts.js";
import type { Course } from "./course.js";
import { orderOf } from "../../scenario/fifo-order.js";
import type { Spot } from "./places.js";
import type { Step } from "./steps.js";

export const TOO_LARGE = "a participant would have to keep track of too many possibilities";

/** The diagram has no recursion. */
export function checkFollowing(
  hmsc: Hmsc,
  watch: Watch,
  deciders: readonly string[] = [],
): Verdict & { readonly analysis?: Analysis } {
  const disorders = hmsc.nodes.filter(({ msc }) => orderOf(msc) === undefined);
  if (disorders.length > 0) {
    const overtaking = checkFifo(hmsc, watch);
    if (overtaking.findings.length > 0) return overtaking;

    const message =
      "the events of this chart cannot happen in any order, on channels that keep their messages in order";
    const repair = "let each participant receive another's messages in the order in which they are sent";
    return {
      findings: disorders.slice(0, MOST_FINDINGS).map(({ span }) => ({ span, message, steps: [], repair })),
    };
  }

  const analysis = analyse(hmsc, watch, deciders);
  const findings = findingsOf(analysis);
  return analysis.isWhole ? { findings, analysis } : { findings, undecided: TOO_LARGE };
}

/** One for each participant and choice. */
export function findingsOf(analysis: Analysis): Finding[] {
  const { nodes } = analysis.course.hmsc;
  const told = new Map<object, Set<string>>();
  const firsts = analysis.conflicts.filter(({ fork, agent }) => {
    const agents = told.get(nodes[fork]!.choice!) ?? new Set();
    told.set(nodes[fork]!.choice!, agents);
    return !agents.has(agent) && agents.add(agent);
  });
  return firsts
    .sort((a, b) => a.fork - b.fork)
    .slice(0, MOST_FINDINGS)
    .map((conflict) => findingOf(analysis, conflict));
}

export function branchOf({ stretches, hmsc }: Course, { route }: Side): Branch {
  return hmsc.nodes[stretches[route[0]!]!.way!.branchNode]!.branch!;
}

function findingOf({ course }: Analysis, { agent, fork, sides, early }: Conflict): Finding {
  const { hmsc, stretches } = course;
  const choice = hmsc.nodes[fork]!.choice!;
  const stepAt = ({ stretch, position }: Spot): Step | undefined => stretches[stretch]?.steps[position];

  const [one, other] = sides.map((side) => {
    const branch = branchOf(course, side);
    const step = stepAt(side.place);
    const span = step?.kind === "decide" ? step.decision.choice.span : (step ?? branch).span;
    const name = describeBranch(choice, branch);
    return {
      name: `${name} (${describeLine(branch.span)})`,
      step: { span, message: `after ${name}, ${dutyOf(agent, step)}` },
    };
  });
  const [mine, theirs] = sides.map(({ route }) => stretches[route[0]!]!.way!.decisions);
  const decider = mine!.find(({ option }, k) => option !== theirs![k]?.option)?.agent;
  const overtaker = early && stepAt(early.place);
  const last =
    overtaker && overtaker.kind === "receive"
      ? {
          span: overtaker.span,
          message: `but in the first case this '${overtaker.name}' from ${overtaker.peer} can arrive sooner, and ${agent} takes it for the second`,
        }
      : { span: choice.span, message: `nothing that ${agent} has received by then tells which it is` };

  const path = chartNames(hmsc, pathFromStart(hmsc, fork));
  return {
    span: choice.span,
    message: `${agent} cannot tell ${one!.name} from ${other!.name}${decider === undefined ? "" : `, between which ${decider} decides`}`,
    steps: [one!.step, other!.step, last],
    repair: `let ${decider ?? "someone"} tell ${agent} by a message which it is; 'scenarc implement --repair' adds what is needed`,
    path,
  };
}

function dutyOf(agent: string, step: Step | undefined): string {
  if (step === undefined) return `${agent} has nothing more to do`;
  if (step.kind === "decide") return `${agent} makes this choice`;
  return step.kind === "receive"
    ? `${agent} waits for '${step.name}' from ${step.peer}`
    : describeEvent(step);
}
