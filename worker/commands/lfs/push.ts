import { expandRef } from '../../history/revisions/revisions.ts';
import { decodeText } from '../../primitives/text.ts';
import type { PointerAt } from '../../remote/lfs/failures.ts';
import { lfsRemoteName } from '../../remote/lfs/settings.ts';
import type { LfsTransferOutcome } from '../../remote/lfs/transfer.ts';
import { uploadContents, type UploadTarget } from '../../remote/lfs/upload.ts';
import { compareWithRemote } from '../../remote/push-pack.ts';
import { needsSending, type PushUpdate } from '../../remote/transport.ts';
import { envFlag } from '../../repository/config/config.ts';
import { LfsObjects } from '../../repository/convert/lfs.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import { lookUpPath } from '../../repository/objects/tree-walk.ts';
import { isRegular } from '../../repository/objects/tree.ts';
import { findHook } from '../../repository/programs/programs.ts';
import { HEADS, REMOTES, TAGS } from '../../repository/refs/names.ts';
import type { Repository } from '../../repository/repository.ts';
import { pushRemoteOf } from '../../repository/revisions/refs.ts';
import { declareIrreversible } from '../../repository/state/undoable.ts';
import { readText } from '../../storage/files.ts';
import { pointersReached, requireRevision, tipsBelow } from './scan.ts';

export interface LfsPushOptions {
  /** A remote's name, a URL or a path. By default the one that `push` would take. */
  readonly remote?: string;
  /** Whose history to upload the contents of. By default HEAD's, or with `all`, that of every branch and tag. */
  readonly revisions?: readonly string[];
  /** Whether to include the commits that the remote's tracking branches have. */
  readonly all?: boolean;
  /** Whether only to list the files. */
  readonly dryRun?: boolean;
}

export interface LfsPushOutcome extends LfsTransferOutcome {
  /** Each version that was offered to the remote, with its content's SHA-256. */
  readonly files: readonly { readonly path: string; readonly oid: string }[];
}

/** Uploads contents, and moves no ref. */
export async function pushLfs(repo: Repository, options: LfsPushOptions = {}): Promise<LfsPushOutcome> {
  const { remote = lfsPushRemoteName(repo), all, revisions = all ? undefined : ['HEAD'] } = options;
  const tips = revisions?.map((text) => requireRevision(repo, text)) ?? tipsBelow(repo, [HEADS, TAGS]);
  const known = all ? [] : tipsBelow(repo, [`${REMOTES}${remote}/`]);
  const found = pointersToSend(repo, tips, known);
  const files = found.map(({ path, pointer }) => ({ path, oid: pointer.oid }));
  if (options.dryRun) return { files, objects: 0, bytes: 0, failures: [] };
  const ref = revisions?.length === 1 ? expandRef(repo, revisions[0] ?? '')[0] : undefined;
  return { files, ...(await uploadContents(repo, { remote, ref }, found)) };
}

/** Uploads the contents that a push's commits name, or throws. `known` is what the remote's refs are at. */
export async function uploadBeforePush(
  repo: Repository,
  target: UploadTarget,
  updates: readonly PushUpdate[],
  known: readonly Oid[],
): Promise<void> {
  if (envFlag(repo.invocation.env, 'GIT_LFS_SKIP_PUSH') || isUploadedByHook(repo)) return;
  const sent = updates.filter((update) => needsSending(update) && update.after !== undefined);
  const tips = sent.flatMap(({ after }) => after ?? []);
  const usesLfs = new LfsObjects(repo).exists || tips.some((tip) => namesLfsFilter(repo, tip));
  const files = usesLfs ? pointersToSend(repo, tips, known) : [];
  if (files.length === 0) return;
  if (/^https?:/i.test(target.url ?? '')) declareIrreversible(repo.invocation, 'push');
  await uploadContents(repo, { ...target, ref: sent.length === 1 ? sent[0]?.destination : undefined }, files);
}

function pointersToSend(repo: Repository, tips: readonly Oid[], known: readonly Oid[]): PointerAt[] {
  return pointersReached(repo, compareWithRemote(repo, { tips, known, replaced: [] }).members);
}

/** In the bin, git-lfs's own hook has run. */
function isUploadedByHook(repo: Repository): boolean {
  const hook = repo.invocation.programs && findHook(repo, 'pre-push');
  return hook !== undefined && /\bgit[ -]lfs pre-push\b/.test(readText(repo.volume, hook) ?? '');
}

/** Whether a commit's top `.gitattributes` does. That spares other repositories a look at every blob. */
function namesLfsFilter({ objects }: Repository, tip: Oid): boolean {
  const tree = objects.peel(tip, 'tree');
  const file = tree && lookUpPath(objects, tree, '.gitattributes');
  if (!file || !isRegular(file.mode) || !objects.has(file.oid)) return false;
  return decodeText(objects.readBlob(file.oid)).includes('filter=lfs');
}

function lfsPushRemoteName(repo: Repository): string {
  const { branch } = repo.refs.head();
  const usual = branch === undefined ? repo.config.text('remote.pushDefault') : pushRemoteOf(repo, branch);
  return usual ?? lfsRemoteName(repo);
}
