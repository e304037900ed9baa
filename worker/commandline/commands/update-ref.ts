import { checkRefUpdates, updateRefs, type RefUpdate } from '../../commands/update-ref.ts';
import { fatal, GitError, refusal } from '../../primitives/errors.ts';
import { ZERO_OID, type Oid } from '../../repository/objects/oid.ts';
import { resolveRevision } from '../../history/revisions/revisions.ts';
import type { Cli } from '../cli.ts';
import { wrongOperands } from '../misuse.ts';
import { defineCommand, flag, text, type Line } from '../table.ts';
import { readInstructions } from './update-ref/instructions.ts';

const options = {
  message: text('<reason>', 'The text for the reflog.', { short: 'm', own: true }),
  delete: flag('Delete the ref.', { short: 'd', own: true }),
  noDeref: flag('Change a symbolic ref itself, not the ref that it leads to.'),
  stdin: flag('Read changes from stdin, and make all of them or none.'),
  null: flag('With `--stdin`, take fields that NULs end.', { short: 'z', own: true }),
  createReflog: flag('Keep a reflog for the ref.'),
};

type UpdateLine = Line<typeof options>;

export const command = defineCommand({
  summary: 'Set or delete a ref, if it holds what is expected.',
  usage: ['[<options>] <ref> <new> [<old>]', '[<options>] -d <ref> [<old>]', '[<options>] --stdin [-z]'],
  options,
  completes: ['revision'],
  run(line, cli) {
    const { message, stdin, delete: deleting, null: nul } = line.options;
    if (message === '') throw fatal('invalid-argument', 'Refusing to perform update with empty message.');
    const count = line.operands.length + (deleting ? 1 : 0);
    if (stdin ? count > 0 : nul || count < 2 || count > 3) throw wrongOperands();
    return stdin ? runTransactions(line, cli) : updateOne(line, cli);
  },
});

function updateOne({ options: given, operands }: UpdateLine, { repo }: Cli): void {
  const [name = '', value = '', old] = given.delete ? operands.toSpliced(1, 0, ZERO_OID) : operands;
  const resolve = (revision: string, adjective: string): Oid => {
    const oid = resolveRevision(repo, revision);
    if (oid === undefined) throw fatal('unknown-revision', `${revision}: not a valid ${adjective}SHA1`);
    return oid;
  };
  const oid = resolve(value, '');
  const expected = old === undefined ? undefined : resolve(old || ZERO_OID, 'old ');
  // With -d, git takes an old value of zeros to mean that there is none to check.
  const update = {
    name,
    oid,
    expected: given.delete && expected === ZERO_OID ? undefined : expected,
    noDeref: given.noDeref ?? false,
  };
  withContext(
    () => updateRefs(repo, [update], given),
    ({ code, message, hint }) =>
      given.delete
        ? refusal(code, message, { hint })
        : fatal(code, `update_ref failed for ref '${name}': ${message}`, { hint }),
  );
}

async function runTransactions({ options: given }: UpdateLine, cli: Cli): Promise<void> {
  const { repo } = cli;
  let updates: RefUpdate[] = [];
  let state: 'implicit' | 'start' | 'prepare' | 'commit' | 'abort' = 'implicit';
  for await (const instruction of readInstructions(cli, given.null, given.noDeref)) {
    const closes = instruction === 'commit' || instruction === 'abort';
    if (state === 'prepare' && !closes)
      throw fatal('invalid-argument', 'prepared transactions can only be closed');
    if (state === 'start' && instruction === 'start')
      throw fatal('invalid-argument', 'cannot restart ongoing transaction');
    if ((state === 'commit' || state === 'abort') && instruction !== 'start')
      throw fatal('invalid-argument', 'transaction is closed');
    if (typeof instruction === 'object') {
      updates.push(instruction);
      continue;
    }
    const reword = ({ code, message, hint }: GitError): GitError =>
      fatal(code, `${instruction}: ${message}`, { hint });
    if (instruction === 'prepare') withContext(() => checkRefUpdates(repo, updates), reword);
    if (instruction === 'commit') withContext(() => updateRefs(repo, updates, given), reword);
    if (closes) updates = [];
    state = instruction;
    cli.out(`${instruction}: ok`);
  }
  if (state === 'implicit') updateRefs(repo, updates, given);
}

function withContext(act: () => void, reword: (error: GitError) => GitError): void {
  try {
    act();
  } catch (error) {
    throw error instanceof GitError ? reword(error) : error;
  }
}
