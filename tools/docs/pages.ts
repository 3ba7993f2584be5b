import { cataloguePage, errataPage } from "./catalogue.ts";
import { claimsPage } from "./claims.ts";
import { isaPage } from "./isa.ts";

/** The pages that take only seconds to make. A test fails if one is out of date. */
export const quickPages: Readonly<Record<string, () => string>> = {
  "docs/isa.md": isaPage,
  "docs/catalogue.md": cataloguePage,
  "docs/misprints.md": errataPage,
  "docs/claims.md": claimsPage,
};
