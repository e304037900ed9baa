import { fsck, writeLostAndFound, type FsckProblem } from '../../commands/fsck.ts';
import type { Cli } from '../cli.ts';
import { wrongOperands } from '../misuse.ts';
import { defineCommand, flag } from '../table.ts';

/** Git's exit code has a bit for each kind of damage. */
const EXIT_BITS: Record<FsckProblem['kind'], number> = {
  'corrupt-object': 1,
  'malformed-object': 1,
  'corrupt-index': 1,
  'missing-object': 2,
  'bad-ref': 2,
  'bad-reflog': 2,
  'corrupt-pack': 4,
};

export const command = defineCommand({
  summary: 'Check that every object, ref and index is whole.',
  usage: ['[<options>]'],
  options: {
    unreachable: flag('List every object that nothing leads to.'),
    dangling: flag('List those that no other object leads to either, as by default.'),
    reflogs: flag('Count what reflogs lead to as reachable, as by default.'),
    lostFound: flag('Write the dangling objects to lost-found in the git directory.'),
    connectivityOnly: flag('Read no blob, and check no checksum.'),
    nameObjects: flag('Show where each missing file belongs.'),
    full: flag('Check packs too. They always are.', { noNegation: true }),
    strict: flag('Take unsafe names in trees for errors. They always are.', { noNegation: true }),
    progress: flag('Show progress, even with no terminal.'),
  },
  run({ options, operands }, cli) {
    if (operands.length > 0) throw wrongOperands();
    const { problems, unreachable } = fsck(cli.repo, {
      ...options,
      reflogs: options.lostFound ? false : options.reflogs,
    });
    for (const problem of problems) print(cli, problem, options.nameObjects);
    for (const { oid, type, dangling } of unreachable) {
      if (options.unreachable) cli.out(`unreachable ${type} ${oid}`);
      else if (dangling && options.dangling !== false) cli.out(`dangling ${type} ${oid}`);
    }
    if (options.lostFound) writeLostAndFound(cli.repo, unreachable);
    return problems.reduce((code, { kind }) => code | EXIT_BITS[kind], 0);
  },
});

function print(
  cli: Cli,
  { kind, name, message, path, linkedFrom, hint }: FsckProblem,
  withPath: boolean | undefined,
): void {
  if (kind !== 'missing-object') {
    cli.err(message.startsWith('in ') ? `error ${message}` : `error: ${message}`);
    if (hint !== undefined) cli.hint(hint);
    return;
  }
  const [, type = ''] = message.split(' ');
  if (linkedFrom && type !== 'blob') {
    cli.out(`broken link from ${linkedFrom.type.padStart(7)} ${linkedFrom.oid}`);
    cli.out(`              to ${type.padStart(7)} ${name}`);
  }
  cli.out(withPath && path !== undefined ? `${message} (${cli.quote(path)})` : message);
}
