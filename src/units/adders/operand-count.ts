import type { ChannelContext } from "../unit.ts";

/** The multi-operand adders' constants count on a carry-save pair, which one operand does not fill. */
export function refusesLoneOperand({ count }: ChannelContext): string | undefined {
  return count < 2 ? `needs at least 2 operands, not ${count}` : undefined;
}
