import * as ohm from "ohm-js";
import { expect, test } from "vitest";
import { operandGrammar } from "../../isa/grammar.ts";

test("the compiled grammar is up to date", async () => {
  const module = `// Generated from isa/grammar.ts by \`npx vitest run test/asm/grammar -u\`, to keep its compilation out of start-up.
// biome-ignore format: generated
export const operandRecipe = ${JSON.stringify(ohm.grammar(operandGrammar).toRecipe())};
`;
  await expect(module).toMatchFileSnapshot("../../src/asm/grammar-recipe.ts");
});
