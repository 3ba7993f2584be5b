/** ABI names of x0..x31. `fp` is a second name for s0. */
export const scalarNames: readonly string[] = [
  ..."zero ra sp gp tp t0 t1 t2 s0 s1 a0 a1 a2 a3 a4 a5".split(" "),
  ..."a6 a7 s2 s3 s4 s5 s6 s7 s8 s9 s10 s11 t3 t4 t5 t6".split(" "),
];

export const residueRegisterCount = 32;

/** `rns.sum` adds up to this many consecutive registers. */
export const sumOperands = 4;

/** Hardware loops nest this deep. */
export const loopDepth = 8;
