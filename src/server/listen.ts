import { once } from "node:events";
import type { Server } from "node:http";
import type { AddressInfo } from "node:net";
import { badValue, InputError, messageOf } from "../errors.js";

export interface Listener {
  /** Without a final slash. */
  url: string;
  /** Drops the connections that are open. */
  close(): Promise<void>;
}

/** Starts a server, on loopback unless `host` says otherwise. Port 0 takes any free port. */
export async function listen(server: Server, port: number, host = "127.0.0.1"): Promise<Listener> {
  // Node takes an empty host to mean every interface.
  if (host === "") throw badValue("host", host, "use an address such as 127.0.0.1.");
  try {
    await once(server.listen(port, host), "listening");
  } catch (error) {
    throw new InputError(`cannot listen (${messageOf(error)}): use another port or host.`);
  }
  const name = host.includes(":") ? `[${host}]` : host;
  return {
    url: `http://${name}:${(server.address() as AddressInfo).port}`,
    async close() {
      const closed = once(server.close(), "close");
      server.closeAllConnections();
      await closed;
    },
  };
}
