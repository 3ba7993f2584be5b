import { writeFileSync } from "node:fs";
import { quickPages } from "./docs/pages.ts";

for (const [path, page] of Object.entries(quickPages)) writeFileSync(path, page());
