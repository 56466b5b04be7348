// The names that a generated TypeScript module must not declare, since that would hide a global.

/** What the `lib.es*.d.ts` files of TypeScript declare. */
const OF_LANGUAGE = new RegExp(
  `^(${[
    "Array(Buffer(Like|Types|View)?|Like)?|SharedArrayBuffer|DataView|(Concat|Flat|Readonly|TemplateStrings)Array",
    "(Big)?(Int|Uint|Float)(8|16|32|64)(Clamped)?Array|Atomics|BigInt(ToLocaleStringOptions)?",
    "Boolean|Number|String|Symbol|Object|Date|Math|JSON|Intl|Infinity|NaN|Reflect|Proxy(Handler)?",
    "RegExp((Exec|Indices|Match)Array)?|(Callable|Newable)?Function|IArguments|FinalizationRegistry",
    "(Aggregate|Eval|Range|Reference|Suppressed|Syntax|Type|URI)?Error|ErrorOptions",
    "(Readonly|Weak)?(Map|Set)|ReadonlySetLike|WeakRef|WeakKey(Types)?",
    "(Async)?(Iterable(Iterator)?|Iterator(Object)?|Generator(Function)?|Disposable(Stack)?)",
    "(Array|Map|Set|String|RegExpString)Iterator|Iterator(Return|Yield)?Result|BuiltinIteratorReturn",
    "Promise((Constructor)?Like|(Fulfilled|Rejected|Settled)Result|WithResolvers)?",
    "Property(Key|Descriptor(Map)?)|TypedPropertyDescriptor|Import(Assertions|Attributes|CallOptions|Meta)",
    "(Class|Method|Parameter|Property)Decorator|(Class\\w*)?Decorator(Context|Result|Target|Metadata(Object)?)",
    "Awaited|Exclude|Extract|NoInfer|NonNullable|Omit(ThisParameter)?|Partial|Pick|Readonly|Record|Required",
    "(Constructor)?Parameters|(Instance|Return|This|ThisParameter)Type|Capitalize|Uncapitalize|Lowercase|Uppercase",
  ].join("|")})(Constructor)?$`,
);

/** What browsers and servers both have, and what Node adds. */
const OF_RUNTIMES = new RegExp(
  `^(${[
    "Request|Response|Headers|FormData|Blob|File|Buffer|URL(SearchParams|Pattern)?|WebSocket|Worker|WebAssembly",
    "(Close|Custom|Error|Message)?Event|Event(Source|Target)|Abort(Controller|Signal)|DOMException",
    "(Broadcast|Message)Channel|MessagePort|(Readable|Writable|Transform)Stream|Text(De|En)coder",
    "Crypto(Key)?|Navigator|Performance|Storage",
  ].join("|")})$`,
);

export function isBuiltIn(name: string): boolean {
  return OF_LANGUAGE.test(name);
}

export function isGlobal(name: string): boolean {
  return isBuiltIn(name) || OF_RUNTIMES.test(name);
}
