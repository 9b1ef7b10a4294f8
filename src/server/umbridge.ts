import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import { InputError, messageOf, show, type Warning } from "../errors.js";
import type { Executor } from "../executors/job.js";
import { Semaphore } from "../executors/semaphore.js";
import { listen, type Listener } from "./listen.js";
import type { Model } from "./model.js";
import { Refusal, type Route, ROUTES } from "./protocol.js";

export interface UmbridgeOptions {
  /** Runs the models. The caller closes it. */
  executor: Executor;
  /** 0 takes any free port. */
  port?: number;
  host?: string;
  maxWaiting?: number;
  /** Hears the first warning of each kind from each model. */
  onWarning?: (model: string, warning: Warning) => void;
}

const USUAL_PORT = 4242;
const BODY_BYTES = 1024 * 1024;
/** Room for an indented number of 17 digits. */
const BYTES_PER_INPUT = 64;
const MAX_CONNECTIONS = 4096;

/** Past the limit, the rest is read and dropped: a client that is cut off never sees the answer. */
function readBody(request: IncomingMessage, limit: number): Promise<string> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let bytes = 0;
    request.on("data", (chunk: Buffer) => {
      bytes += chunk.length;
      if (bytes <= limit) chunks.push(chunk);
    });
    request.on("error", reject);
    request.on("end", () => {
      if (bytes <= limit) return resolve(Buffer.concat(chunks).toString());
      const message = `The body has ${bytes} bytes: send at most ${limit}.`;
      reject(new Refusal(413, "InvalidInput", message));
    });
  });
}

function routeOf(request: IncomingMessage, response: ServerResponse): Route {
  // Only browsers send this. Any page that the user visits could otherwise start evaluations.
  if (request.headers.origin !== undefined) {
    throw new Refusal(403, "InvalidInput", "Requests from web pages are not served.");
  }
  // A client whose URL ends in a slash asks for //Info.
  const path = (request.url ?? "").split("?")[0].replace(/^\/+/, "/");
  const route = ROUTES.get(path);
  if (!route) {
    const message = `There is no route ${show(path)}. Use ${[...ROUTES.keys()].join(", ")}.`;
    throw new Refusal(404, "UnsupportedFeature", message);
  }
  if (request.method === route.method) return route;
  response.setHeader("Allow", route.method);
  throw new Refusal(405, "InvalidInput", `${path} takes ${route.method}.`);
}

function refusalOf(error: unknown): Refusal {
  if (error instanceof Refusal) return error;
  if (error instanceof InputError) return new Refusal(400, "InvalidInput", error.message);
  return new Refusal(500, "InvalidOutput", messageOf(error));
}

function send(response: ServerResponse, status: number, body: unknown): void {
  const text = JSON.stringify(body);
  response.writeHead(status, {
    "Content-Type": "application/json",
    "Content-Length": Buffer.byteLength(text),
    "X-Content-Type-Options": "nosniff",
  });
  response.end(text);
}

function createHandler(
  models: Model[],
  { executor, maxWaiting = 1000, onWarning }: UmbridgeOptions,
): (request: IncomingMessage, response: ServerResponse) => Promise<void> {
  const turns = new Semaphore(executor.concurrency);
  const bodyLimit = BODY_BYTES + BYTES_PER_INPUT * models[0].inputSize;
  const heard = new Set<string>();

  /** The protocol has no place for warnings, so their codes go in a header. */
  function passOn({ name }: Model, warnings: Warning[], response: ServerResponse): void {
    const codes = new Set(warnings.map(({ code }) => code));
    if (codes.size > 0) response.setHeader("Ionwave-Warnings", [...codes].join(", "));
    for (const warning of warnings) {
      const kind = `${name} ${warning.code}`;
      if (!heard.has(kind)) onWarning?.(name, warning);
      heard.add(kind);
    }
  }

  return async (request, response) => {
    const hangUp = new AbortController();
    const { signal } = hangUp;
    response.on("close", () => hangUp.abort());
    const evaluate = async (model: Model, input: number[]): Promise<Float64Array[]> => {
      if (turns.isFull && turns.waiting >= maxWaiting) {
        const message = `${maxWaiting} evaluations are waiting already: try again later.`;
        throw new Refusal(503, "InvalidOutput", message);
      }
      const evaluation = await turns.run(signal, () => model.evaluate(input, { executor, signal }));
      passOn(model, evaluation.warnings, response);
      return evaluation.output;
    };
    try {
      const route = routeOf(request, response);
      const text = await readBody(request, bodyLimit);
      send(response, 200, await route.answer({ models, text, evaluate }));
    } catch (error) {
      const { status, type, message } = refusalOf(error);
      send(response, status, { error: { type, message } });
    }
  };
}

/** Serves models by the UM-Bridge protocol, on loopback unless `host` says otherwise. */
export function startUmbridge(models: Model[], options: UmbridgeOptions): Promise<Listener> {
  const handle = createHandler(models, options);
  const server = createServer((request, response) => void handle(request, response));
  server.maxConnections = MAX_CONNECTIONS;
  return listen(server, options.port ?? USUAL_PORT, options.host);
}
