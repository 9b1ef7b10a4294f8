import { startUi } from "../../server/ui.js";
import { untilInterrupted } from "../interrupt.js";
import { print } from "../terminal.js";

export interface UiFlags {
  port?: number;
  host?: string;
}

/** `ionwave ui`. */
export async function ui(flags: UiFlags): Promise<void> {
  const server = await startUi(flags);
  try {
    print([`The page is at ${server.url} (Ctrl-C stops it).`]);
    await untilInterrupted();
  } finally {
    await server.close();
  }
}
