import { parse, t } from "zigjson";
import { report } from "./job.js";

// workerd allows `new Function` while it starts, and forbids it from then on.
parse(t.struct({ atStart: t.bool }), '{"atStart":true}');

export default {
  async test() {
    console.log(await report());
  },
};
