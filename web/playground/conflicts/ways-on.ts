import type { CallOptions, Handle, PastCommand } from '../../client/index.ts';
import { shellLineIn } from '../shell/undo-step.ts';
import { counted, visibleLine } from '../text.ts';
import { failureIn, type Action } from '../work/action.ts';
import { commitTyped, readPreparedMessage, tidied, withoutGuide } from './prepared-message.ts';
import { stoppedOperation, type Sides } from './sides.ts';

const MOST_NAMED = 10;
/** A line that applies a stash, and does nothing else. */
const STASH_APPLY = /^git stash (apply|pop)( [\w@{}'"/-]+)*$/;

type Output = Awaited<ReturnType<Handle['run']>>;

/** What has been typed in the commit box. */
export interface Typed {
  /** The box's text for a prepared message. */
  over(prepared: string): string;
  /** A new message for the last commit, which has not been committed. */
  amendment(): string | undefined;
}

/** Goes on with what has been typed. The commit gets all its lines, even those with `#`. */
export function continueOf(operation: string, typed: Typed): Action {
  const argv = [operation, '--continue'];
  if (operation === 'am') return { label: 'Continue', argv };
  return {
    label: 'Continue',
    argv,
    async call({ dir }, options, git) {
      const step = { label: argv.join(' '), signal: options.signal };
      const output = await git.group((group) => goOn(group, dir, operation, typed, options), step);
      // A stop at the next conflict fails too, and must be stored, so this is thrown outside the group.
      if (output && output.exitCode !== 0) throw new Error(failureIn(output).message);
    },
  };
}

async function goOn(
  git: Handle,
  cwd: string,
  operation: string,
  typed: Typed,
  { signal, onProgress }: CallOptions,
): Promise<Output | undefined> {
  const repo = git.repo(cwd);
  const prepared = await readPreparedMessage(git, cwd);
  const hasStaged = (await repo.status()).changes.some(({ staged }) => staged);
  const commits = prepared.text !== '' && (hasStaged || operation === 'merge');
  let message = commits ? tidied(typed.over(prepared.text)) : undefined;
  if (message === '') throw new Error('The commit needs a message.');
  const run = { cwd, signal, onProgress };

  if (operation !== 'rebase') {
    if (message !== undefined) {
      await repo.commit({ message, cleanup: 'whitespace', signal });
      if (stoppedOperation(await repo.status()) !== operation) return undefined;
    }
    return git.run([operation, '--continue'], { ...run, onEdit: ({ text }) => text });
  }

  const amendment = prepared.text === '' ? typed.amendment() : undefined;
  if (amendment?.trim()) await commitTyped(git, cwd, { message: amendment, amend: true, signal });
  if (prepared.listed) {
    if (message !== undefined && message !== prepared.text) await prepared.listed.reword(message);
    message = undefined;
  }
  // Only the rebase's own commit keeps the author. Its first edit is of that message, and any other of a later step's.
  const onEdit = ({ text }: { text: string }): string => {
    const edited = message ?? tidied(withoutGuide(text));
    message = undefined;
    return `${edited}\n`;
  };
  return git.run(['-c', 'commit.cleanup=verbatim', 'rebase', '--continue'], { ...run, onEdit });
}

export function skipOf(operation: string): Action {
  const about = 'Leaves out the commit that has stopped, and goes on.';
  return { label: 'Skip', argv: [operation, '--skip'], about, confirm: 'always' };
}

export function abortOf(operation: string): Action {
  const about = `Goes back to before the ${operation === 'am' ? 'patches' : operation}.`;
  return { label: 'Abort', argv: [operation, '--abort'], about, confirm: 'if-work-is-lost' };
}

/** Git has no `--abort` for these. After `switch -m`, a reset would take the person's edits along, so there is none. */
export function wayBack(sides: Sides | undefined, past: readonly PastCommand[]): Action | undefined {
  if (sides?.cause !== 'stash' && sides?.cause !== 'squash') return undefined;
  const { cause, unstashed = [] } = sides;
  if (cause === 'stash' && endsInStashApply(past)) {
    return {
      label: 'Abort',
      argv: ['undo'],
      about: 'Goes back to before the stash was applied. Your other work and the stash stay.',
      async call(repo) {
        if (!endsInStashApply(await repo.history.list()))
          throw new Error('Something else has been done since the stash was applied.');
        return repo.undo();
      },
    };
  }
  const about = [
    'Takes out all that is staged or in conflict.',
    cause === 'stash' && 'The stash stays in the list.',
    unstashed.length > 0 &&
      `The staged work in ${listed(unstashed)} is not in that stash, and would be lost.`,
  ];
  return {
    label: 'Abort',
    argv: ['reset', '--merge'],
    about: about.filter(Boolean).join(' '),
    confirm: 'always',
  };
}

function endsInStashApply(past: readonly PastCommand[]): boolean {
  const last = past.find(({ state }) => state !== 'undone');
  return last !== undefined && STASH_APPLY.test(shellLineIn(last.label) ?? `git ${last.label}`);
}

function listed(paths: readonly string[]): string {
  const named = paths.slice(0, MOST_NAMED).map(visibleLine).join(', ');
  return paths.length > MOST_NAMED
    ? `${named} and ${counted(paths.length - MOST_NAMED, 'other file')}`
    : named;
}
