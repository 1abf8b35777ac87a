// The crane as three asynchronous tasks. Each runs one motor, and knows nothing of the others.
import { Crane, type CraneEvent } from "./generated/ts/crane.js";

// So that the sample needs no package for the types of Node.
declare const process: { argv: string[]; exitCode?: number };
declare const console: Record<"log" | "error", (line: string) => void>;
declare function setTimeout(callback: () => void, milliseconds: number): void;

const [rounds = "3", mode] = process.argv.slice(2);
const crane = new Crane({
  onViolation: ({ event, explanation }) => console.error(`${event}: ${explanation}`),
});

async function ask(event: CraneEvent): Promise<void> {
  if (mode === "unsupervised") crane.observe(event);
  else await crane.wait(event);
}

const aWhile = (): Promise<void> => new Promise((resolve) => setTimeout(resolve, 1));

async function drive(name: string, motor: 1 | 2 | 3): Promise<void> {
  for (let round = 0; round < Number(rounds); round++) {
    crane.observe(`start${motor}`);
    await ask(`on${motor}`);
    console.log(`${name} runs`);
    await aWhile();
    crane.observe(`stop${motor}`);

    // Another motor may start as soon as `off` is granted, so this one stands still first.
    console.log(`${name} stands`);
    await ask(`off${motor}`);
    await aWhile();
  }
}

await Promise.all([drive("hook", 1), drive("wheels", 2), drive("turret", 3)]);
process.exitCode = crane.violations === 0 ? 0 : 1;
