import { planReset } from '../checkout/plan-reset.ts';
import { disguiseOf } from '../diff/patch-file/parse.ts';
import { fatal, type GitError } from '../primitives/errors.ts';
import { decodeText, encodeText } from '../primitives/text.ts';
import { committer } from '../repository/commits/identity.ts';
import type { Oid } from '../repository/objects/oid.ts';
import type { Repository } from '../repository/repository.ts';
import { clearBranchState } from '../repository/state/operation-state.ts';
import { looksLikeMail, splitMailbox } from './am/mail.ts';
import type { AmListener, AmOptions, AmOutcome, AmResumeOptions } from './am/options.ts';
import { AmRun, changedPaths } from './am/run.ts';
import { AmState } from './am/state.ts';
import { applyResetPlan } from './reset.ts';

export interface AmContinueOptions extends AmResumeOptions {
  /** Makes an empty commit of a mail that has no patch. */
  readonly allowEmpty?: boolean;
}

/** The mail at which a series has stopped. */
export interface CurrentPatch {
  /** Counted from 1. */
  readonly number: number;
  readonly total: number;
  readonly mail: Uint8Array<ArrayBuffer>;
  /** The part of it that is applied. */
  readonly patch: Uint8Array<ArrayBuffer>;
}

const unheard: AmListener = () => undefined;

/** Makes a commit of each mail. `quiet` is only noted, for the command lines that go on with the series. */
export function am(repo: Repository, options: AmOptions, tell = unheard, quiet = false): Promise<AmOutcome> {
  const { config, refs } = repo;
  repo.requireWorkTree();
  const state = new AmState(repo);
  if (state.has())
    throw fatal(
      'operation-in-progress',
      `previous rebase directory ${state.shownPath()} still exists but mbox given.`,
      {
        hint: '`git status` tells what has stopped, and how to go on or give up.',
      },
    );
  const splitting = {
    keepCr: options.keepCr ?? config.bool('am.keepCr'),
    unquotes: options.format === 'mboxrd',
  };
  const mails = options.mails.flatMap((mailbox) => splitMailbox(mailText(mailbox, options), splitting));
  if (mails.length === 0 && options.mails.length > 0 && options.format === undefined)
    throw noMail('The file is empty.');
  const dirty = changedPaths(repo);
  if (dirty.length > 0)
    throw fatal('would-lose-work', `Dirty index: cannot apply patches (dirty: ${dirty.join(' ')})`, {
      paths: dirty,
      hint: 'Commit or stash what is staged first.',
    });
  // Without a committer, fail before anything is written.
  committer(repo);

  const threeWay = options.threeWay ?? config.bool('am.threeWay');
  const messageId = options.messageId ?? config.bool('am.messageId');
  state.begin(mails, { ...options, threeWay, messageId }, quiet);
  const head = refs.resolve('HEAD');
  if (head === undefined) refs.delete('ORIG_HEAD');
  else refs.update('ORIG_HEAD', head, 'am');
  return new AmRun(repo, state, options, tell).run();
}

export function continueAm(
  repo: Repository,
  options: AmContinueOptions = {},
  tell = unheard,
): Promise<AmOutcome> {
  return new AmRun(repo, AmState.stopped(repo), options, tell).continue(options.allowEmpty ?? false);
}

export async function skipAm(
  repo: Repository,
  options: AmResumeOptions = {},
  tell = unheard,
): Promise<AmOutcome> {
  const state = AmState.stopped(repo);
  await resetFiles(repo, repo.refs.resolve('HEAD'));
  state.moveTo(state.position + 1);
  return new AmRun(repo, state, options, tell).run();
}

/** Goes back to before the first mail, unless HEAD has been moved since the stop. */
export async function abortAm(repo: Repository): Promise<void> {
  const { refs } = repo;
  const state = AmState.stopped(repo);
  const head = refs.head();
  const hasMoved = (state.line('abort-safety') || undefined) !== head.oid;
  if (hasMoved) repo.invocation.warn('HEAD has moved since the series stopped, so it stays where it is');
  // Git leaves `dirtyindex` if it has refused to start over staged changes. Those must stay.
  else if (!state.has('dirtyindex')) {
    const original = refs.resolve('ORIG_HEAD');
    await resetFiles(repo, original);
    if (original !== undefined) refs.update('HEAD', original, 'am --abort');
    else if (head.ref !== undefined) refs.delete(head.ref);
  }
  state.removeAll();
}

export function quitAm(repo: Repository): void {
  AmState.stopped(repo).removeAll();
}

export function currentPatch(repo: Repository): CurrentPatch {
  const state = AmState.stopped(repo);
  const mail = encodeText(state.mail ?? '');
  return { number: state.position, total: state.total, mail, patch: encodeText(state.read('patch') ?? '') };
}

function mailText(mailbox: string | Uint8Array, { format }: AmOptions): string {
  const text = typeof mailbox === 'string' ? mailbox : decodeText(mailbox);
  if (text === '' || format !== undefined || looksLikeMail(text)) return text;
  throw noMail(disguiseOf(text) ?? 'Line 1 is no mail header. For a diff that is no mail, use `git apply`.');
}

function noMail(hint: string): GitError {
  const message = 'Patch format detection failed.';
  return fatal('corrupt-patch', message, { stderr: `${message}\n`, hint });
}

/** Takes back what is staged or in conflict, and keeps the edits to other files. */
async function resetFiles(repo: Repository, commit: Oid | undefined): Promise<void> {
  const index = repo.readIndex();
  const plan = planReset(repo, index, repo.objects.treeOf(commit), {});
  await applyResetPlan(repo, index, plan, { force: false, recurseSubmodules: false });
  index.resolveUndo.clear();
  repo.writeIndex(index);
  clearBranchState(repo);
}
