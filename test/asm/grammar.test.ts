import * as ohm from "ohm-js";
import { expect, test } from "vitest";
import { operandGrammar } from "../../isa/grammar.ts";
import { moduliGrammar } from "../../isa/moduli-grammar.ts";

test.each([
  ["isa/grammar.ts", operandGrammar, "operandRecipe", "src/asm/grammar-recipe.ts"],
  ["isa/moduli-grammar.ts", moduliGrammar, "moduliRecipe", "src/machine/moduli-recipe.ts"],
])("the compiled grammar of %s is up to date", async (source, grammar, name, file) => {
  const module = `// Generated from ${source} by \`npx vitest run test/asm/grammar -u\`, to keep its compilation out of start-up.
// biome-ignore format: generated
export const ${name} = ${JSON.stringify(ohm.grammar(grammar).toRecipe())};
`;
  await expect(module).toMatchFileSnapshot(`../../${file}`);
});
