/** Byte addresses. Residue memory is a separate space, addressed in cells from 0. */
export const memoryMap = {
  text: 0,
  data: 0x1000_0000,
  /** Input and output buffers lie from here up, each in pages of its own with an unmapped page after it. */
  buffers: 0x2000_0000,
  /** The stack grows down from here. */
  stackTop: 0x7fff_fff0,
  stackBytes: 0x10_0000 - 16,
  /** Every region starts in a page of its own. */
  pageBits: 20,
} as const;
