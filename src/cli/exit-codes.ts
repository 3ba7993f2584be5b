import type { Status } from "../sim/run.ts";

export const exitCodes = {
  success: 0,
  failed: 1,
  usage: 2,
  assembly: 3,
  fault: 4,
  limit: 5,
  internal: 70,
  interrupted: 130,
} as const;

export const exitCodeOfStatus: Readonly<Record<Status, number>> = {
  ok: exitCodes.success,
  exit: exitCodes.failed,
  fault: exitCodes.fault,
  overflow: exitCodes.fault,
  limit: exitCodes.limit,
};
