// Explains an impasse by two paths, and says whether no converter could tell them apart or only this method cannot.
import { pathTo, reachableNodes } from "../../scenario/graph.js";
import { isMessage } from "../../scenario/scenario.js";
import { enforce, type Watch } from "../../text/limits.js";
import type { Conflict } from "../compatibility.js";
import { Comparison, type Dilemma, type Happening } from "./comparison.js";
import type { Ambiguity } from "./direction.js";
import type { Lettering } from "./letters.js";
import { MOST_LOOK_AHEAD, type Impasse } from "./planner.js";
import type { Trail } from "./prospects.js";
import type { BlindStart } from "./timing.js";

type Paths = readonly [readonly number[], readonly number[]];

/** Counted in nodes of the paths that are compared. Paths that begin far from the start get more. */
const MOST_WORK = 4000;
const MOST_SAMPLES = 8;

const ANOTHER_MIGHT = "scenarc cannot follow two paths, though another converter might";
const LIMITS = {
  "look-ahead": `it looks no more than ${MOST_LOOK_AHEAD} signals ahead`,
  copies: "it would have to take a signal of a node's next copy while the last is still active",
  crossing: "a signal that it gives could cross one that the agent sends",
  work: "the branches overlap in too many ways",
  method: "it finds no signal to wait for, and nothing that both do alike",
};

export function explain({ rivals, limit }: Impasse, lettering: Lettering, watch: Watch): Ambiguity {
  const pairs = rivals.map(([one, other]): Paths => [pathOf(one.trail), pathOf(other.trail)]);
  const proof = proofAmong(pairs, lettering, watch);
  if (proof) {
    const cause = `two paths cannot be told apart in time${proof.stops ? ", since the first may end there" : ""}`;
    return ambiguity(proof.paths, true, cause, evidenceOf(proof.dilemma, lettering), lettering);
  }

  const partingsOf = (paths: Paths): Comparison["partings"] => new Comparison(paths, lettering).partings;
  const samples = pairs.slice(0, MOST_SAMPLES);
  const paths =
    [...samples, ...samples.map((pair) => lengthened(pair, lettering))].find((pair) =>
      partingsOf(pair).every(Boolean),
    ) ?? pairs[0]!;
  const [one, other] = partingsOf(paths);
  const evidence = [one, other].flatMap((happening, side) =>
    happening
      ? {
          span: happening.event.span,
          message: `on the ${side ? "second" : "first"} path, ${told(happening, lettering)}`,
        }
      : [],
  );

  const crosses = [one?.letter.kind, other?.letter.kind].sort().join() === "receive,send";
  const reason = LIMITS[limit ?? (crosses ? "crossing" : "method")];
  return ambiguity(paths, false, `${ANOTHER_MIGHT}: ${reason}`, evidence, lettering);
}

export function explainStart(
  { agent, set, paths: [one, other] }: BlindStart,
  lettering: Lettering,
): Ambiguity {
  const cause = `${ANOTHER_MIGHT}: it cannot tell when a timer that decides a branch was started`;
  const message = `${agent} sets '${set.name}' before the signal that shows its way; set it after that signal`;
  return ambiguity(
    [pathOf(one.trail), pathOf(other.trail)],
    false,
    cause,
    [{ span: set.span, message }],
    lettering,
  );
}

function lengthened([one, other]: Paths, lettering: Lettering): Paths {
  const longer = (path: readonly number[]): number[] => [
    ...path,
    ...lettering.sequel(path.at(-1)!).slice(0, 1),
  ];
  return [longer(one), longer(other)];
}

interface Proof {
  readonly paths: Paths;
  readonly dilemma: Dilemma;
  /** A signal might come later, but the first path need not go on. */
  readonly stops: boolean;
}

/** Lengthens the paths, shortest first, until nothing that might follow could tell them apart. */
function proofAmong(pairs: readonly Paths[], lettering: Lettering, watch: Watch): Proof | undefined {
  const pending = [...pairs];
  let [work, weaker] = [0, undefined as Proof | undefined];
  for (const paths of pending) {
    const [one, other] = paths;
    work += one.length + other.length;
    if (work > MOST_WORK + 20 * pairs[0]![0].length) break;

    enforce(watch);
    const comparison = new Comparison(paths, lettering);
    const { isTold, mayTellLater } = comparison;
    if (isTold === "yes") continue;

    const dilemma = isTold === "no" ? comparison.dilemma : undefined;
    if (dilemma && !mayTellLater) return { paths, dilemma, stops: false };
    if (dilemma && lettering.plan.scenario.nodes[one.at(-1)!]!.mayStop)
      weaker ??= { paths, dilemma, stops: true };

    const longer = (path: readonly number[]): number[][] =>
      lettering.sequel(path.at(-1)!).map((next) => [...path, next]);
    const isFirstDue =
      mayTellLater || (one.length < other.length && longer(one).length > 0) || longer(other).length === 0;
    if (isTold === "no" && isFirstDue) pending.push(...longer(one).map((path): Paths => [path, other]));
    if (
      isTold === "maybe" ||
      !isFirstDue ||
      (!dilemma && !weaker && mayTellLater && other.length <= one.length)
    )
      pending.push(...longer(other).map((path): Paths => [one, path]));
  }
  return weaker;
}

function evidenceOf({ act, instead, deed }: Dilemma, lettering: Lettering): Conflict["evidence"] {
  const line = ({ event }: Happening, message: string): Conflict["evidence"][number] => ({
    span: event.span,
    message,
  });
  const first = line(act, `on the first path, the converter has to ${duty(act, lettering)}`);
  const second = instead && line(instead, `on the second, it has to ${duty(instead, lettering)} instead`);
  if (second && instead === deed) return [first, second];

  const where = second
    ? "it cannot choose freely, since on the second"
    : "on the second it must not, since there";
  const late = deed.letter.kind === "send" ? ", too late to wait for" : ", which does not show";
  return [
    first,
    ...(second ? [second] : []),
    line(deed, `${where} ${told(deed, lettering)} of its own accord${late}`),
  ];
}

function duty(happening: Happening, lettering: Lettering): string {
  const { event } = happening;
  if (!isMessage(event)) return `report that ${told(happening, lettering)}`;

  const [source] = happening.sources;
  if (source === undefined) return `give '${event.signal}' to ${event.to}`;
  return `hand '${event.signal}' on to ${event.to}`;
}

function told({ letter, event }: Happening, { plan }: Lettering): string {
  const agent = plan.scenario.agents[letter.agent]!;
  if (isMessage(event)) return `${agent} ${event.kind}s '${event.signal}'`;
  return `${agent} ${event.kind === "do" ? "does" : "waits for"} '${event.name}'`;
}

function ambiguity(
  found: Paths,
  isProven: boolean,
  cause: string,
  evidence: Conflict["evidence"],
  lettering: Lettering,
): Ambiguity {
  const names = (path: readonly number[]): string[] =>
    withEmptyNodes(path, lettering).map((node) => lettering.plan.scenario.nodes[node]!.name);
  const paths = [names(found[0]), names(found[1])] as const;
  const parting = paths[0].findIndex((name, step) => name !== paths[1][step]);
  return {
    kind: "ambiguous",
    paths,
    isProven,
    node: paths[0].at(parting < 0 ? -1 : parting - 1)!,
    cause,
    evidence,
  };
}

function pathOf(trail: Trail): number[] {
  const path: number[] = [];
  for (let last: Trail | undefined = trail; last; last = last.before) path.push(last.node);
  return path.reverse();
}

/** Puts back those that were looked through, so that the path follows the edges. */
function withEmptyNodes(path: readonly number[], lettering: Lettering): number[] {
  return path.flatMap((node, step) => {
    if (step === 0) return node;
    const successorsOf = (last: number): readonly number[] =>
      last < 0
        ? lettering.successors(path[step - 1]!)
        : lettering.isEmpty(last)
          ? lettering.successors(last)
          : [];
    return pathTo(node, reachableNodes(-1, successorsOf)).slice(1);
  });
}
