import type { FormatCommit } from '../../commands/archive.ts';
import type { Invocation } from '../../repository/invocation.ts';
import { Cli, type Terminal } from '../cli.ts';
import { Facts } from './log/facts.ts';
import { compileTemplate } from './log/template.ts';

const NO_TERMINAL: Terminal = {
  interactive: false,
  columns: 80,
  write: () => undefined,
  readLine: async () => undefined,
  readAll: async () => new Uint8Array(),
};

/** Fills in the formats of `log --format` for a text that goes into a file, and not to a terminal. */
export function commitFormatter(invocation: Invocation): FormatCommit {
  let facts: Facts | undefined;
  return (commit, format) => {
    facts ??= new Facts(new Cli(invocation, NO_TERMINAL));
    return compileTemplate(facts, format)({ commit });
  };
}
