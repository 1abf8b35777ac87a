// Resolves the names of a chart in a model.
import type { Problem } from "../../text/diagnostics.js";
import type { Word } from "../../text/source.js";
import { didYouMean } from "../../text/suggest.js";
import { updateOf } from "../elaboration/assignments.js";
import { constantsOf } from "../elaboration/constants.js";
import { meaningOf, newLocals } from "../elaboration/context.js";
import { declare, type Owner } from "../elaboration/declarations.js";
import { instantiated } from "../elaboration/instances.js";
import { mismatch, type TemplateMeaning } from "../elaboration/meaning.js";
import type { Model } from "../elaboration/model.js";
import { counted, refuse, refuseUnsupported } from "../elaboration/problems.js";
import { predicateOf } from "../elaboration/questions.js";
import type { Scope } from "../elaboration/scope.js";
import { startContext } from "../elaboration/terms.js";
import type { Statement } from "../expression.js";
import type { Instantiation, Term } from "../language/syntax.js";
import type { Network } from "../model.js";
import { nodesIn, positionsOf } from "../nodes.js";
import type { Chart, ChartSyntax, Message, Region, RegionSyntax } from "./chart.js";

const MOST_REGIONS = 200;

export interface ReadChart {
  readonly chart: Chart;
  readonly warnings: readonly Problem[];
}

/** `name` is a chart with these arguments, or an instantiation of one. */
export function elaborateChart(
  name: Word,
  given: readonly Term[],
  { network, names, charts = new Map<string, () => ChartSyntax>() }: Model,
): ReadChart {
  const global: Owner = {
    ...startContext(names),
    slots: { variable: [...network.variables], clock: [...network.clocks], channel: [...network.channels] },
    prefix: "",
  };
  const { ledger } = global;

  let syntax: ChartSyntax | undefined;
  const find = ({ text, span }: Word, scope: Scope): TemplateMeaning => {
    syntax = charts.get(text)?.();
    if (syntax) {
      const empty = { locations: [], branchpoints: [], marks: [], initial: undefined, edges: [] };
      return { kind: "template", syntax: { ...syntax, ...empty, kind: "template" }, scope: names };
    }
    const meaning = scope.lookUp(text);
    if (meaning?.kind === "template" && meaning.syntax.kind === "instantiation") return meaning;
    return refuse(span, `the model has no chart '${text}'`, didYouMean(text, charts.keys()));
  };

  const call: Instantiation = {
    kind: "instantiation",
    name,
    parameters: [],
    template: name,
    arguments: given,
  };
  const chart = ledger.attempt(() => {
    const { owner } = instantiated(
      name.text,
      { kind: "template", syntax: call, scope: names },
      [],
      global,
      find,
    );
    return chartOf(syntax!, network, owner);
  });
  ledger.close();
  return { chart: chart!, warnings: [...ledger.warnings.values()] };
}

function chartOf(syntax: ChartSyntax, network: Network, owner: Owner): Chart {
  const { name, kind, mode } = syntax;
  const { ledger, slots } = owner;
  if (syntax.regions.length > MOST_REGIONS)
    refuse(name.span, `a chart has at most ${counted(MOST_REGIONS, "row")}`);
  if (syntax.regions.every(({ inPrechart }) => inPrechart)) refuse(name.span, "the main chart is empty");
  if (kind === "existential" && syntax.regions[0]!.inPrechart)
    refuse(syntax.regions[0]!.span, "an existential chart has no prechart");

  for (const declaration of syntax.declarations) declare(declaration, owner);
  if (slots.variable.length > network.variables.length || slots.channel.length > network.channels.length)
    refuseUnsupported(
      { what: "a chart's own variables and channels", span: name.span },
      "declare clocks and constants",
    );

  const messages: Message[] = [];
  const regions = syntax.regions.flatMap(
    (region) =>
      ledger.attempt(() => regionOf(region, messages, network, { ...owner, locals: newLocals() })) ?? [],
  );
  if (kind === "existential" || (mode === "invariant" && regions[0]?.inPrechart))
    warnOfUnsetClocks(regions, network, owner);
  return { name, kind, mode, clocks: slots.clock, messages, regions };
}

/** Where a match may start at any message, such a clock shows what some earlier match left in it. */
function warnOfUnsetClocks(regions: readonly Region[], { clocks }: Network, { ledger, slots }: Owner): void {
  const set = new Set(clocks.keys());
  for (const { condition, update } of regions) {
    for (const { left, right, span } of condition?.holds.flatMap(({ clocks }) => clocks) ?? []) {
      const unset = [left, right].flatMap(positionsOf).find((clock) => !set.has(clock));
      if (unset !== undefined)
        ledger.warn(
          span,
          `${slots.clock[unset]} is read before the chart sets it`,
          "set it at a message above",
        );
    }
    for (const node of nodesIn(update, "called"))
      if (node.kind === "reset") for (const clock of positionsOf(node.clock)) set.add(clock);
  }
}

function regionOf(syntax: RegionSyntax, messages: Message[], network: Network, owner: Owner): Region {
  const { channel, condition, inPrechart, span } = syntax;
  const processes = syntax.instances.map((term) => {
    const meaning = meaningOf(term, owner);
    return meaning.kind === "process" ? meaning.index : mismatch(term.span, meaning, "a process");
  });
  if (condition?.hot && inPrechart) refuse(condition.term.span, "a condition in a prechart must be cold");

  const update = updateOf(syntax.update, owner);
  if (changesModel(update, network)) refuse(syntax.update[0]!.span, "a chart may set only its own clocks");

  const tested = condition && {
    ...predicateOf(condition.term, owner),
    hot: condition.hot,
    span: condition.term.span,
  };
  const message = channel && messageOf(processes, channel, messages, network, owner);
  return { processes, message, condition: tested, update, inPrechart, span };
}

function changesModel(update: readonly Statement[], { clocks }: Network): boolean {
  return nodesIn(update, "called").some(
    (node) =>
      node.kind === "pay" ||
      (node.kind === "assign" && node.target.kind === "variable") ||
      (node.kind === "reset" && positionsOf(node.clock).some((clock) => clock < clocks.length)),
  );
}

/** Its position in `messages`, to which a new one is added. */
function messageOf(
  [from = 0, to = 0]: readonly number[],
  term: Term,
  messages: Message[],
  { processes, channels }: Network,
  owner: Owner,
): number {
  const { span } = term;
  const meaning = meaningOf(term, owner);
  if (meaning.kind !== "reference" || meaning.type.kind !== "channel")
    return mismatch(span, meaning, "a channel");
  if (from === to) refuse(span, "a process cannot send a message to itself");

  const { slot } = meaning;
  const channel =
    typeof slot === "number" ? slot : slot.first + constantsOf(() => [slot.offset], span, owner)[0]!;
  const known = messages.findIndex((one) => one.from === from && one.to === to && one.channel === channel);
  if (known >= 0) return known;

  const { name } = channels[channel]!;
  for (const [process, direction] of [
    [from, "send"],
    [to, "receive"],
  ] as const) {
    const { edges, name: who } = processes[process]!;
    if (
      !edges.some(({ sync }) => sync?.direction === direction && positionsOf(sync.channel).includes(channel))
    )
      owner.ledger.warn(span, `${who} has no edge that ${direction}s ${name}`, "check the arrow's ends");
  }
  const text = `${processes[from]!.name} -> ${processes[to]!.name}: ${name}`;
  return messages.push({ from, to, channel, text }) - 1;
}
