import {
  addSparse,
  disableSparse,
  extendSparse,
  initSparse,
  listSparse,
  reapplySparse,
  replaceSparse,
  requireSparse,
  setSparse,
  usesCone,
} from '../../commands/sparse-checkout.ts';
import { fatal, usageError } from '../../primitives/errors.ts';
import { decodeText, splitLines } from '../../primitives/text.ts';
import { unquotePath } from '../../primitives/path-quoting.ts';
import { warnIfMisread } from '../../repository/rules/saved-text.ts';
import type { Cli } from '../cli.ts';
import { defineCommand, flag } from '../table.ts';

const modeOptions = {
  cone: flag('Take directories, not patterns. On by default for a new sparse checkout.'),
  sparseIndex: flag('List each directory outside the cone as one entry of the index file.'),
};

const pathOptions = {
  skipChecks: flag('Take a directory as it is, though it looks like a pattern or a file.', {
    noNegation: true,
  }),
  stdin: flag('Read the paths from stdin, one a line.'),
};

const set = defineCommand({
  summary: 'Check out only these directories or patterns.',
  usage: ['[<options>] (--stdin | <path>...)'],
  options: { ...modeOptions, ...pathOptions },
  completes: ['path'],
  unknownOption: () => undefined,
  async run({ options, operands }, cli) {
    const cone = usesCone(cli.repo, options);
    if (options.stdin) replaceSparse(cli.repo, await readPathLines(cli, cone), options);
    else setSparse(cli.repo, { ...options, paths: operands });
  },
});

const add = defineCommand({
  summary: 'Check out these directories or patterns as well.',
  usage: ['[--skip-checks] (--stdin | <path>...)'],
  options: pathOptions,
  completes: ['path'],
  unknownOption: () => undefined,
  async run({ options, operands }, cli) {
    requireSparse(cli.repo, 'no sparse-checkout to add to');
    if (options.stdin) extendSparse(cli.repo, await readPathLines(cli, usesCone(cli.repo, {})));
    else addSparse(cli.repo, { ...options, paths: operands });
  },
});

const list = defineCommand({
  summary: 'Print the directories or patterns.',
  usage: [''],
  options: {},
  run(_line, cli) {
    requireSparse(cli.repo, 'this worktree is not sparse');
    const { mode, paths } = listSparse(cli.repo);
    if (mode === 'off')
      cli.invocation.warn('this worktree is not sparse (sparse-checkout file may not exist)');
    for (const path of paths) cli.out(mode === 'cone' ? cli.quote(path) : path);
  },
});

const init = defineCommand({
  summary: 'Start a sparse checkout with its last patterns, or with just the files at the top.',
  usage: ['[<options>]'],
  options: modeOptions,
  run({ options }, cli) {
    initSparse(cli.repo, options);
  },
});

const reapply = defineCommand({
  summary: 'Make the work tree follow the patterns again.',
  usage: ['[<options>]'],
  options: modeOptions,
  run({ options }, cli) {
    reapplySparse(cli.repo, options);
  },
});

const disable = defineCommand({
  summary: 'Check out every tracked file again.',
  usage: [''],
  options: {},
  run(_line, cli) {
    disableSparse(cli.repo);
  },
});

export const command = defineCommand({
  summary: 'Keep only some of the tracked files in the work tree.',
  usage: ['(init | list | set | add | reapply | disable) [<options>]'],
  options: {},
  subcommands: { init, list, set, add, reapply, disable },
  run({ operands: [word] }) {
    throw usageError(
      'invalid-argument',
      word === undefined ? 'need a subcommand' : `unknown subcommand: \`${word}'`,
    );
  },
});

/** Directories may be quoted, as `git ls-tree` prints them. Patterns stand as they are. */
async function readPathLines(cli: Cli, cone: boolean): Promise<string[]> {
  const bytes = await cli.stdin();
  warnIfMisread(cli.invocation, bytes, 'stdin');
  return splitLines(decodeText(bytes)).map((raw) => {
    const line = raw.replace(/\r$/, '');
    const path = cone ? unquotePath(line) : line;
    if (path === undefined) throw fatal('invalid-argument', `unable to unquote C-style string '${line}'`);
    return path;
  });
}
