// Builds a protobuf-es message from a row, the struct that its JSON is parsed into.

import { create, type DescMessage, type DescOneof, type Message } from "@bufbuild/protobuf";
import { canGenerate, generate, literal } from "../../base/dynamic-code.ts";
import { checkFailed } from "../../base/errors/issue.ts";
import { quote } from "../../base/errors/printable.ts";
import { blankWithRoom } from "../../base/objects.ts";
import { checkWellFormed, isTextField } from "./scalars.ts";

/** A message's fields, keyed by local name. An unset field holds `null` or `undefined`. */
export type Row = Record<string, unknown>;

type Choice = { case: string | undefined; value?: unknown };

function choiceIn(row: Row, oneof: DescOneof): Choice {
  const given = oneof.fields.filter((field) => row[field.localName] !== null);
  if (given.length > 1) {
    const [first, second] = given.map((field) => field.jsonName);
    throw checkFailed(`${quote(first)} and ${quote(second)} both set the oneof ${oneof.name}`);
  }
  const name = given[0]?.localName;
  const value = name === undefined ? undefined : row[name];
  return value === null || value === undefined ? { case: undefined } : { case: name, value };
}

export function messageMaker(schema: DescMessage): (row: Row) => Message {
  if (canGenerate()) return generatedMaker(schema);
  const fields = schema.fields.filter((field) => field.oneof === undefined).map((field) => field.localName);
  const texts = schema.fields.filter(isTextField);
  return (row) => {
    for (const field of texts) checkWellFormed(row[field.localName], field.jsonName);
    const message = create(schema) as Message & Row;
    for (const name of fields) {
      const value = row[name];
      if (value !== null && value !== undefined) message[name] = value;
    }
    for (const oneof of schema.oneofs) message[oneof.localName] = choiceIn(row, oneof);
    return message;
  };
}

/** Generates code that sets the same properties as `create`, in the same order, and then the other set fields. */
function generatedMaker(schema: DescMessage): (row: Row) => Message {
  const empty = create(schema) as Message & Row;
  const bindings = new Map<string, unknown>([
    ["choiceIn", choiceIn],
    ["checkWellFormed", checkWellFormed],
  ]);
  const checks = schema.fields
    .filter(isTextField)
    .map((field) => `checkWellFormed(row[${literal(field.localName)}], ${literal(field.jsonName)});`);
  const always = new Map([[literal("$typeName"), literal(schema.typeName)]]);
  const whenSet: string[] = [];
  schema.members.forEach((member, index) => {
    const name = literal(member.localName);
    const bound = `bound${index}`;
    if (member.kind === "oneof") {
      bindings.set(bound, member);
      always.set(name, choiceCode(member, `choiceIn(row, ${bound})`));
    } else if (Object.hasOwn(empty, member.localName)) {
      bindings.set(bound, empty[member.localName]);
      const zero = member.fieldKind === "list" ? "[]" : member.fieldKind === "map" ? "{}" : bound;
      always.set(name, `row[${name}] ?? ${zero}`);
    } else whenSet.push(`if (row[${name}] != null) message[${name}] = row[${name}];`);
  });
  const prototype = Object.getPrototypeOf(empty);
  const start = `${checks.join("\n")} const message =`;
  if (prototype === Object.prototype) {
    const properties = [...always].map(([name, value]) => `${name}: ${value}`);
    return generate(`(row) => { ${start} { ${properties} }; ${whenSet.join("\n")} return message; }`, bindings);
  }
  // In proto2 and editions, a message may have its defaults on a prototype. Only a constructor gives it one quickly.
  bindings.set("Blank", Object.assign(blankWithRoom(schema.members.length + 1), { prototype }));
  const stores = [...always].map(([name, value]) => `message[${name}] = ${value};`);
  return generate(`(row) => { ${start} new Blank(); ${[...stores, ...whenSet].join("\n")} return message; }`, bindings);
}

/** Returns the code that builds a oneof's value. `clash` is the code to run if several members are given. */
function choiceCode(oneof: DescOneof, clash: string): string {
  const members = oneof.fields.map((field) => {
    const name = literal(field.localName);
    const given = `row[${name}] !== null`;
    return { given: `(${given})`, choice: `row[${name}] != null ? { case: ${name}, value: row[${name}] }` };
  });
  const count = members.map(({ given }) => given).join(" + ");
  return `${count} > 1 ? ${clash} : ${members.map(({ choice }) => choice).join(" : ")} : { case: undefined }`;
}
