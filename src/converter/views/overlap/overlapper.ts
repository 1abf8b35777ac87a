// An agent in a test bench that keeps several transactions open, and finishes them in any order.
import type { Port } from "../../../machine/machine.js";
import { randomValue, type Random } from "../../../machine/random.js";
import type { Value } from "../../../machine/types.js";
import { Follower, type Act, type Actor } from "../actor.js";
import type { Role } from "./roles.js";
import { typeOfKey } from "./slots.js";

export class Overlapper implements Actor {
  readonly agent: string;
  private readonly main: Follower;
  private readonly open = new Map<Value | undefined, Follower>();
  private lastEnded: Value | undefined;

  constructor(
    private readonly role: Role,
    private readonly random: Random,
  ) {
    this.agent = role.agent;
    this.main = new Follower(role.main);
  }

  sends(isEnding: boolean): Act[] {
    const { openers, most, key } = this.role;
    const sequels = [...this.open].flatMap(([own, follower]) =>
      follower.sends().map((act) => this.within(own, follower, act)),
    );
    if (key === undefined && this.open.size > 0) return sequels;

    const room = isEnding && this.main.place.stop !== "no" ? 0 : most - this.open.size;
    const onward = this.main.sends().flatMap((act) => {
      if (!openers.has(act.event.port)) return act.isFinal && this.open.size > 0 ? [] : act;
      return room > 0 ? new Array<Act>(isEnding ? 1 : 2 * room).fill(this.opening(act, this.freshKey())) : [];
    });
    return [...onward, ...sequels];
  }

  receipt(port: Port, key: Value | undefined): Act | undefined {
    const { ports, openers, most } = this.role;
    if (!ports.has(port)) return this.main.receipt(port);

    const follower = this.open.get(key);
    const act = (follower ?? this.main).receipt(port);
    if (follower) return act && this.within(key, follower, act);
    return act && openers.has(port) && this.open.size < most ? this.opening(act, key) : undefined;
  }

  private opening(onMainPath: Act, key: Value | undefined): Act {
    const follower = new Follower(this.role.transaction);
    const act = this.within(key, follower, follower.receipt(onMainPath.event.port)!);
    const perform = (): void => {
      onMainPath.perform();
      this.open.set(key, follower);
      act.perform();
    };
    return { ...act, isFinal: onMainPath.isFinal, perform };
  }

  private within(key: Value | undefined, follower: Follower, act: Act): Act {
    const perform = (): void => {
      act.perform();
      if (!act.isFinal) return;
      this.open.delete(key);
      this.lastEnded = key;
    };
    return { ...act, key, isFinal: false, perform };
  }

  /** Often the one that has just become free. */
  private freshKey(): Value {
    const draw = (): Value => randomValue(typeOfKey(this.role)!, this.random);
    let key = this.lastEnded !== undefined && this.random(2) === 0 ? this.lastEnded : draw();
    while (this.open.has(key)) key = draw();
    return key;
  }
}
