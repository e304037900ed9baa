import { usageError } from '../../primitives/errors.ts';
import { badSetting } from '../../repository/config/config.ts';
import { parseColor } from '../../repository/config/color.ts';
import type { Cli } from '../cli.ts';
import { choice } from '../table.ts';

export const RESET = '\x1b[m';

export const colorOption = choice(['always', 'auto', 'never'], 'When to use colour.', {
  bare: 'always',
  negated: 'never',
  invalid: () => usageError('invalid-argument', 'option `color\' expects "always", "auto", or "never"'),
});

/** Whether to use colour: by `--color`, else by `color.<command>`, else by `color.ui`. */
export function wantsColor(cli: Cli, command: string, option?: 'always' | 'auto' | 'never'): boolean {
  const key = cli.config.has(`color.${command}`) ? `color.${command}` : 'color.ui';
  const when = option ?? cli.config.get(key)?.toLowerCase() ?? 'auto';
  if (when === 'always' || when === 'never') return when === 'always';
  const canShow = cli.terminal.interactive && cli.invocation.env.TERM !== 'dumb';
  return canShow && (when === 'auto' || cli.config.bool(key) === true);
}

/** The escape sequence for a slot such as `color.branch.current`. `fallback` is in git's words, as `bold red`. */
export function slotColor(cli: Cli, key: string, fallback: string): string {
  const entry = cli.config.entriesOf(key).at(-1);
  const sequence = parseColor(cli.config.text(key) ?? fallback);
  if (sequence === undefined && entry) throw badSetting(entry, `invalid color value: ${entry.value}`);
  return sequence ?? '';
}
