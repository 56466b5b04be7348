// An app's bundle holds only the parts of the module that the app can reach. scripts/build/module-parts.ts says which
// functions are in each part.

/** Each part brings those before it too. */
export const partsInUse = { rules: false, kinds: false, streams: false };

/**
 * Gives `value`, and calls `setFlags` as the package loads. A call that is marked as pure is dropped by a bundler unless
 * the app uses its result. So the flags are set before the module is compiled, and only for the code in the bundle.
 */
export function flagged<const Value>(value: Value, setFlags: () => void): Value {
  setFlags();
  return value;
}
