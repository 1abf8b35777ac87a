// Aircraft landing for a MIP solver, in CPLEX LP text, and seeded problems of the published kind.

/**
 * The formulation of Beasley, Krishnamoorthy, Sharaiha and Abramson, "Scheduling Aircraft Landings: The Static Case",
 * 2000. Pairs whose windows settle their order (W and V) get no order variable, and each big M is as small as the
 * windows allow. Runways are alike, so the k-th plane takes one of the first k.
 */
export function landingMip(text, runways) {
  const planes = planesOf(text);
  const model = timingModel(planes);
  if (runways > 1) assignRunways(model, planes.length, runways);

  for (let i = 0; i < planes.length; i++) {
    for (let j = i + 1; j < planes.length; j++) separate(model, planes, i, j, runways);
  }
  return textOf(model);
}

/** The cheapest timing on one runway, if the planes land in order of target time. */
export function targetOrderLp(text) {
  const planes = planesOf(text);
  const model = timingModel(planes);
  const order = [...planes.keys()].sort((i, j) => planes[i].target - planes[j].target);
  for (const [place, i] of order.entries()) {
    for (const j of order.slice(place + 1)) {
      const gap = planes[i].separations[j];
      if (planes[i].latest + gap > planes[j].earliest) model.rows.push(`x${j} - x${i} >= ${gap}`);
    }
  }
  return textOf(model);
}

// In seconds, after a heavy, a medium, a small and a light plane.
const SEPARATIONS = [
  [90, 113, 135, 135],
  [68, 68, 90, 113],
  [68, 68, 68, 90],
  [68, 68, 68, 68],
];

/** Four kinds of plane that come every 110 s on average, each with its own costs and a window of half an hour. */
export function randomLandings(seed, planes) {
  let state = seed >>> 0;
  const random = () => {
    state = (state + 0x9e3779b9) >>> 0;
    const bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    return (Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35) >>> 0) / 2 ** 32;
  };
  const kinds = Array.from({ length: planes }, () => Math.floor(random() * SEPARATIONS.length));

  let appearance = 0;
  const rows = kinds.map((kind, plane) => {
    appearance += Math.round(-110 * Math.log(1 - random()));
    const earliest = appearance + 600;
    const times = [appearance, earliest, earliest + 60 + Math.floor(random() * 540), earliest + 1800];
    const costs = [random(), random()].map((share) => (1 + share).toFixed(2));
    const separations = kinds.map((other, index) => (index === plane ? 99999 : SEPARATIONS[kind][other]));
    return `${[...times, ...costs].join(" ")}\n${separations.join(" ")}\n`;
  });
  return `${planes} 600\n${rows.join("")}`;
}

function planesOf(text) {
  const numbers = text
    .replace(/(#|\/\/).*/g, "")
    .trim()
    .split(/\s+/)
    .map(Number);
  const width = 6 + numbers[0];
  return Array.from({ length: numbers[0] }, (_, plane) => {
    const row = numbers.slice(2 + plane * width, 2 + (plane + 1) * width);
    const [, earliest, target, latest, earlyCost, lateCost, ...separations] = row;
    return { earliest, target, latest, earlyCost, lateCost, separations };
  });
}

/** Plane i lands at `xi`, which is `ai` before its target or `bi` after it. */
function timingModel(planes) {
  return {
    costs: planes.map(({ earlyCost, lateCost }, i) => `${earlyCost} a${i} + ${lateCost} b${i}`),
    rows: planes.map(({ target }, i) => `x${i} + a${i} - b${i} = ${target}`),
    bounds: planes.flatMap(({ earliest, target, latest }, i) => [
      `${earliest} <= x${i} <= ${latest}`,
      `0 <= a${i} <= ${target - earliest}`,
      `0 <= b${i} <= ${latest - target}`,
    ]),
    binaries: [],
  };
}

function assignRunways({ rows, binaries }, planes, runways) {
  for (let i = 0; i < planes; i++) {
    const choices = Array.from({ length: Math.min(i + 1, runways) }, (_, runway) => `y${i}_${runway}`);
    rows.push(`${choices.join(" + ")} = 1`);
    binaries.push(...choices);
  }
}

/** For i < j. `di_j` says that i lands before j, and `zi_j` that they share a runway. */
function separate({ rows, binaries }, planes, i, j, runways) {
  const isClear = (a, b) => planes[a].latest + planes[a].separations[b] <= planes[b].earliest;
  if (isClear(i, j) || isClear(j, i)) return;

  const [before, shared] = [`d${i}_${j}`, `z${i}_${j}`];
  if (runways > 1) {
    binaries.push(shared);
    for (let runway = 0; runway < Math.min(i + 1, runways); runway++)
      rows.push(`${shared} - y${i}_${runway} - y${j}_${runway} >= -1`);
  }

  const keepApart = (a, b, term = "", constant = 0) => {
    const gap = planes[a].separations[b];
    const [sharing, least] = runways > 1 ? [` - ${gap} ${shared}`, constant] : ["", gap + constant];
    rows.push(`x${b} - x${a}${sharing}${term} >= ${least}`);
  };
  if (planes[i].latest < planes[j].earliest) return keepApart(i, j);
  if (planes[j].latest < planes[i].earliest) return keepApart(j, i);

  const bigM = (a, b) => planes[a].latest + planes[a].separations[b] - planes[b].earliest;
  binaries.push(before);
  keepApart(i, j, ` - ${bigM(i, j)} ${before}`, -bigM(i, j));
  keepApart(j, i, ` + ${bigM(j, i)} ${before}`);
}

function textOf({ costs, rows, bounds, binaries }) {
  return [
    "Minimize",
    ` cost: ${costs.join("\n + ")}`,
    "Subject To",
    ...rows.map((row, index) => ` c${index}: ${row}`),
    "Bounds",
    ...bounds.map((bound) => ` ${bound}`),
    ...(binaries.length > 0 ? ["Binary", ...binaries.map((name) => ` ${name}`)] : []),
    "End",
  ].join("\n");
}
