// Work on the calling thread with a team of helpers, however small the run.
import { withHelpers } from "../../src/executors/thread-team.js";
import { sharingModule, Workspace } from "../../src/kernels/workspace.js";

/** Each instance of the kernels has a random stream of its own, which gives a helper away. */
function helperTookPart(workspace) {
  const parts = 16;
  const numbers = workspace.doubles(parts);
  const ballast = workspace.doubles(parts * 1e4);
  workspace.kernels.selectStream(1, 2, 3);
  const own = workspace.doubles(parts);
  workspace.kernels.addUniform(own, parts);
  workspace.kernels.selectStream(1, 2, 3);
  workspace.inParts(parts, (kernels, part) => {
    kernels.addUniform(numbers + 8 * part, 1);
    kernels.boltzmannElectrons(ballast + 8e4 * part, ballast + 8e4 * part, 1e4);
  });
  return workspace.view(numbers, parts).some((x) => !workspace.view(own, parts).includes(x));
}

/** `work` begins once a helper is seen to work. The first run that it makes has the team. */
export function onThreads(threads, work) {
  if (threads === 1) return Promise.resolve(work());
  return withHelpers({ module: sharingModule(), threads }, async () => {
    while (!Workspace.borrow(helperTookPart)) await new Promise((wake) => setTimeout(wake, 5));
    return work();
  });
}
