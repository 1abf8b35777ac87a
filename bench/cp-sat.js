// A job shop as CP-SAT's own examples model it: an interval for each operation, and no overlap on a machine.

export async function solveWithCpSat(text, seconds) {
  const { CpModel, CpSolver } = await import("or-tools-wasm/cp-sat");
  const [jobs, machines, ...rest] = text.replace(/#.*/g, "").trim().split(/\s+/).map(Number);
  const horizon = rest.reduce((sum, value, k) => sum + (k % 2) * value, 0);

  const model = new CpModel();
  const makespan = model.newIntVar(0, horizon, "makespan");
  const onMachine = Array.from({ length: machines }, () => []);
  const ends = Array.from({ length: jobs }, (_, job) => {
    let previous;
    for (let op = 0; op < machines; op++) {
      const [machine, duration] = rest.slice(2 * (job * machines + op));
      const [start, end] = ["start", "end"].map((name) =>
        model.newIntVar(0, horizon, `${name}_${job}_${op}`),
      );
      onMachine[machine].push(model.newIntervalVar(start, duration, end, `op_${job}_${op}`));
      if (previous) model.add(start.ge(previous));
      previous = end;
    }
    return previous;
  });
  for (const intervals of onMachine) model.addNoOverlap(intervals);
  model.addMaxEquality(makespan, ends);
  model.minimize(makespan);

  const solver = new CpSolver();
  const status = solver.statusName(
    await solver.solve(model, { numSearchWorkers: 1, maxTimeInSeconds: seconds }),
  );
  return { proved: status === "OPTIMAL", cost: solver.objectiveValue() };
}
