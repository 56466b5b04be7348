// A service's settings from its environment, with every mistake listed at once.

import { type Infer, safeDecode, t } from "zigjson";

const Settings = t.struct(
  { port: t.field(t.u16, { default: 8080 }), publicUrl: t.webUrl, debug: t.field(t.bool, { default: false }) },
  { rename: "SCREAMING_SNAKE_CASE", unknownFields: "ignore" },
);

export function readSettings(): Infer<typeof Settings> {
  const result = safeDecode(Settings, process.env, { coerce: true, allErrors: true });
  if (result.ok) return result.value;
  // An issue never holds a value, so no secret reaches the log.
  throw new Error(result.error.issues.map(({ path, message }) => `${path[0]}: ${message}`).join("\n"));
}
