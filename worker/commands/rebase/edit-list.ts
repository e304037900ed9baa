import { refusal, type GitError } from '../../primitives/errors.ts';
import { counted, joinLines } from '../../primitives/text.ts';
import { editText } from '../../repository/programs/editor.ts';
import { commentCharOf, commentLines, stripSpace } from '../../repository/commits/message.ts';
import type { Repository } from '../../repository/repository.ts';
import type { Range } from './range.ts';
import type { RebaseState } from './state.ts';
import { countCommands, formatTodo, parseTodo, unusableTodo, type Todo } from './todo.ts';

export const TODO = 'git-rebase-todo';
const BACKUP = `${TODO}.backup`;
const HOW_TO_GO_ON =
  'Mend the list with `git rebase --edit-todo` and go on with `git rebase --continue`,\nor give up with `git rebase --abort`.';

const GUIDE = `
The lines are carried out from top to bottom, and you may change their order.

p, pick <commit>          make the commit again
r, reword <commit>        the same, and edit its message
e, edit <commit>          the same, and stop so that it can be amended
s, squash <commit>        fold it into the commit before, and join their messages
f, fixup <commit>         fold it into the commit before, whose message stays;
                          with -C its own message replaces that, and -c edits it
d, drop <commit>          leave the commit out
x, exec <command>         run a command in the shell, and stop if it fails
b, break                  stop here, until \`git rebase --continue\`
l, label <label>          give a name to where HEAD is
t, reset <label>          move HEAD to that place
m, merge <label>          merge that place; with -C <commit> before the label,
                          take that commit's message, and -c edits it
u, update-ref <ref>       move the ref to here when the rebase ends

A commit whose line is deleted is left out.`;

/** Writes the list of a rebase that is starting, and its backup, each with a guide below. */
export function writeFirstList(
  repo: Repository,
  state: RebaseState,
  range: Range,
  items: readonly Todo[],
): void {
  const short = (oid: string): string => repo.abbreviate(oid);
  const commits =
    range.upstream === undefined
      ? short(range.origHead)
      : `${short(range.upstream)}..${short(range.origHead)}`;
  const heading = `Rebase ${commits} onto ${short(range.onto)} (${counted(countCommands(items), 'command')})`;
  writeWithGuide(
    repo,
    state,
    items,
    `\n${commentLines(`${heading}\n${GUIDE} An empty list gives the rebase up.`, commentCharOf(repo.config))}`,
  );
}

/** Has a person edit the list as it is written. Gives what they left, with no comment in it. */
export async function editList(repo: Repository, state: RebaseState): Promise<string> {
  const edited = await editText(repo, {
    purpose: 'todo-list',
    path: state.path(TODO),
    text: state.read(TODO) ?? '',
  });
  return stripSpace(edited, commentCharOf(repo.config));
}

/** Has a person edit what is left of the list of a rebase that has stopped. */
export async function editRemainingList(repo: Repository, state: RebaseState): Promise<Todo[]> {
  const text = stripSpace(state.read(TODO) ?? '', commentCharOf(repo.config));
  const { items, problems } = parseTodo(repo, text, state.has('done'));
  for (const problem of problems) repo.invocation.warn(problem, 'error');
  const guide = commentLines(
    `${GUIDE} Afterwards, run \`git rebase --continue\`.`,
    commentCharOf(repo.config),
  );
  const backup = problems.length > 0 || state.has('dropped') ? state.read(BACKUP) : undefined;
  writeWithGuide(repo, state, items, guide);
  if (backup !== undefined) state.write(BACKUP, backup);
  return checkedList(repo, state, await editList(repo, state));
}

/** Parses a list that a person has edited, and sees that no commit has been lost from it unawares. */
export function checkedList(repo: Repository, state: RebaseState, text: string): Todo[] {
  const { items, problems } = parseTodo(repo, text, state.has('done'));
  if (problems.length > 0) throw unusableTodo(problems, HOW_TO_GO_ON);
  checkNoneMissing(repo, state, items);
  return items;
}

/** Warns or fails, as `rebase.missingCommitsCheck` says, if a commit's line was deleted from the list. */
export function checkNoneMissing(repo: Repository, state: RebaseState, items: readonly Todo[]): void {
  const level = missingCommitsLevel(repo);
  const kept = new Set(items.map(({ commit }) => commit));
  const listed = level === 'ignore' ? [] : parseTodo(repo, state.read(BACKUP) ?? '').items;
  const missing = listed.flatMap(({ commit, text }) =>
    commit && !kept.has(commit) ? ` - ${repo.abbreviate(commit)} ${text}` : [],
  );
  const report = [
    'Warning: some commits may have been dropped accidentally.',
    'Dropped commits (newer to older):',
    ...missing.reverse(),
  ];
  const hint =
    'To leave a commit out on purpose, write `drop` before it. `rebase.missingCommitsCheck` sets how strict this is.';
  if (missing.length > 0 && level === 'error') {
    state.write('dropped', '');
    throw missingCommits(report, `${hint}\n${HOW_TO_GO_ON}`);
  }
  state.remove('dropped');
  if (missing.length === 0) return;
  repo.invocation.warn({ kind: 'refusal-survived', message: report.join('\n'), hint });
}

function missingCommits(report: readonly string[], hint: string): GitError {
  return refusal('would-lose-work', report.join('\n'), { stderr: joinLines(report), hint });
}

function missingCommitsLevel({ config, invocation }: Repository): string {
  const setting = config.get('rebase.missingCommitsCheck') ?? 'ignore';
  if (/^(ignore|warn|error)$/i.test(setting)) return setting.toLowerCase();
  invocation.warn(`unrecognized setting ${setting} for option rebase.missingCommitsCheck. Ignoring.`);
  return 'ignore';
}

function writeWithGuide(repo: Repository, state: RebaseState, items: readonly Todo[], guide: string): void {
  state.write(TODO, formatTodo(repo, items, true) + guide);
  state.write(BACKUP, formatTodo(repo, items) + guide);
}
