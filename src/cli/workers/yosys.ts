export { runYosys as default } from "../../study/verilog/yosys.ts";
