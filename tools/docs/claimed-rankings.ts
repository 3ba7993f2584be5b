import { type Paper, papers } from "../../src/units/papers.ts";

/** `unit` is said to have less delay, or less area, than `rival`. */
export interface Ranking {
  readonly paper: Paper;
  readonly unit: string;
  readonly rival: string;
  readonly less: readonly ("delay" | "area")[];
  /** The rival's diminished-1 result is followed by a translator to weighted form. */
  readonly translated?: boolean;
  /** Shown if the claim does not hold at every size. */
  readonly why?: string;
}

const [delay, area, both] = [["delay"], ["area"], ["delay", "area"]] as const;
const fpga =
  "The ranking is of FPGA slices, whose carry chains make a binary adder nearly free. Gates have no such thing.";

// biome-ignore format: one claim a line
export const rankings: readonly Ranking[] = [
  { paper: papers.lvYao, unit: "lv-yao-dim1", rival: "efstathiou2005-dim1", less: area, why: "It adds zero logic that its rival lacks, and only from n = 16 does the sparse adder save more than that costs." },
  { paper: papers.adderDesign, unit: "vergos2012-sparse", rival: "vergos2002-ppd", less: both, why: "In unit gates the select multiplexer is as slow as the prefix levels it saves. The paper's gain is in fan-out and wiring." },
  { paper: papers.adderDesign, unit: "vergos2012-sparse", rival: "zimmermann1999-dim1", less: both, why: "A Sklansky tree has fewer gates. The paper's areas are of cells sized for speed, which its high fan-out makes large." },
  { paper: papers.compressorMultiplier, unit: "modugu-mul", rival: "vergos2007-mul:reduction=array", less: both },
  { paper: papers.compressorMultiplier, unit: "modugu-mul", rival: "vergos2007-mul", less: both, why: "The paper's baseline is a linear array, as above. With the tree that the baseline's authors use, it is the faster." },
  { paper: papers.unifyingApproach, unit: "vergos2008-weighted", rival: "vergos2008-weighted:core=kogge-stone", less: delay },
  { paper: papers.weightedComponents, unit: "vergos2008-rg", rival: "piestrak1994-rg", less: both },
  { paper: papers.weightedComponents, unit: "vergos2008-moma-count", rival: "piestrak1994-moma", less: both },
  { paper: papers.multiOperandAdders, unit: "vergos2008-moma", rival: "piestrak1994-moma", less: both, why: "The constant operand of the rival's second adder folds away here, and the paper charges for a whole adder." },
  { paper: papers.squarerDesign, unit: "vergos2004-squarer", rival: "efstathiou2005-dim1", less: delay },
  { paper: papers.embeddedConversion, unit: "vassalos2011-adder", rival: "vergos2002-ppd", translated: true, less: delay },
  { paper: papers.embeddedConversion, unit: "vassalos2011-mul-booth", rival: "sousa2005-booth-dim1", translated: true, less: both },
  { paper: papers.universalArchitecture, unit: "sousa2005-booth", rival: "zimmermann1999-booth", less: both },
  { paper: papers.multiplierFamily, unit: "beuchat2004-mul-nxn", rival: "beuchat2004-mul-pp", less: both, why: fpga },
  { paper: papers.multiplierFamily, unit: "beuchat2004-mul-nxn", rival: "lai1992-lowhigh", less: area },
  { paper: papers.boothMultiplyAdd, unit: "efstathiou2013-booth", rival: "vergos2007-mul", less: area },
  { paper: papers.boothMultiplyAdd, unit: "efstathiou2013-booth", rival: "sousa2005-booth", less: area },
  { paper: papers.boothMersenne, unit: "efstathiou2004-booth", rival: "wang1997-mersenne", less: both, why: "A timed tree takes rows at less than the 4 gate delays a level that the paper charges, so halving the rows only just pays for the Booth cells." },
  { paper: papers.boothMersenne, unit: "efstathiou2004-booth", rival: "zimmermann1999-booth-mersenne", less: both, why: "The rival's extra row is plain AND gates, which arrive early and can hide in a timed tree." },
  { paper: papers.balancedSets, unit: "chaves2007-mul", rival: "zimmermann1999-mul", less: delay, why: "It trades the rival's multiplexer for two more rows, which can cost as much. Our rival also has its constant row inside the tree, as Beuchat describes it, where this paper puts it after." },
  { paper: papers.balancedSets, unit: "binary-mul", rival: "chaves2007-mul", less: delay },
  { paper: papers.lowComplexityMultiplier, unit: "reshadinezhad-mul2", rival: "vergos2007-mul", less: area, why: "The paper counts its wired ORs as free. In a netlist each is a gate, and there are about n² of them." },
  { paper: papers.doubleLsb, unit: "jaberipur-dlsb", rival: "jaberipur-fused", less: delay },
  { paper: papers.carrySaveDiminished, unit: "timarchi2008-csdpp", rival: "vergos2002-ppd", less: both, why: "The paper's rival handles zero with a multiplexer; ours masks the propagates, which is faster. Detector b as printed also takes a gate more than the paper says." },
  { paper: papers.complexChannels, unit: "jaberipur-cplx-add", rival: "vergos2008-weighted", less: both },
  { paper: papers.complexChannels, unit: "jaberipur-cplx-mul", rival: "chaves2007-mul", less: both, why: "The four half-width products each end in a carry-propagate adder before they are combined. The paper looks them up in FPGA tables, and claims its gain there." },
  { paper: papers.newCrt, unit: "cao2003-newcrt:adder=high-speed", rival: "cao2003-newcrt:adder=cost-effective", less: delay },
  { paper: papers.newCrt, unit: "cao2003-newcrt:adder=cost-effective", rival: "cao2003-newcrt:adder=high-speed", less: area, why: "The paper passes through one adder twice, and a netlist without loops needs an incrementer for the second pass. With ripple adders, as in the paper, it is still the smaller." },
  { paper: papers.newCrt, unit: "cao2003-newcrt:adder=cost-effective,network=ripple", rival: "cao2003-newcrt:adder=high-speed,network=ripple", less: area },
];
