import { type Definition, unwrap } from "./definition.ts";

/** What a stage makes of a definition: a function that handles one value. */
type Handler = (first: never, second: never, third: never) => unknown;

/** Gives a function that calls `make` once for each definition. `make` gets that function, for the definition's parts. */
export function compiler<Made extends Handler>(
  make: (type: Definition, handlerOf: (part: Definition) => Made) => Made,
): (type: Definition) => Made {
  const known = new WeakMap<Definition, Made>();
  // The target of a recursive type may be the very handler that is being made, so it is looked up at the first call.
  function deferred(type: Definition): Handler {
    let target: Made | undefined;
    return (first, second, third) => {
      target ??= handlerOf(unwrap(type));
      return target(first, second, third);
    };
  }
  function handlerOf(type: Definition): Made {
    if (!known.has(type)) known.set(type, type.kind === "recursive" ? (deferred(type) as Made) : make(type, handlerOf));
    return known.get(type) as Made;
  }
  return handlerOf;
}
