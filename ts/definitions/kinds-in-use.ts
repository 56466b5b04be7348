// A kind of type needs code in several stages, and a program should bundle only the code of the kinds that it makes,
// in the stages that it calls. So each stage reaches a kind's code through `inUse.kind && code`, and only the kind's
// factory sets that flag. When Rollup drops the factory, it sees a constant, and drops the code too.
//
// The builds for servers start with every flag set, since a program may load two of them and mix their types.

/** Typed as set, since `factsOf` refuses a type whose flag is not. The kinds that every stage needs have none. */
export const inUse = {
  date: false as true,
  bytes: false as true,
  raw: false as true,
  set: false as true,
  typedArray: false as true,
  columns: false as true,
  tuple: false as true,
  map: false as true,
  taggedUnion: false as true,
  discriminated: false as true,
  union: false as true,
  withSource: false as true,
  check: false as true,
  custom: false as true,
  fromTokens: false as true,
};

/** For what makes types from a schema, which may need any kind. */
export function useEveryKind(): void {
  for (const kind in inUse) inUse[kind as keyof typeof inUse] = true;
}
