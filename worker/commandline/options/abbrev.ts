import { usageError } from '../../primitives/errors.ts';
import { text } from '../table.ts';

export const abbrevOption = text('<n>', 'Show ids with at least this many digits.', {
  bare: 'auto',
  negated: '0',
});

/** The number of digits that `--abbrev` asks for. Undefined leaves it to `core.abbrev`. */
export function abbreviationLength(option = 'auto'): number | undefined {
  if (option === 'auto') return undefined;
  if (!/^[-+]?\d+$/.test(option))
    throw usageError('invalid-argument', "option `abbrev' expects a numerical value");
  return Number(option) === 0 ? 40 : Math.min(Math.max(Number(option), 4), 40);
}
