import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { unzipSync } from "fflate";
import { scratchFolder } from "./scratch-folder.js";

export const RELEASED = "test/io/fixtures/release-0.1.0";

/** A scratch copy of a folder that release 0.1.0 wrote. */
export function releasedFolder(name) {
  const folder = scratchFolder();
  for (const [path, bytes] of Object.entries(unzipSync(readFileSync(`${RELEASED}/${name}.zip`)))) {
    if (path.endsWith("/")) continue;
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), bytes);
  }
  return folder;
}
