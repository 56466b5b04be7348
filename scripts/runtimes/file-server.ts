import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join, normalize } from "node:path";
import { unescape as percentDecoded } from "node:querystring";

export interface LocalServer {
  /** Without a slash at the end. */
  readonly url: string;
  close(): void;
}

/** Listens on a free port of the loopback interface. */
export async function serve(listener: RequestListener): Promise<LocalServer> {
  const server = createServer(listener).listen(0, "127.0.0.1");
  await once(server, "listening");
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    close: () => server.close().closeAllConnections(),
  };
}

const MEDIA_TYPES: Record<string, string> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".mjs": "text/javascript",
  ".css": "text/css",
  ".wasm": "application/wasm",
};

/** Serves each path from the first of `folders` that has it. No charset is named, as on many a real server. */
export function serveFiles(folders: readonly string[], headers: Record<string, string> = {}): Promise<LocalServer> {
  return serve(async (request, response) => {
    const { pathname } = new URL(request.url as string, "http://localhost");
    // Normalized once decoded, so that it cannot climb out of a folder.
    const path = normalize(percentDecoded(pathname).replace(/\/$/, "/index.html"));
    for (const folder of folders) {
      const body = await readFile(join(folder, path)).catch(() => undefined);
      if (body === undefined) continue;
      response.writeHead(200, { "content-type": MEDIA_TYPES[extname(path)] ?? "application/octet-stream", ...headers });
      response.end(body);
      return;
    }
    response.writeHead(404).end();
  });
}
