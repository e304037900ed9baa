import { wrongOperands } from '../misuse.ts';

/** Operands of which there must be at least one. Too few or too many bring the usage, and no other words. */
export function operandsFor(operands: readonly string[], least: number, most = least): [string, ...string[]] {
  const [first, ...rest] = operands;
  if (first !== undefined && operands.length >= least && operands.length <= most) return [first, ...rest];
  throw wrongOperands();
}
