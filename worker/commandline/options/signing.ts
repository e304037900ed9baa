import { text } from '../table.ts';

const DEFAULT_KEY = 'true';
const UNSIGNED = 'false';

export const signingOption = text('<key>', 'Sign the commit.', {
  short: 'S',
  bare: DEFAULT_KEY,
  negated: UNSIGNED,
});

/** What `--gpg-sign` asks for: whether to sign, or with which key. Undefined leaves it to `commit.gpgSign`. */
export function signingChoice(value: string | undefined): boolean | string | undefined {
  if (value === DEFAULT_KEY) return true;
  return value === UNSIGNED ? false : value;
}
