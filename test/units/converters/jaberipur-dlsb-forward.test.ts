import { expect, test } from "vitest";
import { doubleLsbForward } from "../../../src/units/converters/jaberipur-dlsb-forward.ts";
import { trace } from "../support.ts";

test.each([
  [15, 0b01111],
  [16, 0b11111],
  [17, 0],
  [31, 14],
])("%i modulo 17: only 2^n sets the extra bit", (value, code) => {
  expect(trace(doubleLsbForward, { n: 4 }, {}, value).y).toBe(code);
});
