// One script serves the page and its worker, so that the solver is downloaded once.
import { answerTasks } from "./engine-worker.js";
import { Workbench } from "./workbench.js";

if (typeof document === "undefined") answerTasks();
else new Workbench().start();
