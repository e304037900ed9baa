import { refusalFor, type GitError } from '../../primitives/errors.ts';
import { joinLines, splitLines } from '../../primitives/text.ts';
import { commentCharOf } from '../../repository/commits/message.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import type { Repository } from '../../repository/repository.ts';
import { resolveCommit } from '../../history/revisions/revisions.ts';

// The to-do list of a rebase, as git-rebase(1) describes it.

const LETTERS = {
  pick: 'p',
  reword: 'r',
  edit: 'e',
  squash: 's',
  fixup: 'f',
  drop: 'd',
  exec: 'x',
  break: 'b',
  label: 'l',
  reset: 't',
  merge: 'm',
  'update-ref': 'u',
  noop: 'noop',
} as const;

export type Verb = keyof typeof LETTERS;

/** One line. Blank lines count as comments. */
export interface Todo {
  readonly verb: Verb | 'comment';
  /** For `fixup` and `merge`: take the commit's message as it is, or edit it. */
  readonly flag?: '-C' | '-c' | undefined;
  readonly commit?: Oid | undefined;
  /** The rest of the line: a subject, a label or a command. */
  readonly text: string;
}

export interface ParsedTodo {
  /** A line that makes no sense is here as a comment. */
  readonly items: Todo[];
  /** Git's errors about such lines. */
  readonly problems: string[];
}

/** Marks a `fixup` whose commit holds nothing but a new message for its parent. */
export const NEW_MESSAGE = '(new message) ';

export const comment = (text: string): Todo => ({ verb: 'comment', text });

export function isFixup(item: Todo | undefined): boolean {
  return item?.verb === 'fixup' || item?.verb === 'squash';
}

/** Whether a line does nothing when its turn comes. */
export function isIdle({ verb }: Todo): boolean {
  return verb === 'comment' || verb === 'noop' || verb === 'drop';
}

export function countCommands(items: readonly Todo[]): number {
  return items.filter(({ verb }) => verb !== 'comment').length;
}

/** `started` is whether there is a commit already for a first `fixup` to go into. */
export function parseTodo(repo: Repository, text: string, started = true): ParsedTodo {
  const commentChar = commentCharOf(repo.config);
  const problems: string[] = [];
  const items = splitLines(text).map((raw, at) => {
    const line = raw.replace(/\r$/, '').replace(/^[ \t]+/, '');
    if (line === '' || line.startsWith(commentChar)) return comment(line);
    const item = parseLine(repo, line);
    if (Array.isArray(item)) {
      problems.push(...item, `invalid line ${at + 1}: ${raw}`);
      return comment(raw);
    }
    if (isFixup(item) && !started) problems.push(`cannot '${item.verb}' without a previous commit`);
    started ||= !isIdle(item) && !isFixup(item);
    return item;
  });
  return { items, problems };
}

/**
 * Parses one line. For a faulty one it gives the errors instead, of which an unknown verb has none of its own.
 */
function parseLine(repo: Repository, line: string): Todo | string[] {
  const [, word, rest = ''] = /^([^ \t]*)[ \t]*(.*)$/s.exec(line) ?? [];
  const verb = (Object.keys(LETTERS) as Verb[]).find((known) => known === word || LETTERS[known] === word);
  if (verb === undefined) return [];
  if (verb === 'break' || verb === 'noop')
    return rest === '' ? { verb, text: '' } : [`${verb} does not accept arguments: '${rest}'`];
  if (rest === '') return [`missing arguments for ${verb}`];
  if (verb === 'exec' || verb === 'label' || verb === 'reset' || verb === 'update-ref')
    return { verb, text: rest };

  const flag =
    verb === 'fixup' || verb === 'merge'
      ? (['-C', '-c'] as const).find((it) => rest.startsWith(it))
      : undefined;
  if (verb === 'merge' && flag === undefined) return { verb, text: rest };
  const [, name = '', text = ''] = /^[ \t]*([^ \t]*)[ \t]*(.*)$/s.exec(rest.slice(flag?.length)) ?? [];
  const commit = resolveCommit(repo, name);
  return commit === undefined ? [`could not parse '${name}'`] : { verb, flag, commit, text };
}

/** `forPerson` shortens the ids, and with `rebase.abbreviateCommands` the verbs. */
export function formatTodo(repo: Repository, items: readonly Todo[], forPerson = false): string {
  const byLetter = forPerson && repo.config.bool('rebase.abbreviateCommands');
  const lines = items.map(({ verb, flag, commit, text }) => {
    if (verb === 'comment') return text;
    const id = commit && forPerson ? repo.abbreviate(commit) : commit;
    return [byLetter ? LETTERS[verb] : verb, flag, id, text].filter(Boolean).join(' ');
  });
  return joinLines(lines);
}

export function unusableTodo(problems: readonly string[], hint?: string): GitError {
  return refusalFor('invalid-argument', problems, { hint });
}
