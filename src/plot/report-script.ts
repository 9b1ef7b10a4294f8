// The entry of the one script that a report holds.
import { answerSaveButtons } from "./save-buttons.js";

answerSaveButtons();
