// Users' text goes into messages only through here, so that it cannot steer a terminal or split a log line.

/** Escapes controls, invisible formatting (such as direction overrides), line separators and lone surrogates. */
export function printable(text: string): string {
  if (!/[^ -~]/.test(text)) return text;
  return text.replace(/\p{Cc}|\p{Cf}|\p{Cs}|\p{Zl}|\p{Zp}/gu, (character) =>
    character
      .split("")
      .map((unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`)
      .join(""),
  );
}

const MAX_SHOWN = 60;

export function shorten(text: string): string {
  return text.length > MAX_SHOWN ? `${text.slice(0, MAX_SHOWN)}…` : text;
}

export function quote(text: string): string {
  return printable(JSON.stringify(shorten(text)));
}

const IDENTIFIER = /^[A-Za-z_$][\w$]{0,59}$/;
const MAX_SEGMENTS = 24;

/** `["rows", 0, "a b"]` gives `$.rows[0]["a b"]`. A very long path loses its middle. */
export function formatPath(path: readonly (string | number)[]): string {
  const half = MAX_SEGMENTS / 2;
  if (path.length > MAX_SEGMENTS) return `${formatPath(path.slice(0, half))}…${formatPath(path.slice(-half)).slice(1)}`;
  const segments = path.map((segment) => {
    if (typeof segment === "number") return `[${segment}]`;
    return IDENTIFIER.test(segment) ? `.${segment}` : `[${quote(segment)}]`;
  });
  return `$${segments.join("")}`;
}

const MAX_LISTED = 8;

/** `["a", "b", "c"]` gives `a, b or c`. */
export function listAlternatives(items: readonly string[]): string {
  if (items.length > MAX_LISTED) return `${items.slice(0, MAX_LISTED).join(", ")} or ${items.length - MAX_LISTED} more`;
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} or ${items.at(-1)}`;
}
