// An app's bundle holds only the parts of the module that the app can reach. scripts/build/module-parts.ts says which
// functions are in each part.

/** Using a part also bundles the parts before it. */
export const partsInUse = { rules: false, kinds: false, streams: false };

/**
 * Returns `value`, and calls `setFlags` as the package loads. A bundler drops a call that is marked as pure unless the
 * app uses its result. So the flags are set before the module is compiled, and only for the code in the bundle.
 */
export function flagged<const Value>(value: Value, setFlags: () => void): Value {
  setFlags();
  return value;
}
