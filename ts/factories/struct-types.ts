// The static types of a struct: the value that it gives, and the JSON that it reads.

import type { Fields, Infer, InferInput, StructType, Type } from "../definitions/type.ts";

export type Flatten<T> = { [Key in keyof T]: T[Key] } & {};

type OptionalNames<F extends Fields> = {
  [Name in keyof F]: Required<F[Name]>["~presence"] extends "optional" ? Name : never;
}[keyof F];

export type StructValue<F extends Fields> = Flatten<
  { -readonly [Name in keyof F as Exclude<Name, OptionalNames<F>>]: Infer<F[Name]> } & {
    -readonly [Name in keyof F as Extract<Name, OptionalNames<F>>]?: Infer<F[Name]>;
  }
>;

type IsUpper<Letter extends string> = Letter extends Lowercase<Letter> ? false : true;
type Digit = "0" | "1" | "2" | "3" | "4" | "5" | "6" | "7" | "8" | "9";
type IsLower<Letter extends string> = Letter extends Uppercase<Letter> ? false : true;

/** As `wordsOf` in rename.ts, with `_` between the words. */
type Snake<
  Rest extends string,
  Last extends string = "",
  Done extends string = "",
> = Rest extends `${infer Letter}${infer Tail}`
  ? Letter extends "-" | "_" | " "
    ? Snake<Tail, "", Done extends `${string}_` ? Done : `${Done}_`>
    : Snake<Tail, Letter, `${Done}${StartsWord<Last, Letter, Tail> extends true ? "_" : ""}${Lowercase<Letter>}`>
  : Done;

type StartsWord<Last extends string, Letter extends string, Tail extends string> =
  IsUpper<Letter> extends false
    ? false
    : true extends IsLower<Last> | (Last extends Digit ? true : false)
      ? true
      : [IsUpper<Last>, Tail] extends [true, `${infer Next}${string}`]
        ? IsLower<Next>
        : false;

type Kebab<Words extends string> = Words extends `${infer Word}_${infer Rest}` ? `${Word}-${Kebab<Rest>}` : Words;
type Pascal<Words extends string> = Words extends `${infer Word}_${infer Rest}`
  ? `${Capitalize<Word>}${Pascal<Rest>}`
  : Capitalize<Words>;

interface Conventions<Words extends string> {
  snake_case: Words;
  "kebab-case": Kebab<Words>;
  camelCase: Uncapitalize<Pascal<Words>>;
  PascalCase: Pascal<Words>;
  SCREAMING_SNAKE_CASE: Uppercase<Words>;
}

type Renamed<Name extends string, Convention extends keyof Conventions<"">> = Name extends `_${infer Rest}`
  ? `_${Renamed<Rest, Convention>}`
  : Name extends `${infer Rest}_`
    ? `${Renamed<Rest, Convention>}_`
    : Conventions<Snake<Name>>[Convention];

type KeyFactsOf<Field> = Field extends { readonly "~key"?: infer Facts } ? NonNullable<Facts> : unknown;

/** A key that a function makes is not known. */
type KeyOf<Field, Name, Options> = [KeyFactsOf<Field>] extends [{ readonly name: infer Own extends string }]
  ? [Own] extends [never]
    ? RenamedBy<Name, Options>
    : Own
  : RenamedBy<Name, Options>;

type RenamedBy<Name, Options> = Options extends { readonly rename: infer Rename }
  ? [Rename] extends [undefined]
    ? Name
    : Rename extends keyof Conventions<"">
      ? Renamed<`${Name & (string | number)}`, Rename>
      : string
  : Name;

type MissableNames<F extends Fields> =
  | OptionalNames<F>
  | { [Name in keyof F]: [KeyFactsOf<F[Name]>] extends [{ readonly hasDefault: true }] ? Name : never }[keyof F];

type StructInput<F extends Fields, Options> = Flatten<
  {
    -readonly [Name in keyof F as Name extends MissableNames<F> ? never : KeyOf<F[Name], Name, Options>]: InferInput<
      F[Name]
    >;
  } & {
    -readonly [Name in keyof F as Name extends MissableNames<F> ? KeyOf<F[Name], Name, Options> : never]?: InferInput<
      F[Name]
    >;
  }
>;

/** A declared field need not fit `rest`, but an index signature must cover it. */
type WithOthers<Declared, Other> = Flatten<Declared & { [key: string]: Other | Declared[keyof Declared] }>;

export type StructOf<F extends Fields, Options> = Options extends { readonly rest: infer Rest extends Type }
  ? StructType<
      WithOthers<StructValue<F>, Infer<Rest>>,
      F,
      WithOthers<StructInput<F, Options>, InferInput<Rest>>,
      Options
    >
  : Options extends { readonly unknownFields: "keep" }
    ? StructType<WithOthers<StructValue<F>, unknown>, F, WithOthers<StructInput<F, Options>, unknown>, Options>
    : StructType<StructValue<F>, F, StructInput<F, Options>, Options>;

/** The literal key of a field, or `never`. */
export type OwnKeyOf<Field> = [KeyFactsOf<Field>] extends [{ readonly name: infer Own extends string }] ? Own : never;
export type HasDefault<Field> = [KeyFactsOf<Field>] extends [{ readonly hasDefault: true }] ? true : false;
