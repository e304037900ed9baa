import { Draft } from '../checkout/draft.ts';
import type { PatchJob } from '../checkout/patches/content.ts';
import type { PatchListener, WhitespaceError } from '../checkout/patches/events.ts';
import { PatchPlanner, type PatchVerdict } from '../checkout/patches/plan.ts';
import { flawedLines, ruleFor } from '../checkout/patches/whitespace.ts';
import { fileChangesOf, type FileChange, type Plan } from '../checkout/plan.ts';
import { applyPlan } from '../checkout/writer.ts';
import { Contents } from '../diff/contents.ts';
import { disguiseOf, parsePatch } from '../diff/patch-file/parse.ts';
import { pathOf, reversedFile, type PatchedFile } from '../diff/patch-file/patched-file.ts';
import { corruptPatch } from '../diff/patch-file/reader.ts';
import { clashingOptions, refusal, usageError, type GitError } from '../primitives/errors.ts';
import { wildmatch } from '../primitives/patterns/wildmatch.ts';
import { counted, decodeText } from '../primitives/text.ts';
import type { Index } from '../repository/index/index.ts';
import type { Repository } from '../repository/repository.ts';
import type { ApplyOptions, WhitespaceAction } from './apply/options.ts';

export type ApplySettings = Omit<ApplyOptions, 'patch'>;

export interface AppliedFile {
  readonly path: string;
  /** The source of a rename or a copy. */
  readonly from: string | undefined;
  /** `partial` and `failed` come only with `reject`. */
  readonly result: 'applied' | 'conflicted' | 'partial' | 'failed';
  /** How many hunks its patch has. */
  readonly hunks: number;
  /** The hunks that are in its `.rej` file, counted from 1. */
  readonly rejectedHunks: readonly number[];
}

export interface ApplyOutcome {
  /** Whether all of the patch was applied, with no conflict. */
  readonly clean: boolean;
  /** In the order of the patch. */
  readonly patched: readonly AppliedFile[];
  /** The files that were written or removed. */
  readonly files: readonly FileChange[];
  readonly whitespaceErrors: readonly WhitespaceError[];
}

const WHITESPACE_ACTIONS = ['nowarn', 'warn', 'fix', 'error', 'error-all'] as const;

/** Applies a patch. If any part does not apply, nothing is changed, unless `reject` is set. */
export function apply(repo: Repository, options: ApplyOptions): Promise<ApplyOutcome> {
  return applyFiles(repo, [readPatch(repo, options.patch, options)], options);
}

/** The files of a patch that the options choose, turned round if it is to be taken back. */
export function readPatch(
  { prefix }: Pick<Repository, 'prefix'>,
  patch: string | Uint8Array,
  options: ApplySettings,
  tell: PatchListener = () => undefined,
): PatchedFile[] {
  const { filters = [], reverse, allowEmpty } = options;
  const text = typeof patch === 'string' ? patch : decodeText(patch);
  const files = parsePatch(text, { ...options, prefix });
  if (files.length === 0 && !allowEmpty)
    throw corruptPatch('No valid patches in input (allow with "--allow-empty")', disguiseOf(text));
  const usualAction = filters.some(({ action }) => action === 'include') ? 'exclude' : 'include';
  const chosen = files.filter((file) => {
    const path = pathOf(file);
    const action = filters.find(({ pattern }) => wildmatch(pattern, path))?.action ?? usualAction;
    const isChosen = action === 'include' && (prefix === '' || path.startsWith(`${prefix}/`));
    if (!isChosen) tell({ kind: 'skipped', file });
    return isChosen;
  });
  return reverse ? chosen.map(reversedFile).reverse() : chosen;
}

export function parseWhitespaceAction(text: string): WhitespaceAction {
  const action = text === 'strip' ? 'fix' : WHITESPACE_ACTIONS.find((it) => it === text);
  if (action === undefined) throw usageError('invalid-argument', `unrecognized whitespace option '${text}'`);
  return action;
}

export function whitespaceActionOf({ config }: Repository, options: ApplySettings): WhitespaceAction {
  const usual = options.check ? 'nowarn' : 'warn';
  return options.whitespace ?? parseWhitespaceAction(config.get('apply.whitespace') ?? usual);
}

/** Applies the files of several patches as one. Given a `scratch` index, it changes that and not the repository's. */
export async function applyFiles(
  repo: Repository,
  patches: readonly (readonly PatchedFile[])[],
  options: ApplySettings,
  listener: PatchListener = () => undefined,
  scratch?: Index,
): Promise<ApplyOutcome> {
  const { threeWay, reject, target = threeWay ? 'both' : 'worktree' } = options;
  if (threeWay && reject) throw clashingOptions('--reject', '--3way');
  if (threeWay && target === 'worktree') throw clashingOptions('threeWay', 'target: worktree');
  const action = whitespaceActionOf(repo, options);
  const whitespaceErrors: WhitespaceError[] = [];
  const tell: PatchListener = (event) => {
    if (event.kind === 'whitespace' && action === 'nowarn') return;
    if (event.kind === 'whitespace') whitespaceErrors.push(event.error);
    listener(event);
  };
  const refuseFlaws = (): void => {
    if (action.startsWith('error') && whitespaceErrors.length > 0) throw flawsRefused(whitespaceErrors);
  };

  const contents = new Contents(repo);
  const jobs = patches.flatMap((files, input) =>
    files.map((file): PatchJob => ({ file, input, rule: ruleFor(contents, file) })),
  );
  const checkedKinds = action === 'fix' && !options.reverse ? '+ ' : '+';
  for (const { file, rule, input } of jobs)
    for (const error of flawedLines(file, rule, checkedKinds)) tell({ kind: 'whitespace', error, input });
  refuseFlaws();

  const index = scratch ?? repo.readIndex();
  const settings = {
    ...options,
    target,
    unanchored: options.unidiffZero,
    fixWhitespace: action === 'fix',
    ignoreWhitespace: options.ignoreWhitespace ?? repo.config.get('apply.ignoreWhitespace') === 'change',
  };
  const planner = new PatchPlanner(new Draft(repo), index, patches.flat(), settings, tell);
  const verdicts: PatchVerdict[] = [];
  for (const job of jobs) verdicts.push(await planner.add(job));
  if (!reject && verdicts.some(({ failure }) => failure)) throw doesNotApply(verdicts);
  refuseFlaws();
  planner.checkRoom();

  const plan: Plan = options.check ? { changes: [], obstacles: [] } : planner.finish();
  const { changes } = plan;
  if (changes.length > 0) applyPlan(repo, index, plan);
  // As in git, a patch with rejects stages nothing: it is for a person to finish in the files.
  const isUnfinished = target === 'both' && verdicts.some((it) => it.failure ?? it.rejected.length > 0);
  if (!scratch && !isUnfinished && changes.some((change) => change.index)) repo.writeIndex(index);
  const patched = verdicts.map(appliedFile);
  const clean = patched.every(({ result }) => result === 'applied');
  return { clean, patched, files: fileChangesOf(changes), whitespaceErrors };
}

function appliedFile({ file, failure, rejected, conflicted }: PatchVerdict): AppliedFile {
  let result: AppliedFile['result'] = conflicted ? 'conflicted' : 'applied';
  if (rejected.length > 0) result = 'partial';
  if (failure) result = 'failed';
  return {
    path: pathOf(file),
    from: file.move && file.before?.path,
    result,
    hunks: file.hunks.length,
    rejectedHunks: rejected.map((hunk) => file.hunks.indexOf(hunk) + 1),
  };
}

/** The listener has heard each problem in its turn, so the error has nothing left to print. */
function doesNotApply(verdicts: readonly PatchVerdict[]): GitError {
  const failures = verdicts.flatMap(({ failure }) => failure ?? []);
  return refusal('patch-does-not-apply', failures.map(({ message }) => message).join('\n'), {
    paths: verdicts.filter(({ failure }) => failure).map(({ file }) => pathOf(file)),
    hint: failures.find(({ hint }) => hint)?.hint,
    stderr: '',
  });
}

function flawsRefused(errors: readonly WhitespaceError[]): GitError {
  const message = `${counted(errors.length, 'line adds', 'lines add')} whitespace errors.`;
  return refusal('patch-does-not-apply', message, {
    exitCode: 128,
    paths: [...new Set(errors.map(({ path }) => path))],
    hint: `The first is line ${errors[0]?.line} of the patch. --whitespace=fix corrects them.`,
  });
}
