// The entry of a Node thread that helps with another's run.
import { workerData } from "node:worker_threads";
import { help, type Invitation } from "../kernels/team.js";

help(workerData as Invitation);
