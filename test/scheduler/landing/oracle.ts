// Small random landing problems, and their optima by a search over whole times that shares nothing with ours.
import { quicklySeeded } from "../../../src/machine/random.js";

/** A plane's numbers as in the file: appearance, earliest, target, latest, two costs, and the separations. */
export type Row = readonly number[];

export interface Instance {
  readonly rows: readonly Row[];
  readonly runways: number;
}

export function textOf(rows: readonly Row[]): string {
  return `${rows.length} 0\n${rows.map((row) => row.join(" ")).join("\n")}`;
}

export function costOf([, , target, , early, late]: Row, time: number): number {
  return time < target! ? early! * (target! - time) : late! * (time - target!);
}

/** Separations may be zero or one-sided and break the triangle inequality. Costs may be zero, and windows tight. */
export function randomInstance(seed: number, planes: number): Instance {
  const random = quicklySeeded(seed);
  const runways = [1, 1, 1, 2, 2, 3][random(6)]!;
  const count = planes + 1 - runways;
  const [kindCount, longest, shortest] = [1 + random(random(2) ? 3 : count), 2 + random(6), random(2)];
  const gaps = Array.from({ length: kindCount ** 2 }, () => shortest + random(longest));
  const kinds = Array.from({ length: count }, () => random(kindCount));
  const [span, slack, dearest] = [
    1 + random(Math.ceil((count * longest) / runways / 2)),
    1 + random(16),
    2 + random(8),
  ];

  const rows = kinds.map((kind) => {
    const earliest = random(span);
    const target = earliest + random(5);
    const times = [0, earliest, target, target + random(slack) + 2 * random(2)];
    return [
      ...times,
      random(dearest),
      random(dearest),
      ...kinds.map((other) => gaps[kind * kindCount + other]!),
    ];
  });
  return { rows, runways };
}

/** Infinite if there is no schedule. At each moment either time passes or a plane lands. */
export function optimumOf({ rows, runways }: Instance): number {
  const known = new Map<string, number>();

  // `waits` says for each runway how long each plane must still keep off it.
  const cheapest = (
    flying: readonly number[],
    now: number,
    waits: readonly (readonly number[])[],
  ): number => {
    if (flying.length === 0) return 0;
    if (flying.some((plane) => rows[plane]![3]! < now)) return Infinity;
    const key = `${flying.join()} ${now} ${waits
      .map((own) => flying.map((plane) => own[plane]).join(""))
      .sort()
      .join()}`;
    if (known.has(key)) return known.get(key)!;

    let least = cheapest(
      flying,
      now + 1,
      waits.map((own) => own.map((wait) => Math.max(0, wait - 1))),
    );
    for (const plane of flying) {
      const row = rows[plane]!;
      for (const [runway, own] of waits.entries()) {
        if (now < row[1]! || own[plane]! > 0 || costOf(row, now) >= least) continue;
        const after = waits.with(
          runway,
          own.map((wait, other) => Math.max(wait, row[6 + other]!)),
        );
        least = Math.min(
          least,
          costOf(row, now) +
            cheapest(
              flying.filter((other) => other !== plane),
              now,
              after,
            ),
        );
      }
    }
    known.set(key, least);
    return least;
  };
  return cheapest(
    [...rows.keys()],
    0,
    Array.from({ length: runways }, () => rows.map(() => 0)),
  );
}
