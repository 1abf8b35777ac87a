// The time intervals of a chart as constraints between moments.
import type { Interval, Moment } from "../../diagram.js";
import { labelled, type Chart, type Subject } from "./chart.js";
import type { Range, Side, Timing } from "./statements.js";

export function resolveTimings(chart: Chart): void {
  for (const { subject, timing } of chart.timed) {
    const { span, ranges, isDirected } = timing;
    // A measurement gives a time a name, and demands nothing.
    if (ranges.length === 0) continue;

    const intervals = ranges.map(intervalOf);
    const unknown = ranges
      .flatMap(({ low, high }) => [low, high])
      .find(({ text }) => text !== "" && Number.isNaN(numberOf(text)));
    const ends = endsOf(chart, subject, timing);
    if (unknown)
      chart.warn(unknown.span, `'${unknown.text}' is no number, so this time constraint is passed over`);
    else if (intervals.some(({ low, high }) => low === Infinity || high === -Infinity))
      chart.warn(
        span,
        "no time lies in an interval that begins at 'inf', so this time constraint is passed over",
      );
    else if (ends) chart.constraints.push({ span, from: ends[0], to: ends[1], intervals });
    if (ends && isDirected)
      chart.warn(span, "'origin' is passed over, so time is counted from whichever end comes first");
  }
}

/** `NaN` if it is none. */
export function numberOf(text: string): number {
  const numeral = text.replace(/^- /, "-");
  if (/^-?inf$/i.test(numeral)) return numeral.startsWith("-") ? -Infinity : Infinity;
  return /^-?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i.test(numeral) ? Number(numeral) : NaN;
}

function intervalOf(range: Range): Interval {
  const low = range.low.text === "" ? 0 : numberOf(range.low.text);
  const high = range.high.text === "" ? Infinity : numberOf(range.high.text);
  return {
    low,
    high,
    isLowOpen: (range.isLowOpen && range.low.text !== "") || low === -Infinity,
    isHighOpen: range.isHighOpen || high === Infinity,
  };
}

function endsOf(
  chart: Chart,
  subject: Subject,
  { span, side, target, ranges }: Timing,
): [Moment, Moment] | undefined {
  const passOver = (reason: string): undefined => void chart.warn(span, `${reason}, so it is passed over`);
  const isWhole = "region" in subject && side === undefined;
  if (ranges.some(({ isAbsolute }) => isAbsolute)) {
    if (target || isWhole) return passOver("this absolute time belongs to two moments and not to one");
    return [{ kind: "origin" }, momentOf(subject, side!)];
  }
  if (target === undefined) {
    if (isWhole) return [momentOf(subject, "top"), momentOf(subject, "bottom")];
    return passOver("this time constraint names no second event");
  }

  if (!chart.labels.has(target.label.text))
    return passOver(`this time constraint names '${target.label.text}', which is no label in this chart`);
  const other = labelled(chart, chart.labels, target.label);
  if (other === undefined) return undefined;
  if (isWhole)
    return passOver("this time constraint does not say whether it begins at the 'top' or the 'bottom'");
  if ("region" in other && target.side === undefined)
    chart.warn(
      target.label.span,
      `neither 'top' nor 'bottom' is said of '${target.label.text}', so its ${side ?? "top"} is taken`,
    );
  return [momentOf(subject, side!), momentOf(other, target.side ?? side ?? "top")];
}

function momentOf(subject: Subject, side: Side): Moment {
  return "event" in subject
    ? { kind: "event", event: subject.event }
    : { kind: side, region: subject.region };
}
