// Which prospects the converter may give up, and whom it can usefully wait for where it may not.
import { enforce, type Watch } from "../../text/limits.js";
import { jointOutrunner } from "./joint.js";
import type { Letter, Lettering } from "./letters.js";
import { Projection } from "./projection.js";
import { fits, hearing, type Heard, type Prospect } from "./prospects.js";

/** Thrown when the work allowed is used up. */
export class Exhausted extends Error {}

/** Agents who may be on the `other` prospect, and would not learn in time that it was given up. */
export interface Hazard {
  readonly other: Prospect;
  readonly agents: readonly number[];
}

const MOST_WORK = 2_000_000;
const JOINT_WORK = 100;

/** With more signs than this at one branch, they are checked singly, and not two by two. */
const MOST_PAIRED = 24;

export class Safety {
  private readonly projections: Projection[];
  private work = 0;
  /** The agents who somewhere have a say in what they do next. */
  private deciders: readonly number[] | undefined;

  constructor(
    private readonly lettering: Lettering,
    private readonly watch: Watch,
  ) {
    this.projections = lettering.agents.map((agent) => new Projection(agent, lettering, () => this.spend(1)));
  }

  spend(work: number): void {
    if ((this.work + work) >> 12 !== this.work >> 12) enforce(this.watch);
    this.work += work;
    if (this.work > MOST_WORK) throw new Exhausted();
  }

  viable(prospects: readonly Prospect[], heard: Heard): Prospect[] {
    return prospects.filter((prospect) => fits(prospect, heard, this.lettering));
  }

  /** The chosen prospects, with the fewest others that make it safe to give up the rest. */
  closure(chosen: readonly Prospect[], all: readonly Prospect[], heard: Heard): Prospect[] {
    const kept = new Set(chosen);
    for (;;) {
      const hazard = this.hazard([...kept], all, heard);
      if (hazard === undefined) return all.filter((prospect) => kept.has(prospect));
      kept.add(hazard.other);
    }
  }

  hazard(chosen: readonly Prospect[], all: readonly Prospect[], heard: Heard): Hazard | undefined {
    const others = all.filter((prospect) => !chosen.includes(prospect));
    if (others.length === 0) return undefined;

    for (const [agent, projection] of this.projections.entries()) {
      const other = projection.outrunner(chosen, others, heard.get(agent) ?? []);
      if (other) return { other, agents: [agent] };
    }
    const hazard = this.jointHazard(chosen, others, heard);
    this.deciders ??= this.lettering.agents.filter((agent) => this.projections[agent]!.decides);
    if (hazard || this.deciders.length < 2) return hazard;

    this.spend(JOINT_WORK);
    const other = jointOutrunner(chosen, others, heard, this.lettering);
    return other && { other, agents: this.deciders };
  }

  /** What the agent may be seen to do next. */
  signs(prospects: readonly Prospect[], heard: Heard, agent: number): Letter[] {
    return this.projections[agent]!.signs(prospects, heard.get(agent) ?? []);
  }

  /** Agents of whom one is sure to give a sign if the path takes the prospect, and whose signs tell something. */
  witnesses(prospect: Prospect, all: readonly Prospect[], heard: Heard): number[] | undefined {
    const suspects = this.hazard([prospect], all, heard)?.agents ?? [];
    const telling = this.lettering.agents.filter(
      (agent) =>
        this.projections[agent]!.isTelling(all, heard.get(agent) ?? []) ||
        (suspects.length > 1 && suspects.includes(agent) && !heard.has(agent)),
    );
    return [...telling.map((agent) => [agent]), telling].find(
      (silent) => silent.length > 0 && !fits(prospect, heard, this.lettering, { silent }),
    );
  }

  /** Next signals that are each possible on the chosen prospects, but together only on another. */
  private jointHazard(
    chosen: readonly Prospect[],
    others: readonly Prospect[],
    heard: Heard,
  ): Hazard | undefined {
    const signs = this.lettering.agents
      .flatMap((agent) => this.signs(others, heard, agent))
      .filter(({ kind }) => kind === "send");
    const pairs = (signs.length > MOST_PAIRED ? [] : signs).flatMap((one) =>
      signs.flatMap((other) => (one.agent < other.agent ? [[one, other]] : [])),
    );

    for (const letters of heard.size > 0 ? [...signs.map((sign) => [sign]), ...pairs] : pairs) {
      const more = hearing(heard, letters);
      const isFit = (prospect: Prospect): boolean => fits(prospect, more, this.lettering);
      const other = chosen.some(isFit) ? undefined : others.find(isFit);
      if (other) return { other, agents: [...more.keys()] };
    }
    return undefined;
  }
}
