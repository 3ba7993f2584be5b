import { expect, test } from "vitest";
import { rns, scratch } from "../support.ts";

const adder = `// rns-unit: op=add, modulus=2^n-1, encoding=double-zero
module adder #(parameter n = 8) (input [n-1:0] a, b, output [n-1:0] y);
  wire [n:0] sum = a + b;
  assign y = sum[n-1:0] + sum[n];
endmodule`;

test("compare runs a user's Verilog unit on each set", async () => {
  const units = ["--unit", scratch()("adder.v", adder), "--unit", "mul-then-add"];
  const data = ["fir", "--in", "x=1,2,-3", "--in", "h=2,1"];
  const { json } = await rns("compare", ...data, "--moduli", "three:n=4", "--moduli", "three:n=5", ...units, "--json");
  expect(json.outputsAgree).toBe(true);
  for (const row of json.rows) expect(row.units.map(({ id }) => id).join()).toContain("adder.v");
  expect(await rns("compare", ...data, ...units)).toMatchObject({
    code: 2,
    err: expect.stringContaining("give --moduli"),
  });
});
