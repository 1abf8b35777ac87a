// Names for a project that comes from no file.
import type { Project } from "../../../src/scheduler/problems/project/project.js";

export const span = { source: { name: "project", text: "" }, start: 0, end: 0 };

export const labelsOf = ({ activities, resources }: Project) => ({
  activities: activities.map(({ modes }, k) => ({
    name: `task ${k}`,
    span,
    address: [k],
    choices: [...modes.keys()],
  })),
  resources: resources.map(() => "resource"),
});
