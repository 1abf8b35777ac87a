// The back ends for controllers.
import { cController } from "./c.js";
import { systemcController } from "./systemc.js";
import { typescriptController } from "./typescript.js";

export const CONTROLLER_FILES = { c: cController, systemc: systemcController, ts: typescriptController };
