// The entry of a pool's Web Worker.
import { runBatch } from "./run-batch.js";
import { answerCalls } from "./web-channel.js";

answerCalls(runBatch);
