import { packagePath, writeWhole } from "../../src/cli/files.ts";
import { bundle } from "../bundle.ts";
import { synthesisPage } from "./synthesis/page.ts";

// The workers run from the build.
await bundle();
writeWhole(packagePath("docs", "synthesis-study.md"), await synthesisPage());
