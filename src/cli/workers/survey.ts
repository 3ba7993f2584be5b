import { workerData } from "piscina";
import { performerOf } from "../../study/survey/tasks.ts";
import { Workload, type WorkloadSpec } from "../../study/workload.ts";
import { includeFromDisk } from "../programs.ts";

export default performerOf(new Workload(workerData as WorkloadSpec, includeFromDisk));
