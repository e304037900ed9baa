import { indexPack, type IndexedPack } from '../libgit2/index-pack.ts';
import { loadLibgit2 } from '../libgit2/libgit2.ts';
import { fatal } from '../primitives/errors.ts';
import { resolvePath } from '../primitives/path.ts';
import { expandUserPath } from '../repository/config/config.ts';
import { repositoryAt } from '../repository/discovery.ts';
import type { Invocation } from '../repository/invocation.ts';
import type { Oid } from '../repository/objects/oid.ts';
import { walkObjects, type Reached } from '../repository/objects/reachable.ts';
import { TAGS } from '../repository/refs/names.ts';
import type { Repository } from '../repository/repository.ts';
import { cutHistory } from './cut-history.ts';
import { filterTest } from './promised/filter.ts';
import { receivePush } from './receive-push.ts';
import { storeDownload } from './store-download.ts';
import {
  needsSending,
  type Advertisement,
  type Download,
  type DownloadRequest,
  type PushPlanner,
  type PushUpdate,
  type RemoteRef,
  type SendOptions,
  type Transport,
} from './transport.ts';

/** Fewer objects are copied one by one, which needs no libgit2. */
const PACK_FROM = 500;

/** The repository at a path, which as in git may leave out `.git`. */
export function findLocalRemote(invocation: Invocation, path: string): Repository | undefined {
  const directory = resolvePath(invocation.cwd, expandUserPath(invocation, path));
  // The settings of `-c` are for the repository that the command runs in.
  const other = { ...invocation, overrides: [] };
  return repositoryAt(other, directory) ?? repositoryAt(other, `${directory}.git`);
}

/** A remote on the same volume. It plays the server's part too. */
export class LocalTransport implements Transport {
  constructor(
    private readonly invocation: Invocation,
    private readonly remote: Repository,
  ) {}

  async list(): Promise<Advertisement> {
    const { ref, oid } = this.remote.refs.head();
    const refs = this.visibleRefs('uploadpack');
    return oid === undefined
      ? { refs, unbornHead: ref }
      : { refs: [{ name: 'HEAD', oid, target: ref }, ...refs] };
  }

  async download(request: DownloadRequest): Promise<Download> {
    const unknown = request.wants.find((oid) => !this.remote.objects.has(oid));
    if (unknown !== undefined)
      throw fatal('server-error', `remote error: upload-pack: not our ref ${unknown}`);
    const tags = request.includeTags
      ? this.visibleRefs('uploadpack').filter(({ name }) => name.startsWith(TAGS))
      : [];
    return this.copy(this.remote, request, tags);
  }

  get canFilter(): boolean {
    return this.remote.config.bool('uploadpack.allowFilter') ?? false;
  }

  async downloadById(oids: readonly Oid[]): Promise<IndexedPack> {
    const { objects } = this.remote;
    objects.promised.need(oids);
    const unknown = oids.find((oid) => !objects.has(oid));
    if (unknown !== undefined)
      throw fatal('server-error', `remote error: upload-pack: not our ref ${unknown}`);
    const wanted = new Set(oids);
    return this.pack(
      this.remote,
      walkObjects(objects, oids, { accept: ({ oid, type }) => type !== 'blob' || wanted.has(oid) }),
    );
  }

  async push(from: Repository, plan: PushPlanner, options: SendOptions): Promise<readonly PushUpdate[]> {
    if (options.pushOptions?.length && !this.remote.config.bool('receive.advertisePushOptions')) {
      throw fatal('unsupported', 'the receiving end does not support push options');
    }
    const updates = await plan(this.visibleRefs('receive'));
    if (options.dryRun || !updates.some(needsSending)) return updates;
    await options.beforeSending?.(
      updates,
      this.remote.refs.list().map(({ oid }) => oid),
    );
    const wants = updates.filter(needsSending).flatMap(({ after }) => after ?? []);
    const download = await this.copy(from, { wants, into: this.remote }, []);
    if (download.shallow.length > 0 && !this.remote.config.bool('receive.shallowUpdate')) {
      const reason = 'shallow update not allowed';
      return updates.map((update) =>
        needsSending(update) ? { ...update, status: 'declined', reason } : update,
      );
    }
    storeDownload(this.remote, download, wants);
    return receivePush(this.remote, updates, options);
  }

  /** The refs that `hideRefs` leaves. Its last rule that matches decides. */
  private visibleRefs(service: 'uploadpack' | 'receive'): RemoteRef[] {
    const { refs, objects, config } = this.remote;
    const rules = [...config.getAll('transfer.hideRefs'), ...config.getAll(`${service}.hideRefs`)];
    return refs.list().flatMap((ref) => {
      const rule = rules.findLast((text) =>
        `${ref.name}/`.startsWith(`${text.replace(/^!?\^?|\/+$/g, '')}/`),
      );
      const peeled = objects.peel(ref.oid);
      if (peeled === undefined || (rule !== undefined && !rule.startsWith('!'))) return [];
      return peeled === ref.oid ? ref : { ...ref, peeled };
    });
  }

  private async copy(
    source: Repository,
    request: DownloadRequest,
    tags: readonly RemoteRef[],
  ): Promise<Download> {
    const { objects } = source;
    const { shallow, unshallow } = cutHistory(source, request);
    const edge = new Set(shallow);
    const seen = new Set<Oid>();
    const wanted = new Set(request.wants);
    const passes = request.filter === undefined ? undefined : filterTest(objects, request.filter);
    const accept = (object: Reached): boolean => {
      if (request.into.objects.locate(object.oid) !== undefined) return false;
      if (passes === undefined || wanted.has(object.oid) || passes(object)) return true;
      // It may come again at a smaller depth.
      seen.delete(object.oid);
      return false;
    };
    const walk = {
      seen,
      accept,
      followsParents: (oid: Oid) => !edge.has(oid),
    };
    const tips = [...request.wants, ...unshallow.flatMap((oid) => objects.readCommit(oid).parents)];
    const reached = walkObjects(objects, tips, walk);
    const sent = new Set(reached.map(({ oid }) => oid));
    const followed = tags.filter(({ peeled }) => peeled && sent.has(peeled)).map(({ oid }) => oid);
    const members = [...reached, ...walkObjects(objects, followed, walk)];
    objects.promised.need(members.map(({ oid }) => oid));
    // Only a pack can be marked as a promisor's.
    const isFew = members.length < PACK_FROM && !request.isPromisor;
    return {
      objects: isFew
        ? new Map(members.map(({ oid }) => [oid, objects.read(oid)]))
        : await this.pack(source, members),
      shallow: [...shallow, ...[...objects.shallow].filter((oid) => sent.has(oid))],
      unshallow,
    };
  }

  private async pack({ objects }: Repository, members: readonly Reached[]): Promise<IndexedPack> {
    return indexPack((await loadLibgit2(this.invocation)).buildPack(objects, members));
  }
}
