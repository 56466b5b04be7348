import { report } from "./job.js";

globalThis.outcome = report();
