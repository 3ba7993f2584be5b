import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import { extname } from "node:path";
import { InputError } from "../support/errors.ts";
import type { Site } from "./site.ts";

export const loopback = "127.0.0.1";

const mediaTypes: Readonly<Record<string, string | undefined>> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

/** A request's path is only ever looked up in the site's list. It never becomes part of a path on disk. */
async function answer(site: Site, { method, url = "/" }: IncomingMessage, response: ServerResponse): Promise<void> {
  const send = (status: number, body: string | Buffer, headers: Record<string, string> = {}): void => {
    response.writeHead(status, {
      "Content-Type": "text/plain; charset=utf-8",
      "Content-Length": Buffer.byteLength(body),
      "X-Content-Type-Options": "nosniff",
      "Cache-Control": "no-cache",
      ...headers,
    });
    response.end(body);
  };
  if (method !== "GET" && method !== "HEAD")
    return send(405, "The workbench can only be read.\n", { Allow: "GET, HEAD" });
  const name = url.replace(/\?.*/s, "").slice(1) || "index.html";
  const path = site.get(name);
  const contents = path === undefined ? undefined : await readFile(path).catch(() => undefined);
  if (contents === undefined) return send(404, "That is not one of the workbench's files.\n");
  const type = mediaTypes[extname(name)];
  return send(200, contents, type === undefined ? {} : { "Content-Type": type });
}

export async function serve(site: Site, port: number): Promise<Server> {
  const server = createServer((request, response) => answer(site, request, response));
  try {
    await once(server.listen(port, loopback), "listening");
    return server;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === "EADDRINUSE") {
      throw new InputError(
        `port ${port} is taken by another program`,
        `if that is rns web, open http://${loopback}:${port}/; otherwise pick another port with --port`,
      );
    }
    throw new InputError(
      `cannot serve on port ${port}: ${code === "EACCES" ? "permission is denied" : message}`,
      "pick another with --port",
    );
  }
}
