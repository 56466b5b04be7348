// GitHub's example webhook messages, from @octokit/webhooks-examples, as a service meets them: many types, in no order.

import assert from "node:assert";
import { createRequire } from "node:module";
import { Arena, parseFromSliceLeaky, type Type, t } from "zigjson";
import { outlineOf, spell } from "../../scripts/corpus/outline.ts";
import { seededRandom } from "../../test/support/random.ts";
import { showSpeeds, showValue } from "./report.ts";

const BATCH_SIZE = 50;

/** What differs from one message to the next stays in the arena until it is asked for. */
const FREE_FORM = ["changes", "client_payload", "inputs"];

interface Hook {
  readonly action?: string;
  readonly actor?: { readonly htmlUrl?: string };
}

const ALIASES: Record<string, string> = { sender: "actor", "+1": "thumbsUp", "-1": "thumbsDown" };

function fieldNameFor(key: string): string {
  return ALIASES[key] ?? key.replace(/(?<=.)_([a-z])/g, (_, letter) => letter.toUpperCase());
}

/** A service would write its types out. These are derived from the examples, with every field that those have. */
function typeFor(examples: readonly unknown[]): Type<Hook> {
  return spell<Type>(outlineOf(examples), {
    scalar: (kind) => t[kind],
    array: t.array,
    record: t.record,
    union: t.union,
    nullable: t.nullable,
    struct(fields) {
      const named = fields.map(({ key, schema, isOptional }) => {
        const type = FREE_FORM.includes(key) ? t.value : schema;
        return [fieldNameFor(key), t.field(isOptional ? t.optional(type) : type, { name: key })];
      });
      return t.struct(Object.fromEntries(named));
    },
  }) as Type<Hook>;
}

export async function showWebhooks(): Promise<void> {
  const events: { name: string; examples: unknown[] }[] = createRequire(import.meta.url)("@octokit/webhooks-examples");
  const messages = seededRandom(1).shuffle(
    events.flatMap(({ name, examples }) => {
      const type = typeFor(examples);
      const bodies = examples.map((example) => Buffer.from(JSON.stringify(example)));
      return bodies.map((bytes) => ({ name, type, bytes, text: bytes.toString() }));
    }),
  );

  const arena = new Arena();
  const senders = (): unknown[] =>
    messages.map(({ type, bytes }, index) => {
      if (index % BATCH_SIZE === 0) arena.reset();
      return parseFromSliceLeaky(type, arena, bytes).actor?.htmlUrl;
    });

  const [{ name, type, bytes }] = messages;
  const { action, actor } = parseFromSliceLeaky(type, arena, bytes);
  console.log(`${messages.length} GitHub webhook messages of ${events.length} types, typed, checked and renamed.`);
  console.log(`The first is a ${name} event, whose "sender" is read as actor:\n`);
  showValue({ action, actor });

  await showSpeeds({
    bytes: messages.reduce((sum, message) => sum + message.bytes.length, 0),
    contenders: {
      "JSON.parse, from strings": () => messages.map(({ text }) => JSON.parse(text).sender?.html_url),
      "JSON.parse, from bytes": () => messages.map(({ bytes }) => JSON.parse(bytes.toString()).sender?.html_url),
      "zigjson, from bytes": senders,
    },
    check(results) {
      const [theirs, , ours] = Object.values(results);
      assert.deepStrictEqual(ours, theirs);
    },
  });
  console.log(`Each message is built whole, but for ${FREE_FORM.join(", ")}, which stay lazy.`);
  console.log(`The arena that holds those is reset after every ${BATCH_SIZE} messages.\n`);
  arena.deinit();
}
