// The commands and their flags.

import { Command, InvalidArgumentError, Option } from "commander";
import { validate as isWellFormed } from "zigjson";
import { version } from "../../../package.json";
import { fmt } from "./commands/fmt.ts";
import { gen } from "./commands/gen.ts";
import { infer } from "./commands/infer.ts";
import { query } from "./commands/query.ts";
import { validate } from "./commands/validate.ts";
import { DUPLICATES } from "./open-input.ts";
import { harmless, refuseColor } from "./terminal.ts";

const EPILOGUE = `
Examples:
  zigjson validate --schema post.schema.json posts.ndjson.gz
  zigjson query '$..id' tweets.json
  zigjson fmt --write config.json
  zigjson infer samples.ndjson | zigjson gen --lang ts --name Post

Exit codes: 0 for success, 1 for bad data, 2 for bad usage.`;

const FILES = ["[files...]", "JSON, NDJSON or gzip; without any, or for -, standard input"] as const;
const OUTPUT = ["-o, --output <file>", "write to a file, which is replaced only on success"] as const;
const WHERE = ["--where <filter>", "only the records for which a filter holds, such as \"@.kind == 'post'\""] as const;
const SKIP_INVALID = ["--skip-invalid", "report each bad record of a stream, go on, and exit with 1"] as const;

function indent(text: string): number | "tab" | "minified" {
  if (text === "tab") return text;
  if (/^[0-8]$/.test(text)) return Number(text) || "minified";
  throw new InvalidArgumentError('It must be 0 to 8, or "tab".');
}

function count(text: string): number {
  if (/^\d+$/.test(text)) return Number(text);
  throw new InvalidArgumentError("It must be a whole number.");
}

function encoding(label: string): string {
  try {
    isWellFormed(new Uint8Array(0), { encoding: label });
    return label;
  } catch {
    throw new InvalidArgumentError("It must name an encoding, such as windows-1252 or utf-16le.");
  }
}

function duplicateKeys(): Option {
  return new Option("--duplicate-keys <choice>", "what to do about a repeated key").choices(Object.keys(DUPLICATES));
}

function addSchemaFlags(command: Command): Command {
  return command
    .option("--ref <[url=]file>", "a schema that a $ref names; may be repeated", (ref, refs: string[] = []) => [
      ...refs,
      ref,
    ])
    .addOption(new Option("--draft <draft>", "the draft of a schema without $schema").choices(["2020-12", "7"]))
    .option("--formats", "enforce the keyword format, as for email and date-time");
}

function names(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, ...text.split(",").map((name) => name.trim())];
}

function addInputFlags(command: Command): void {
  command
    .optionsGroup("Input:")
    .addOption(new Option("--json", "one document, whatever the file's name").conflicts(["ndjson", "sequence"]))
    .addOption(new Option("--ndjson", "one document a line").conflicts("sequence"))
    .option("--sequence", "one document after another, on any lines")
    .option("--jsonc", "allow comments and trailing commas")
    .option("--encoding <label>", "the encoding, if it is not UTF-8, UTF-16 or UTF-32", encoding);
  // The input of gen may be a schema, whose numbers must stay as they are.
  if (command.name() !== "gen") command.option("--non-finite", "allow NaN, Infinity and -Infinity");
}

function addValidate(program: Command): void {
  const command = program
    .command("validate")
    .description("check that the input is JSON, or that it fits a JSON Schema")
    .argument(...FILES)
    .option("-s, --schema <file[#/pointer]>", "a JSON Schema, in JSON or YAML, that every document must fit");
  addSchemaFlags(command)
    .addOption(duplicateKeys())
    .option("--all-errors", "show up to 100 faults of each document, and not only the first")
    .option("--max-errors <count>", "how many bad records of a file to show", count, 20)
    .option("-q, --quiet", "say nothing of valid files")
    .action(validate);
}

function addQuery(program: Command): void {
  program
    .command("query")
    .description("print what a JSONPath query selects, one match a line")
    .argument("<path>", "an RFC 9535 query, such as '$.items[?@.price < 10].id'")
    .argument(...FILES)
    .addOption(new Option("--paths", "print the paths of the matches").conflicts(["rawOutput", "indent"]))
    .option("-r, --raw-output", "print strings without quotes or escapes")
    .option("--indent <width>", 'indent each match by 1 to 8 spaces, or "tab"', indent)
    .option(...WHERE)
    .addOption(
      new Option("--count", "print only how many matches there are").conflicts(["paths", "rawOutput", "indent"]),
    )
    .addOption(duplicateKeys())
    .option(...SKIP_INVALID)
    .option(...OUTPUT)
    .action(query);
}

function addFmt(program: Command): void {
  program
    .command("fmt")
    .description("indent or minify, keeping every number, escape and key as it is")
    .argument(...FILES)
    .option("--indent <width>", '1 to 8 spaces, or "tab"; NDJSON stays one record a line', indent, 2)
    .addOption(new Option("-m, --minify", "leave out all whitespace").conflicts("indent"))
    .addOption(new Option("-w, --write", "replace each file").conflicts("output"))
    .option("--sort-keys", "sort the keys of every object")
    // Writing in place would delete the bad or unwanted records for good.
    .addOption(new Option(...WHERE).conflicts("write"))
    .addOption(new Option(...SKIP_INVALID).conflicts("write"))
    .option(...OUTPUT)
    .action(fmt);
}

function addSchemaCommands(program: Command): void {
  program
    .command("infer")
    .description("print a JSON Schema that every document fits")
    .argument(...FILES)
    .option("--no-dictionaries", "take no object for a dictionary, whatever its keys")
    .option(...SKIP_INVALID)
    .option(...OUTPUT)
    .action(infer);
  const command = program
    .command("gen")
    .description("print TypeScript or Zig types for a JSON Schema, an OpenAPI document, or samples")
    .argument(...FILES)
    .addOption(new Option("-l, --lang <language>", "the language").choices(["ts", "zig"]).makeOptionMandatory())
    .option("--name <name>", "the name of the top type")
    .addOption(new Option("--from <kind>", "what the input is (default: as it looks)").choices(["schema", "samples"]))
    .option("--operations", "also declare the JSON request and responses of each OpenAPI operation")
    .option(
      "--only <names>",
      "only these types, schemas or operations, with commas between, and what they refer to",
      names,
    )
    .addOption(
      new Option("--direction <way>", "omit readOnly keys from a request, or writeOnly keys from a response").choices([
        "request",
        "response",
      ]),
    )
    .option("--rename <style>", "TypeScript: name the fields in a style such as camelCase, over the same keys")
    .option("--dates", "TypeScript: read date-time strings as Date")
    .addOption(new Option("--integers <type>", "TypeScript: one type for all integers").choices(["number", "bigint"]));
  addSchemaFlags(command)
    .option(...OUTPUT)
    .action(gen);
}

export function createProgram(): Command {
  const program = new Command("zigjson")
    .description("Check, query and format JSON, and make types from it. No number is ever rounded.")
    .version(version)
    .option("--no-color", "use no colour, also on a terminal")
    .on("option:no-color", refuseColor)
    .exitOverride()
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({ outputError: (message, write) => write(harmless(message)) })
    .showHelpAfterError("Add --help to see the usage.")
    .addHelpText("after", EPILOGUE);
  for (const add of [addValidate, addQuery, addFmt, addSchemaCommands]) add(program);
  for (const command of program.commands) addInputFlags(command);
  return program;
}
