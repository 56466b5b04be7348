import { Client } from "@modelcontextprotocol/client";
import { InMemoryTransport } from "@modelcontextprotocol/server";
import { createFormControl } from "react-hook-form";
import { afterEach, expect, it, onTestFinished, vi } from "vitest";
import { readSettings } from "../../examples/recipes/environment.ts";
import { resolver } from "../../examples/recipes/form.ts";
import { server } from "../../examples/recipes/mcp.ts";

afterEach(() => vi.unstubAllEnvs());

async function submit(defaultValues) {
  const form = createFormControl({ resolver, defaultValues });
  let outcome: unknown;
  const keep = (given) => {
    outcome = given;
  };
  await form.handleSubmit(keep, keep)();
  return outcome;
}

it("React Hook Form gets the value, or a message for each field", async () => {
  expect(await submit({ email: "ada@example.com", age: "36" })).toEqual({ email: "ada@example.com", age: 36 });
  expect(await submit({ email: "ada", age: "12" })).toMatchObject({
    email: { message: "Enter your email address" },
    age: { message: "You must be 13" },
  });
});

it("the environment gives settings, or every mistake without its value", () => {
  for (const [name, value] of Object.entries({ PUBLIC_URL: "https://example.com", PORT: "81", DEBUG: undefined })) {
    vi.stubEnv(name, value);
  }
  expect(readSettings()).toEqual({ port: 81, publicUrl: "https://example.com", debug: false });
  vi.stubEnv("PORT", "").stubEnv("PUBLIC_URL", "secret");
  expect(readSettings).toThrow(/^(?!.*secret)(?=.*PORT: )(?=.*PUBLIC_URL: )/s);
});

it("an MCP client sees the tool's schema, and its arguments are checked", async () => {
  const client = new Client({ name: "test", version: "1.0.0" });
  const [near, far] = InMemoryTransport.createLinkedPair();
  await Promise.all([server.connect(far), client.connect(near)]);
  onTestFinished(() => client.close());
  const [{ inputSchema }] = (await client.listTools()).tools;
  expect(inputSchema).toMatchObject({ required: ["order_id"], properties: { order_id: { description: "In quotes" } } });
  const call = (order_id) => client.callTool({ name: "next_order", arguments: { order_id } });
  expect((await call("9007199254740992")).content).toEqual([{ type: "text", text: "9007199254740993" }]);
  expect(await call(-1)).toMatchObject({ isError: true, content: [{ text: expect.stringContaining("order_id") }] });
});
