// Finds the ports that the names in a `map` stand for.
import type { Mapping, Part } from "../../scenario/glue.js";
import { CONVERTER } from "../../scenario/scenario.js";
import type { Problem } from "../../text/diagnostics.js";
import type { Span } from "../../text/source.js";
import { didYouMean } from "../../text/suggest.js";
import type { Endpoint } from "./channels.js";
import { agentOf, isRecord, leavesOf, wholeOf, type Portion } from "./parts.js";

/** One output that a map applies to, and for each of the map's sources the inputs that it stands for there. */
export interface Join {
  readonly target: Portion;
  readonly choices: readonly (readonly Portion[])[];
}

export class Directory {
  private readonly named = { send: new Map<string, Endpoint[]>(), receive: new Map<string, Endpoint[]>() };
  private readonly inputs = new Map<string, Endpoint>();

  constructor(endpoints: readonly Endpoint[]) {
    for (const endpoint of endpoints) {
      const { kind, port, partner } = endpoint;
      if (!this.named[kind].has(port.signal)) this.named[kind].set(port.signal, []);
      this.named[kind].get(port.signal)!.push(endpoint);
      if (kind === "send") this.inputs.set(`${port.from} ${partner} ${port.signal}`, endpoint);
    }
  }

  /** The input of the same name, which the output's partner sends to the output's agent. */
  namesake({ port, partner }: Endpoint): Endpoint | undefined {
    return this.inputs.get(`${partner} ${port.to} ${port.signal}`);
  }

  /** A map applies between every two agents that have its signals. */
  joinsOf(map: Mapping, problems: Problem[]): Join[] {
    const portionsOf = (kind: Endpoint["kind"], part: Part): Portion[] => {
      const found = this.find(kind, part);
      if (Array.isArray(found)) return found;
      problems.push(found);
      return [];
    };
    const targets = portionsOf("receive", map.target);
    const sources = sourcePartsOf(map).map((part) => portionsOf("send", part));
    if ([targets, ...sources].some((found) => found.length === 0)) return [];

    const joins = targets
      .map((target) => ({ target, choices: sources.map((found) => sourcesFor(target.endpoint, found)) }))
      .filter(({ choices }) => choices.every((choice) => choice.length > 0));
    if (joins.length === 0) problems.push(strangers(map.span, targets[0]!, sources));
    return joins;
  }

  /** At least one portion, or what is wrong with the name. */
  private find(kind: Endpoint["kind"], { signal, field }: Part): Portion[] | Problem {
    const endpoints = this.named[kind].get(signal.text);
    if (endpoints === undefined) {
      const isReversed = this.named[kind === "send" ? "receive" : "send"].has(signal.text);
      const hint = isReversed
        ? "a map leads from what is sent to what is received"
        : didYouMean(signal.text, this.named[kind].keys());
      return { span: signal.span, message: `no agent ${kind}s '${signal.text}' in its own view`, hint };
    }
    if (field === undefined) return endpoints.map(wholeOf);

    const fields = endpoints.filter(({ declared }) => isRecord(declared)).flatMap(leavesOf);
    const found = fields.filter(({ name }) => name === field.text);
    if (found.length > 0) return found;

    const names = [...new Set(fields.map(({ name }) => name))];
    const hint =
      names.length > 0
        ? (didYouMean(field.text, names) ?? `it has ${names.join(", ")}`)
        : `'data ${signal.text}: { ${field.text}: u32 }' declares a record`;
    const message = `'${signal.text}', as it is ${kind === "send" ? "sent" : "received"}, has no field '${field.text}'`;
    return { span: field.span, message, hint };
  }
}

/**
 * The sources that a `map` joins to an output: those exchanged with its partner. Failing any, one end is exchanged with
 * the converter itself, and only as a last resort does an agent get back what it has sent.
 */
function sourcesFor(output: Endpoint, sources: readonly Portion[]): Portion[] {
  const receiver = agentOf(output);
  const tests = [
    (input: Endpoint) => input.partner === receiver && output.partner === agentOf(input),
    (input: Endpoint) => [input.partner, output.partner].includes(CONVERTER) && agentOf(input) !== receiver,
    (input: Endpoint) => input.partner === CONVERTER && output.partner === CONVERTER,
  ];
  const tiers = tests.map((test) => sources.filter(({ endpoint }) => test(endpoint)));
  return tiers.find((tier) => tier.length > 0) ?? [];
}

function sourcePartsOf(map: Mapping): readonly Part[] {
  if (map.kind === "constant") return map.upon ? [{ signal: map.upon, field: undefined }] : [];
  return map.kind === "copy" ? [map.source] : map.sources;
}

function strangers(span: Span, { endpoint: output }: Portion, sources: readonly Portion[][]): Problem {
  const { endpoint: input } = sources.find((found) => sourcesFor(output, found).length === 0)![0]!;
  return {
    span,
    message:
      `${agentOf(input)} sends '${input.port.signal}' to ${input.partner}, ` +
      `but ${agentOf(output)} expects '${output.port.signal}' from ${output.partner}`,
    hint: "a map joins signals between the same two agents, unless one is exchanged with 'converter'",
  };
}
