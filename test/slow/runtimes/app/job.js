// What every runtime must be able to do, through every portable entry. The report is judged outside the runtime.

import { TimestampSchema } from "@bufbuild/protobuf/wkt";
import * as zigjson from "zigjson";
import * as compat from "zigjson/compat";
import { parseBody } from "zigjson/http";
import { query } from "zigjson/jsonpath";
import { protoType } from "zigjson/proto";
import { fromJsonSchema, inferSchema } from "zigjson/schema";
import { parseLines } from "zigjson/stream";

const { Arena, JsonError, parse, parseFromSliceLeaky, safeParse, stringify, stringifyToBytes, t } = zigjson;

/** Not `TextEncoder`, so that the runtime's own is not both the judge and the judged. */
function utf8(text) {
  const escaped = encodeURIComponent(text).match(/%..|./g);
  return Uint8Array.from(escaped, (each) =>
    each.length > 1 ? Number.parseInt(each.slice(1), 16) : each.charCodeAt(0),
  );
}

function mainJob() {
  const Post = t.struct({
    id: t.u64,
    text: t.string,
    mime: t.field(t.string, { name: "content-type" }),
    embed: t.value,
  });
  const text = '{"id":18446744073709551615,"body":"é€😀","content-type":"a/b","embed":{"n":[-9007199254740993]}}';
  const arena = new Arena();
  const reports = [text, utf8(text), utf8(text).buffer].map((input) => {
    const post = parseFromSliceLeaky(Post, arena, input, { fieldAliases: { text: "body" } });
    return [`${post.id}`, post.text, post.mime, `${post.embed.get("n").index(0).unpack(t.i64)}`];
  });
  arena.deinit();
  return reports;
}

const AWKWARD = [
  "",
  "plain",
  "\ufeffmark",
  "\u0080\u009fÿ",
  "é€😀",
  "\ufffd",
  "z\udc01",
  "\ud83d",
  "\udc00\ud800",
  "\0",
];

/** Each way in and out, for a text that is a key and a value. */
function trips(text) {
  const escaped = JSON.stringify({ [text]: text });
  const raw = escaped.replace(/\\u(d[89a-f]..)/g, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
  const Texts = t.record(t.string);
  const inputs = [escaped, raw, utf8(escaped), utf8(`\ufeff${escaped}`)];
  const lazily = (input) => {
    const parsed = zigjson.parseFromSlice(t.value, input);
    const read = { [[...parsed.value.keys()][0]]: parsed.value.get(text).unpack(t.string) };
    parsed.deinit();
    return read;
  };
  return [
    ...inputs.flatMap((input) => [parse(Texts, input), parse(t.any, input), lazily(input)]),
    parse(Texts, raw, { ownStrings: true }),
    JSON.parse(parse(t.raw, raw)),
    JSON.parse(zigjson.format(raw)),
    JSON.parse(stringify(Texts, { [text]: text })),
    parse(Texts, stringifyToBytes(Texts, { [text]: text })),
  ].flatMap((read) => [...Object.keys(read), ...Object.values(read)]);
}

/** Runtimes switch algorithm with length, and long texts span several windows and pieces. */
function changedTexts() {
  return AWKWARD.flatMap((text) =>
    [1, 30, 400, 20_001]
      .filter((times) => trips(text.repeat(times)).some((read) => read !== text.repeat(times)))
      .map((times) => [text, times]),
  );
}

/** Enough objects of one shape for it to gain generated code, where that is allowed. */
function manyObjects() {
  const rows = Array.from({ length: 5000 }, (_, id) => ({ id, name: `row ${id}` }));
  const text = JSON.stringify(rows);
  return JSON.stringify(parse(t.array(t.struct({ id: t.u32, name: t.string })), text)) === text;
}

function refusal() {
  const { error } = safeParse(t.struct({ rows: t.array(t.u8) }), '{"rows":\n[1, 256]}');
  return [error instanceof JsonError, error.code, error.path, error.line, error.column];
}

/** jsdom has no `Response`. */
async function gzippedBody() {
  if (typeof Response === "undefined" || typeof DecompressionStream === "undefined") return "no web streams";
  const body = new Response("9007199254740993").body.pipeThrough(new CompressionStream("gzip"));
  return `${await parseBody(t.u64, new Response(body, { headers: { "content-encoding": "gzip" } }))}`;
}

async function otherEntries() {
  const ids = [];
  for await (const id of parseLines(t.u64, [utf8("1\n900719925"), utf8("4740993\n")])) ids.push(`${id}`);
  return {
    compat: compat.stringify(compat.parse('{"id":9007199254740993}', undefined, { numbers: "exact" })),
    jsonpath: query('[{"a":1,"b":"é"},{"a":2,"b":"€"}]', "$[?@.a > 1].b"),
    stream: ids,
    http: await gzippedBody(),
    schema: safeParse(fromJsonSchema(inferSchema(['{"a":1}'])), '{"a":"x"}').error.path,
    proto: parse(protoType(TimestampSchema), '"1969-12-31T23:59:59.750Z"').nanos,
  };
}

export async function report() {
  const large = parse(t.array(t.string), JSON.stringify(Array(300_000).fill("é large"))).filter((s) => s === "é large");
  return JSON.stringify({
    posts: mainJob(),
    changedTexts: changedTexts(),
    large: large.length,
    manyObjects: manyObjects(),
    refusal: refusal(),
    ...(await otherEntries()),
  });
}
