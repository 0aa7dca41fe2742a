import { parentPort } from "node:worker_threads";
import type { CheckRequest } from "../checker.js";
import { InProcessChecker } from "./in-process.js";

const checker = new InProcessChecker();

parentPort?.on("message", (request: CheckRequest) =>
  parentPort?.postMessage(checker.check(request)),
);
parentPort?.postMessage("ready");
