// Works out the graph of decisions: a subset construction over the prospects that the converter cannot yet rule out.
import type { Watch } from "../../text/limits.js";
import type { Decision, Deed, Rule, Sign } from "./decisions.js";
import { leastLeads, type Lead } from "./leads.js";
import { isSignal, type Letter, type Lettering } from "./letters.js";
import { Cutter, type Cut } from "./parts.js";
import {
  extended,
  hearing,
  NOTHING_HEARD,
  openingSigns,
  overtakes,
  prospectOf,
  remainder,
  rootOf,
  visitKey,
  type Heard,
  type Prospect,
} from "./prospects.js";
import { Exhausted, Safety } from "./safety.js";

interface Situation {
  readonly after: number | undefined;
  readonly prospects: readonly Prospect[];
  /** It is forgotten on entering anything: the signals are still there to be looked at. */
  readonly heard: Heard;
}

export interface Impasse {
  /** Pairs of a prospect that could not be entered, and one that stood in its way. */
  readonly rivals: readonly (readonly [Prospect, Prospect])[];
  /** What ran out, if the search did not simply find no way. */
  readonly limit: "look-ahead" | "copies" | "work" | undefined;
}

export const MOST_LOOK_AHEAD = 8;
const MOST_UNFOLDED = 64;
const DECISION_WORK = 40;

export function decisionsFor(lettering: Lettering, watch: Watch): Decision[] | Impasse {
  return new Planner(lettering, new Safety(lettering, watch)).run();
}

class Planner {
  private readonly situations: Situation[] = [];
  private readonly positions = new Map<string, number>();
  private readonly deeds: Deed[] = [];
  private readonly cutter: Cutter;

  constructor(
    private readonly lettering: Lettering,
    private readonly safety: Safety,
  ) {
    this.cutter = new Cutter(lettering);
  }

  run(): Decision[] | Impasse {
    const { start } = this.lettering.plan.scenario;
    const trail = { node: start, before: undefined };
    if (this.lettering.isEmpty(start)) this.following(start, extended([], trail, this.lettering));
    else this.following(undefined, [prospectOf([{ node: start, done: [] }], trail)]);

    for (const [position, situation] of this.situations.entries()) {
      try {
        const deed = this.deeds[position] ?? this.decide(situation);
        if ("rivals" in deed) return deed;
        this.deeds[position] = deed;
      } catch (error) {
        if (!(error instanceof Exhausted)) throw error;
        const { prospects } = this.situations.findLast(({ prospects }) => prospects.length > 1)!;
        return impasse(prospects, prospects, "work");
      }
    }
    return this.situations.map(({ after, prospects }, position) => ({
      after,
      prospects,
      ...this.deeds[position]!,
    }));
  }

  private decide(situation: Situation): Deed | Impasse {
    const { prospects, heard } = situation;
    const lively = prospects.filter((prospect) => !this.lettering.isEmpty(rootOf(prospect)));
    if (lively.length === 0) return { kind: "end" };
    if (isUnanimous(prospects)) return this.entering(situation, this.cutter.firstVisit(prospects));
    this.safety.spend(DECISION_WORK);

    // Where the path may end, nothing is owed on that prospect, so waiting for the others serves it.
    const isOpen = (prospect: Prospect): boolean =>
      openingSigns(prospect, heard, this.lettering).length === 0;
    const open = byRoot(prospects.filter(isOpen));
    const closures = new Map(
      Array.from(open, ([root, group]) => [root, this.safety.closure(group, prospects, heard)]),
    );
    const isSafe = (root: number): boolean => closures.get(root)!.length < prospects.length;
    const roots = [...open.keys()].filter((root) => isSafe(root) || !this.lettering.isEmpty(root));
    const leads = lively.flatMap((prospect): Lead | [] =>
      isOpen(prospect)
        ? []
        : { letters: openingSigns(prospect, heard, this.lettering), prospects: [prospect] },
    );
    leads.push(...this.expiries(situation));
    if (roots.length === 0 && !this.tooEarly(situation, leads))
      return this.listening(situation, leastLeads(leads));

    // Delaying a free choice past whole nodes would only multiply the prospects.
    const cut = this.cutter.commonBeginning(prospects);
    const isFree =
      roots.length > 0 &&
      roots.every((root) => closures.get(root)!.length === open.get(root)!.length && isSafe(root));
    if (cut && !(isFree && this.finishesNode(cut) !== undefined)) return this.entering(situation, cut);

    for (const prospect of roots.flatMap((root) => (isSafe(root) ? [] : open.get(root)!))) {
      const witnesses = this.safety.witnesses(prospect, prospects, heard);
      const isFar = witnesses?.some((agent) => (heard.get(agent)?.length ?? 0) >= MOST_LOOK_AHEAD);
      if (witnesses === undefined || isFar)
        return this.unfolding(situation) ?? impasse([prospect], prospects, isFar ? "look-ahead" : undefined);

      for (const letter of witnesses.flatMap((agent) => this.safety.signs([prospect], heard, agent)))
        leads.push({ letters: [letter], prospects: [prospect] });
    }

    const early = this.tooEarly(situation, leads);
    if (early) return this.unfolding(situation) ?? impasse(early.prospects, prospects, "copies");

    const own = new Map(roots.filter(isSafe).map((root) => [root, closures.get(root)!]));
    return own.size > 0 ? this.choosing(situation, own, leads) : this.listening(situation, leastLeads(leads));
  }

  /** A lead whose signal may not be taken yet, since that could make two copies of a node active. */
  private tooEarly({ prospects, heard }: Situation, leads: readonly Lead[]): Lead | undefined {
    const isEarly = (letter: Letter): boolean =>
      prospects.some((prospect) =>
        overtakes(prospect, [...(heard.get(letter.agent) ?? []), letter], this.lettering),
      );
    return leads.find(({ letters }) => letters.some(isEarly));
  }

  /** Timers whose running out would rule some prospect out. Safety counts on their being watched. */
  private expiries({ prospects, heard }: Situation): Lead[] {
    const signs = this.lettering.agents.flatMap((agent) => this.safety.signs(prospects, heard, agent));
    return signs.flatMap((letter) => {
      if (letter.kind !== "timeout") return [];
      const viable = this.safety.viable(prospects, hearing(heard, [letter]));
      return viable.length > 0 && viable.length < prospects.length
        ? { letters: [letter], prospects: viable }
        : [];
    });
  }

  private entering({ after, prospects }: Situation, cut: Cut): Deed {
    const next = this.following(this.finishesNode(cut) ?? after, this.cutter.left(prospects, cut));
    return { kind: "enter", part: cut.part, begins: cut.begins, next };
  }

  private finishesNode({ visits }: Cut): number | undefined {
    const { agents } = this.lettering;
    return visits.find(([first]) =>
      agents.every((agent) => remainder(first!, agent, this.lettering).length === 0),
    )?.[0]!.node;
  }

  /** Looks for a common beginning in later nodes, to which some agents have run ahead. */
  private unfolding(situation: Situation): Deed | undefined {
    for (let { prospects } = situation; prospects.length <= MOST_UNFOLDED;) {
      const longer = prospects.flatMap((prospect) => {
        const next = extended(prospect.visits, prospect.trail, this.lettering);
        const isNew = next.every(({ trail }) => prospect.visits.every(({ node }) => node !== trail.node));
        return next.length > 0 && isNew ? this.safety.viable(next, situation.heard) : prospect;
      });
      if (longer.every((prospect, k) => prospect === prospects[k])) break;

      prospects = longer;
      this.safety.spend(prospects.length * prospects[0]!.visits.length);
      const cut = this.cutter.commonBeginning(prospects);
      if (cut) return this.entering({ ...situation, prospects }, cut);
    }
    return undefined;
  }

  private listening(situation: Situation, leads: readonly Lead[], chosen?: number): Deed {
    const { prospects, heard } = situation;
    const agents = new Set(leads.flatMap(({ letters }) => letters.map(({ agent }) => agent)));
    const expected = [...agents]
      .flatMap((agent) => this.safety.signs(prospects, heard, agent))
      .filter(isSignal);
    const rules = leads.flatMap((lead) => this.ruleFor(situation, lead) ?? []);
    return { kind: "listen", rules, expected: expected.map((letter) => this.signOf(letter, heard)), chosen };
  }

  private choosing(
    situation: Situation,
    own: ReadonlyMap<number, readonly Prospect[]>,
    leads: readonly Lead[],
  ): Deed {
    const { after, prospects, heard } = situation;
    const options = new Map(
      Array.from(own, ([root, kept]) => [root, this.place({ after, prospects: kept, heard })]),
    );
    const rules: Rule[] = [];
    for (const root of new Set(leads.map((lead) => rootOf(lead.prospects[0]!)))) {
      const isFor = (lead: Lead): boolean => rootOf(lead.prospects[0]!) === root;
      const rulesOut = ({ letters }: Lead): boolean =>
        letters.some(({ kind }) => kind === "timeout") ||
        !this.safety.viable(prospects, hearing(heard, letters)).some((prospect) => rootOf(prospect) === root);
      const awaited = leastLeads(leads.filter(isFor));
      rules.push(...awaited.flatMap((lead) => this.ruleFor(situation, lead) ?? []));
      if (options.has(root)) continue;

      const escapes = leastLeads(leads.filter((lead) => !isFor(lead) && rulesOut(lead)));
      const position = this.situations.push(situation) - 1;
      this.deeds[position] = this.listening(situation, [...awaited, ...escapes], root);
      options.set(root, position);
    }

    const usual = own.size === 1 ? [...own.keys()][0] : undefined;
    return { kind: "choose", awaited: this.concerned(after, [...own.keys()]), options, usual, rules };
  }

  /** A choice answers those who have sent in the node before it, and need not be made before it can be told. */
  private concerned(after: number | undefined, nodes: readonly number[]): string[] {
    return this.lettering.plan.scenario.agents.filter(
      (_, agent) =>
        nodes.every((node) => this.lettering.events(node, agent).length > 0) ||
        (after !== undefined && this.lettering.events(after, agent).some(({ kind }) => kind === "send")),
    );
  }

  private ruleFor({ after, prospects, heard }: Situation, lead: Lead): Rule | undefined {
    // A state can wait for one timer, so a second is left to the next.
    const timeout = lead.letters.find(({ kind }) => kind === "timeout");
    const letters = lead.letters.filter((letter) => isSignal(letter) || letter === timeout);
    const more = hearing(heard, letters);
    const viable = this.safety.viable(prospects, more);
    const served = viable.filter((prospect) => lead.prospects.includes(prospect));
    if (served.length === 0) return undefined;

    const instead = timeout ? this.safety.signs(prospects, heard, timeout.agent).filter(isSignal) : [];
    const unless = instead.filter(
      (letter) => this.safety.viable(viable, hearing(more, [letter])).length === 0,
    );
    return {
      signs: letters.map((letter) => this.signOf(letter, heard)),
      unless: unless.map((letter) => this.signOf(letter, heard)),
      node: rootOf(served[0]!),
      next: this.place({ after, prospects: this.safety.closure(served, viable, more), heard: more }),
    };
  }

  private signOf({ agent, event }: Letter, heard: Heard): Sign {
    const behind = heard.get(agent)?.filter(isSignal).length ?? 0;
    return { agent: this.lettering.plan.scenario.agents[agent]!, event, behind };
  }

  /** A choice that an empty node leads to is known by that node's name, whatever came before. */
  private following(node: number | undefined, prospects: readonly Prospect[]): number {
    const passed = new Set(node === undefined ? [] : [node]);
    for (const last of passed) {
      const [next, other] = this.lettering.successors(last);
      if (next !== undefined && other === undefined && this.lettering.isEmpty(next)) passed.add(next);
    }
    return this.place({ after: [...passed].at(-1), prospects, heard: NOTHING_HEARD });
  }

  private place(situation: Situation): number {
    const { after, prospects, heard } = situation;
    const known = Array.from(heard.values(), (word) => word.map(({ number }) => number).join()).sort();
    const circumstances = isUnanimous(prospects) ? "" : `${after} ${known.join(" ")}`;
    const key = `${prospects
      .map(({ key }) => key)
      .sort()
      .join("|")}/${circumstances}`;
    if (!this.positions.has(key)) this.positions.set(key, this.situations.push(situation) - 1);
    return this.positions.get(key)!;
  }
}

function isUnanimous(prospects: readonly Prospect[]): boolean {
  return new Set(prospects.map(({ visits }) => visitKey(visits[0]!))).size === 1;
}

function byRoot(prospects: readonly Prospect[]): Map<number, Prospect[]> {
  const groups = new Map<number, Prospect[]>();
  for (const prospect of prospects)
    groups.set(rootOf(prospect), [...(groups.get(rootOf(prospect)) ?? []), prospect]);
  return groups;
}

function impasse(stuck: readonly Prospect[], all: readonly Prospect[], limit: Impasse["limit"]): Impasse {
  const rivals = stuck
    .slice(0, 1)
    .flatMap((one) => all.flatMap((other) => (other === one ? [] : [[one, other] as const])));
  return { rivals: [...rivals, ...rivals.map(([one, other]) => [other, one] as const)], limit };
}
