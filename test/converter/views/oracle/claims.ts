// What the tool says of a pair, and where the brute force disagrees with it.
import { anyConversion } from "../../../../src/jobs/convert.js";
import { startJob } from "../../../../src/jobs/job.js";
import { wins } from "./brute-force.js";
import { AGENTS, filesOf } from "./pairs.js";

const TREATMENTS = ["paired", "merged", "ahead"];

/** The narrowings of docs/view-methods.md, the best first. */
const STANDARDS = [
  { servesEach: true, isHonest: true },
  { servesEach: true, isHonest: false },
  { servesEach: false, isHonest: true },
  { servesEach: false, isHonest: false },
];

/** The job's result. With a converter, also its `machine`, and the `depths` and `treatments` that are reported. */
export async function claimsOf(pair, { channels }) {
  const { views, glue } = filesOf(pair);
  const options = { glue };
  const { result, design } = await anyConversion(startJob(views, options), options);
  if (!design) return result;

  const [depths, treatments] = [new Map(), new Map()];
  for (const channel of channels) {
    const { name, source, target, isData } = channel;
    const isOwn = ({ from }) => from === AGENTS[channel.from];
    const row = result.signals.find(
      (one) => isOwn(one) && one.role === "shared" && [source.signal, target.signal].includes(one.name),
    );
    if (isData)
      depths.set(channel, result.buffers.find((one) => isOwn(one) && one.signal === name)?.depth ?? 0);
    else if (row) treatments.set(channel, row.speculative ? "ahead" : row.merged ? "merged" : "paired");
  }
  return { ...result, machine: design().machine, depths, treatments };
}

/** Every way to treat the control signals, of which some may be `settled`. */
export function treatmentsOf({ channels }, settled = new Map()) {
  let mixtures = [new Map()];
  for (const channel of channels.filter(({ isData }) => !isData)) {
    const open = TREATMENTS.filter((treatment) => treatment !== "ahead" || !channel.isNeverAhead);
    const choices = settled.has(channel) ? [settled.get(channel)] : open;
    mixtures = mixtures.flatMap((mixture) => choices.map((choice) => new Map(mixture).set(channel, choice)));
  }
  return mixtures;
}

/** Room for that many messages in each channel. More room only adds moves, so these stand for all lesser depths. */
export function roomFor({ channels }, messages) {
  return new Map(channels.map((channel) => [channel, messages * leastDepth(channel)]));
}

function leastDepth({ filling, emptying }) {
  return Math.max(filling, emptying);
}

/** The first claim that a search with room for so many messages refutes, or undefined. */
export function disagreement(meaning, claims, messages) {
  const ample = roomFor(meaning, messages);
  const canWin = (standard, depths, settled) =>
    treatmentsOf(meaning, settled).some((treatments) => wins(meaning, { ...standard, depths, treatments }));
  if (!claims.machine) return canWin(STANDARDS.at(-1), ample) ? "there is a converter" : undefined;

  // The tool does not report how many control signals it counts.
  const reported = new Map(ample);
  for (const [channel, depth] of claims.depths) reported.set(channel, Math.max(depth, leastDepth(channel)));
  const standard = STANDARDS.find((one) => canWin(one, reported, claims.treatments));
  if (!standard) return "no converter has the reported buffers and treatments";

  const better = STANDARDS.slice(0, STANDARDS.indexOf(standard)).find((one) => canWin(one, ample));
  if (better) return `there is a converter with ${JSON.stringify(better)}`;

  for (const [channel, treatment] of claims.treatments) {
    for (const stricter of TREATMENTS.slice(0, TREATMENTS.indexOf(treatment))) {
      if (canWin(standard, ample, new Map(claims.treatments).set(channel, stricter)))
        return `'${channel.name}' could be ${stricter}, and is ${treatment}`;
    }
  }
  for (const [channel, depth] of claims.depths) {
    if (
      depth > leastDepth(channel) &&
      canWin(standard, new Map(reported).set(channel, depth - 1), claims.treatments)
    )
      return `the buffer of '${channel.name}' could be shorter than ${depth}`;
  }
  return undefined;
}
