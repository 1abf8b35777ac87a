// Whether a recorded run is one that the diagram allows, and where it first departs.
import type { Watch } from "../../text/limits.js";
import { describeLine, lineOf, type Source } from "../../text/source.js";
import { didYouMean } from "../../text/suggest.js";
import { readLog } from "../formats/log.js";
import type { Hmsc } from "../hmsc.js";
import { describeEvent, type Passing } from "../msc.js";
import type { Finding, Verdict } from "./finding.js";
import { Alphabet, UNKNOWN, type Entry, type Letter } from "./log/alphabet.js";
import { Follower } from "./log/follower.js";

export interface LogVerdict extends Verdict {
  /** "incomplete" is allowed so far, but not at an end of the diagram. */
  readonly status: "complete" | "incomplete" | "departs";
  /** All that the log holds. */
  readonly events: number;
}

/** A log's longest beginning that is allowed has from `least` to `most` events. */
interface Extent {
  readonly least: number;
  readonly most: number;
}

const MOST_NAMED = 4;
const MOST_SHOWN = 20;
const TOO_MANY = "the log can be read in too many ways";

export function checkLog(hmsc: Hmsc, log: Source, watch: Watch): LogVerdict {
  const logged = readLog(log);
  const events = logged.length;
  const alphabet = new Alphabet(hmsc);
  const entries = alphabet.entriesOf(logged);
  const follower = new Follower(hmsc, alphabet, watch);

  const { plausible, isBalanced } = tally(entries, alphabet);
  const ending = isBalanced ? follower.explain(entries, "end").kind : "none";
  if (ending === "found") return { findings: [], status: "complete", events };

  let { least, most } = extentOf(follower, entries, { least: 0, most: plausible });
  if (least < most) {
    most = boundByAgent(hmsc, alphabet, entries.slice(0, most), watch);
    ({ least, most } = extentOf(follower, entries, { least, most }));
  }

  const doubt = least < most ? `${TOO_MANY} to tell how much of it is allowed` : undefined;
  const entry = entries[most];
  if (entry === undefined) {
    const undecided =
      doubt ?? (ending === "unknown" ? `${TOO_MANY} to tell whether it is complete` : undefined);
    return { findings: [], undecided, status: "incomplete", events };
  }

  const expected = entry.agent === UNKNOWN ? [] : follower.expectedOf(entry.agent, entries.slice(0, most));
  return {
    findings: [departureAt(entry, expected, hmsc, alphabet)],
    undecided: doubt,
    status: "departs",
    events,
  };
}

/** Counts the entries before the first that the diagram lacks, or that receives what has not been sent. */
function tally(entries: readonly Letter[], alphabet: Alphabet): { plausible: number; isBalanced: boolean } {
  const sends = alphabet.samples.map((_, symbol) => alphabet.sendFor(symbol));
  const unreceived = sends.map(() => 0);
  for (const [at, { symbol }] of entries.entries()) {
    const send = sends[symbol];
    if (symbol === UNKNOWN || (send !== undefined && unreceived[send]!-- === 0))
      return { plausible: at, isBalanced: false };
    unreceived[symbol]!++;
  }
  return {
    plausible: entries.length,
    isBalanced: sends.every((send) => send === undefined || !unreceived[send]),
  };
}

/** Bisects, but first tries the letter that a failed search blames, which is nearly always the one. */
function extentOf(follower: Follower, letters: readonly Letter[], { least, most }: Extent): Extent {
  const guesses = [most];
  for (let round = 0; least < most; round++) {
    const length = guesses.find((guess) => least < guess && guess <= most) ?? Math.ceil((least + most) / 2);
    const outcome = follower.explain(letters.slice(0, length), "prefix");
    if (outcome.kind === "unknown") break;

    if (outcome.kind === "found") least = length;
    else most = length - 1;
    if (outcome.kind === "none" && round < 2) guesses.push(outcome.furthest, outcome.furthest + 1);
  }
  return { least, most };
}

/** Where independent branches make the joint search too large, each agent alone can still be followed. */
function boundByAgent(hmsc: Hmsc, alphabet: Alphabet, letters: readonly Letter[], watch: Watch): number {
  let bound = letters.length;
  for (const agent of new Set(letters.map(({ agent }) => agent))) {
    const own = letters.filter((letter) => letter.agent === agent);
    const { most } = extentOf(new Follower(hmsc, alphabet, watch, agent), own, {
      least: 0,
      most: own.length,
    });
    if (most < own.length) bound = Math.min(bound, letters.indexOf(own[most]!));
  }
  return bound;
}

function departureAt(entry: Entry, expected: readonly Passing[], hmsc: Hmsc, alphabet: Alphabet): Finding {
  const { agent, action, peer, signal, span } = entry.logged;
  const deed = describeEvent({ kind: action, agent, peer, name: signal, span });
  const repair = "correct the program that made the log, or add this behaviour to the diagram";
  if (entry.agent === UNKNOWN) {
    const hint = didYouMean(agent, hmsc.participants);
    return {
      span,
      message: `${deed}, but the diagram has no participant '${agent}'`,
      steps: [],
      repair: hint ?? repair,
    };
  }

  const sorted = expected.toSorted((a, b) => a.span.start - b.span.start);
  const steps = sorted
    .slice(0, MOST_SHOWN)
    .map((event) => ({ span: event.span, message: `expected: ${describeEvent(event)}` }));
  const early = sorted.find((event) => alphabet.symbolOf(event) === entry.symbol);
  if (early !== undefined) {
    const reason = action === "receive" ? `${peer} has sent it` : "what the diagram puts before it";
    const message = `${deed} (line ${lineOf(early.span)} of the diagram) before ${reason}`;
    return {
      span,
      message,
      steps,
      repair: `if the log was merged from several, check its order; or else ${repair}`,
    };
  }

  const instead = sorted.length > 0 ? `expects it to ${choicesOf(sorted)}` : "expects nothing more of it";
  const labels = sorted.map(({ name }) => name);
  const hint = entry.symbol === UNKNOWN ? didYouMean(signal, labels) : undefined;
  return { span, message: `${deed}, but the diagram ${instead}`, steps, repair: hint ?? repair };
}

function choicesOf(events: readonly Passing[]): string {
  const named = events.slice(0, MOST_NAMED).map(({ kind, name, peer, span }) => {
    return `${kind} '${name}' ${kind === "send" ? "to" : "from"} ${peer} (${describeLine(span)})`;
  });
  return [
    ...named,
    ...(events.length > MOST_NAMED ? [`do one of ${events.length - MOST_NAMED} other things`] : []),
  ].join(" or ");
}
