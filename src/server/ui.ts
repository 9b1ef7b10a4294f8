import { readdir, readFile } from "node:fs/promises";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import { createRequire } from "node:module";
import { dirname, extname, join, sep } from "node:path";
import { type Listener, listen } from "./listen.js";

export interface UiOptions {
  /** 0, the default, takes any free port. */
  port?: number;
  /** Loopback by default. */
  host?: string;
}

type Site = Map<string, { type: string; body: Buffer }>;

const MEDIA_TYPES: Record<string, string | undefined> = {
  ".html": "text/html; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".png": "image/png",
  ".svg": "image/svg+xml",
};

/** The files are read once, so no request ever names a path on disk. */
async function readSite(): Promise<Site> {
  const site: Site = new Map();
  const folder = dirname(createRequire(import.meta.url).resolve("#web/index.html"));
  for (const name of await readdir(folder, { recursive: true })) {
    const type = MEDIA_TYPES[extname(name)];
    if (type)
      site.set(`/${name.replaceAll(sep, "/")}`, { type, body: await readFile(join(folder, name)) });
  }
  return site;
}

function answer(site: Site, request: IncomingMessage, response: ServerResponse): void {
  const [path] = (request.url ?? "/").split("?");
  const file = site.get(path === "/" ? "/index.html" : path);
  if (request.method !== "GET" && request.method !== "HEAD") {
    response.writeHead(405, { Allow: "GET, HEAD" }).end();
  } else if (!file) {
    response.writeHead(404, { "Content-Type": "text/plain" }).end("Not found\n");
  } else {
    response.writeHead(200, {
      "Content-Type": file.type,
      "Cache-Control": "no-cache",
      "X-Content-Type-Options": "nosniff",
      // These two isolate the page, without which a browser gives its threads no shared memory.
      "Cross-Origin-Opener-Policy": "same-origin",
      "Cross-Origin-Embedder-Policy": "require-corp",
    });
    response.end(file.body);
  }
}

/** Serves the browser page. All computing happens in the visitor's browser. */
export async function startUi({ port = 0, host }: UiOptions = {}): Promise<Listener> {
  const site = await readSite();
  const server = createServer((request, response) => answer(site, request, response));
  return listen(server, port, host);
}
