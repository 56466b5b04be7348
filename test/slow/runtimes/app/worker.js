import { report } from "./job.js";

report().then(postMessage, (error) => postMessage(String(error.stack)));
