import {
  GitError,
  type CallOptions,
  type ErrorCode,
  type Handle,
  type Preview,
  type Repo,
} from '../../client/index.ts';
import type { Place } from '../session/place.ts';
import { commandName, reachesServer } from '../shell/git-command.ts';
import { gitLine } from '../shell/words.ts';
import { messageOf } from '../text.ts';

/** What an action would change or lose. */
export type Effects = Omit<Preview<unknown>, 'outcome'>;

/** Some commits under a caption. */
export interface CommitList {
  readonly title: string;
  readonly commits: readonly { readonly oid: string; readonly subject: string }[];
  /** How many there are, if `commits` has only the first. */
  readonly total?: number;
}

/** What is known of an action that reaches a server, without asking that server. */
export interface Outlook {
  readonly signal: 'clear' | 'caution' | 'stop';
  readonly text: string;
  /** The commits that would go out or come in. */
  readonly crossing?: CommitList;
  /** The commits that the server would lose. */
  readonly atStake?: readonly CommitList[];
  /** What would happen here, if the server had nothing new. */
  readonly effects?: Effects;
}

/** Commits on their way to a remote. */
export interface Sending {
  readonly url: string | undefined;
  /** Revisions, or options of `git log` that stand for some. */
  readonly tips: readonly string[];
}

/** Something that a view does to the repository. It runs at the top of the work tree. */
export interface Action<T = unknown> {
  /** What it does, as on a button: `Stage all`. */
  readonly label: string;
  /** The words after `git`. They are run, unless there is a `call`, for which they then stand. */
  readonly argv: readonly string[];
  /** More lines, which follow `argv` in the same step of the undo history. */
  readonly alsoArgv?: readonly (readonly string[])[];
  /** A typed call, or a group of them. Pass `options` on, as they bring progress and cancelling. */
  readonly call?: (repo: Repo, options: CallOptions, git: Handle) => Promise<T>;
  /** The preview of a `call` that does not do just what `argv` would, as with chosen lines. */
  readonly preview?: (preview: Repo['preview'], options: CallOptions) => Promise<Effects>;
  /** In place of the preview, for an action that reaches a server. */
  readonly outlook?: (place: Place, signal?: AbortSignal) => Promise<Outlook>;
  /** What a push sends. It is first searched for commits that lack the person's name. */
  readonly sends?: (place: Place) => Promise<Sending>;
  /**
   * When the preview is shown as a question before the action runs. By default never.
   * `if-head-is-detached` is `if-work-is-lost` for an action that can lose only the commits of a detached HEAD.
   */
  readonly confirm?: 'always' | 'if-work-is-lost' | 'if-head-is-detached';
  /** A question of the action's own, which comes first. False calls the action off. */
  readonly mayRun?: () => Promise<boolean>;
  /** Edits the texts that git prepares. By default they are taken as they are. */
  readonly onEdit?: CallOptions['onEdit'];
  /** A sentence for the preview. */
  readonly about?: string;
  /** What to do about an error, in place of a hint that is written for a terminal. */
  readonly advice?: (failure: Failure) => string | undefined;
  /** What to offer beside an error. */
  readonly waysOut?: (failure: Failure) => readonly Choice[];
  /** Gets the result, whichever button or menu ran the action, once the views show it. */
  after?(result: ActionResult<T>): unknown;
}

/** An entry of a menu that is no action: it opens a view or a dialog. */
export interface Errand {
  readonly label: string;
  readonly choose: () => unknown;
}

export type Choice = Action | Errand;

export interface Failure {
  /** Undefined for a line, whose errors have no codes. */
  readonly code: ErrorCode | undefined;
  readonly message: string;
  readonly hint: string | undefined;
  readonly paths: readonly string[];
}

/** With `conflicts`, the action was stored and has stopped. A line has no `value`. */
export type ActionResult<T = unknown> =
  | { readonly ended: 'done' | 'conflicts'; readonly value: T | undefined }
  | { readonly ended: 'failed'; readonly failure: Failure }
  | { readonly ended: 'cancelled' };

const COMMITTING = new Set(['am', 'cherry-pick', 'commit', 'merge', 'pull', 'rebase', 'revert']);
const NOT_COMMITTING = ['--abort', '--quit', '--ff-only'];

export function isAction(choice: Choice): choice is Action {
  return 'argv' in choice;
}

/** The action as a person would type it. */
export function lineOf({ argv, alsoArgv = [] }: Action): string {
  return [argv, ...alsoArgv].map((words) => gitLine(...words)).join(' && ');
}

/** Whether the action may put the person's name into a commit or a tag that can be pushed. */
export function needsIdentity({ argv, alsoArgv = [] }: Action): boolean {
  return [argv, ...alsoArgv].some((words) => {
    const name = commandName(words) ?? '';
    if (name === 'tag') return words.some((word) => /^(-a|-m|--annotate|--message)/.test(word));
    return COMMITTING.has(name) && !words.some((word) => NOT_COMMITTING.includes(word));
  });
}

/** Whether the action talks to a server, so that it cannot be tried beforehand. */
export function isRemote({ argv }: Action): boolean {
  return reachesServer(argv) || commandName(argv) === 'backfill';
}

export function failureOf(error: unknown): Failure {
  if (!(error instanceof GitError))
    return { code: undefined, message: messageOf(error), hint: undefined, paths: [] };
  return { code: error.code, message: error.message, hint: error.hint, paths: error.paths };
}

/** Takes apart what a failed line printed: git indents paths with a tab, and puts `hint:` before advice. */
export function failureIn({ stdout, stderr }: { stdout: string; stderr: string }): Failure {
  const lines = (stderr.trim() === '' ? stdout : stderr).trimEnd().split('\n');
  const isHint = (line: string): boolean => line.startsWith('hint:');
  const isPath = (line: string): boolean => line.startsWith('\t');
  const said = lines.filter((line) => !isHint(line) && !isPath(line));
  const hints = lines.filter(isHint).map((line) => line.replace(/^hint: ?/, ''));
  return {
    code: undefined,
    message: said.map((line) => line.replace(/^(fatal|error): /, '')).join('\n'),
    hint: hints.join('\n') || undefined,
    paths: lines.filter(isPath).map((line) => line.slice(1)),
  };
}
