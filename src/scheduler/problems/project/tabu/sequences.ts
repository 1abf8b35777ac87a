// The mode of each activity, and the order in which each machine takes its activities.
import { NO_MACHINE, type Layout } from "./layout.js";

export class Sequences {
  readonly none: number;
  readonly options: Int32Array;
  readonly machines: Int32Array;
  readonly durations: Int32Array;
  /** The neighbours on the machine, and the changeover from the previous one. */
  readonly previous: Int32Array;
  readonly next: Int32Array;
  readonly gaps: Int32Array;

  /** The activity in each slot: all sequences, each with "none" on either side. */
  readonly occupants: Int32Array;
  readonly slots: Int32Array;
  /** A machine's sequence is from its first slot up to, and without, its end slot. */
  readonly firstSlots: Int32Array;
  readonly endSlots: Int32Array;

  constructor(readonly layout: Layout) {
    const { size, machineCount, optionMachines } = layout;
    this.none = size;
    this.options = this.column();
    this.machines = this.column();
    this.durations = this.column();
    this.previous = this.column();
    this.next = this.column();
    this.gaps = this.column();
    this.slots = this.column();

    const firstSlots = new Int32Array(machineCount + 1).fill(1);
    for (let option = 0; option < optionMachines.length; option++)
      if (optionMachines[option] !== NO_MACHINE) firstSlots[optionMachines[option]! + 1]!++;
    for (let machine = 0; machine < machineCount; machine++) firstSlots[machine + 1]! += firstSlots[machine]!;
    this.occupants = new Int32Array(firstSlots[machineCount]!);
    this.firstSlots = firstSlots;
    this.endSlots = firstSlots.slice();
  }

  /** The slot right behind an activity on a machine, or the first for "none". */
  slotBehind(machine: number, activity: number): number {
    return activity === this.none ? this.firstSlots[machine]! : this.slots[activity]! + 1;
  }

  protected column(): Int32Array {
    return new Int32Array(this.none + 1);
  }

  /** Each machine takes its activities in the given order. */
  protected fill(order: Int32Array, modes: Int32Array): void {
    const { firstOptions, optionMachines } = this.layout;
    this.occupants.fill(this.none);
    this.endSlots.set(this.firstSlots);

    for (let rank = 0; rank < this.none; rank++) {
      const activity = order[rank]!;
      const option = firstOptions[activity]! + modes[activity]!;
      const machine = optionMachines[option]!;
      const last = machine === NO_MACHINE ? this.none : this.occupants[this.endSlots[machine]! - 1]!;
      this.insert(activity, option, last);
    }
  }

  protected remove(activity: number): void {
    const { occupants, slots } = this;
    const machine = this.machines[activity]!;
    if (machine === NO_MACHINE) return;

    const end = --this.endSlots[machine]!;
    for (let slot = slots[activity]!; slot < end; slot++)
      slots[(occupants[slot] = occupants[slot + 1]!)] = slot;
    occupants[end] = this.none;
    this.link(machine, this.previous[activity]!, this.next[activity]!);
  }

  protected insert(activity: number, option: number, behind: number): void {
    const { occupants, slots } = this;
    const machine = this.layout.optionMachines[option]!;
    this.options[activity] = option;
    this.machines[activity] = machine;
    this.durations[activity] = this.layout.optionDurations[option]!;

    let ahead = this.none;
    if (machine !== NO_MACHINE) {
      const place = this.slotBehind(machine, behind);
      ahead = occupants[place]!;
      for (let slot = this.endSlots[machine]!++; slot > place; slot--)
        slots[(occupants[slot] = occupants[slot - 1]!)] = slot;
      occupants[place] = activity;
      slots[activity] = place;
    }
    this.link(machine, behind, activity);
    this.link(machine, activity, ahead);
  }

  private link(machine: number, earlier: number, later: number): void {
    this.next[earlier] = later;
    this.previous[later] = earlier;
    this.gaps[later] = this.layout.changeover(machine, earlier, later);
  }
}
