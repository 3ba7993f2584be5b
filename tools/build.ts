import { rmSync } from "node:fs";
import { bundle } from "./bundle.ts";
import { buildWorkbench } from "./web.ts";

rmSync("dist", { recursive: true, force: true });
await Promise.all([bundle(), buildWorkbench()]);
