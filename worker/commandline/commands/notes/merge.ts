import {
  mergeNotes,
  NOTES_STRATEGIES,
  type MergeNotesOutcome,
  type NoteClash,
} from '../../../commands/notes/merge.ts';
import {
  abortNotesMerge,
  continueNotesMerge,
  StoppedNotesMerge,
} from '../../../commands/notes/stopped-merge.ts';
import { usageError } from '../../../primitives/errors.ts';
import type { Cli } from '../../cli.ts';
import { exclusive } from '../../exclusions.ts';
import { choice, defineCommand, flag } from '../../table.ts';
import { refOption } from './options.ts';

/** What git says before the id of a note that both sides changed. */
const DOINGS = {
  manual: 'Auto-merging notes for',
  ours: 'Using local notes for',
  theirs: 'Using remote notes for',
  union: 'Concatenating local and remote notes for',
  cat_sort_uniq: 'Concatenating unique lines in local and remote notes for',
};

export const merge = defineCommand({
  summary: 'Merge other notes into these.',
  usage: ['[-q] [-s <strategy>] <notes-ref>', '(--commit | --abort)'],
  options: {
    ...refOption,
    strategy: choice(NOTES_STRATEGIES, 'What settles a note that both sides changed.', { short: 's' }),
    commit: flag('End a merge that has stopped, with the notes in `.git/NOTES_MERGE_WORKTREE`.'),
    abort: flag('Give up a merge that has stopped.'),
    quiet: flag('Print only the conflicts.', { short: 'q' }),
    verbose: flag('Name each note that both sides changed, as is the default.', { short: 'v' }),
  },
  exclusions: [
    exclusive(['--commit', '--abort', '--strategy'], {
      error: () => usageError('invalid-argument', 'cannot mix --commit, --abort or -s/--strategy'),
    }),
  ],
  async run({ options, operands }, cli) {
    const { repo } = cli;
    const resumes = options.commit || options.abort;
    if (resumes && operands.length > 0) throw usageError('invalid-argument', 'too many arguments');
    if (options.abort) return abortNotesMerge(repo);
    if (options.commit) return void continueNotesMerge(repo);

    const [from, another] = operands;
    if (from === undefined || another !== undefined)
      throw usageError('invalid-argument', 'must specify a notes ref to merge');
    const outcome = await mergeNotes(repo, { ...options, from });
    report(cli, outcome, options.quiet && !options.verbose);
    return outcome.result === 'conflicted' ? 1 : 0;
  },
});

function report(cli: Cli, outcome: MergeNotesOutcome, isQuiet: boolean | undefined): void {
  const { result, strategy, settled, conflicts } = outcome;
  const say = (line: string): void => (isQuiet ? undefined : cli.out(line));
  if (result === 'up-to-date') say('Already up to date.');
  if (result === 'fast-forward') say('Fast-forward');
  for (const clash of [...settled, ...conflicts]) {
    say(`${DOINGS[strategy]} ${clash.object}`);
    if (result === 'conflicted') cli.out(conflictLine(clash, outcome));
  }
  if (result !== 'conflicted') return;
  const folder = cli.repo.displayPath(new StoppedNotesMerge(cli.repo).folder);
  cli.err(
    `Automatic notes merge failed. Fix conflicts in ${folder} and commit the result with 'git notes merge --commit', or abort the merge with 'git notes merge --abort'.`,
  );
}

function conflictLine({ object, base, ours, theirs }: NoteClash, { ref, from }: MergeNotesOutcome): string {
  if (ours && theirs)
    return `CONFLICT (${base ? 'content' : 'add/add'}): Merge conflict in notes for object ${object}`;
  const deleting = ours ? from : ref;
  const keeping = ours ? ref : from;
  return `CONFLICT (delete/modify): Notes for object ${object} deleted in ${deleting} and modified in ${keeping}. Version from ${keeping} left in tree.`;
}
