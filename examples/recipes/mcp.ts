// A tool of an MCP server. The type gives the client its JSON Schema, and the tool its checked arguments.

import { McpServer } from "@modelcontextprotocol/server";
import { t } from "zigjson";

const Lookup = t.struct({ orderId: t.meta(t.quoted(t.u64), { description: "In quotes" }) }, { rename: "snake_case" });

export const server = new McpServer({ name: "shop", version: "1.0.0" });

server.registerTool("next_order", { description: "The id after this one", inputSchema: Lookup }, ({ orderId }) => ({
  content: [{ type: "text", text: `${orderId + 1n}` }],
}));
