import * as ohm from "ohm-js";

/** A grammar that was compiled beforehand, which keeps that out of start-up. */
export function grammarOf(recipe: string): ohm.Grammar {
  // Ohm's own grammar bundles are loaded this way, but its type declarations leave the function out.
  return (ohm as unknown as { makeRecipe(recipe: string): ohm.Grammar }).makeRecipe(recipe);
}
