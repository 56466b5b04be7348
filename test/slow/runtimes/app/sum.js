import { t } from "zigjson";

export const type = t.u64;
export default (batch) => batch.reduce((sum, id) => sum + id, 0n);
