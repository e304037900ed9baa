import { blobsNeeded } from '../../checkout/blobs.ts';
import type { Plan } from '../../checkout/plan.ts';
import { withoutCredentials } from '../../remote/address.ts';
import { normalFilter, registerPromisor } from '../../remote/promised/filter.ts';
import { storeFetched } from '../../remote/promised/download.ts';
import { findRemote } from '../../remote/remote.ts';
import type { Transport } from '../../remote/transport.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import type { Repository } from '../../repository/repository.ts';
import type { CloneOptions } from './options.ts';
import { walkObjects, type Reached } from '../../repository/objects/reachable.ts';

/** What a clone leaves out, if anything. */
export function cloneFilter({ filter, lazy }: CloneOptions): string | undefined {
  if (filter !== undefined) return normalFilter(filter);
  return lazy ? 'blob:none' : undefined;
}

export function configurePartial(repo: Repository, remote: string, options: CloneOptions): void {
  const filter = cloneFilter(options);
  if (filter === undefined) return;
  registerPromisor(repo, remote, filter);
  // Any later command may download, and so may `git.fs`, which takes no options.
  const { corsProxy } = repo.invocation.http;
  const [url] = findRemote(repo.config, remote).urls;
  if (corsProxy && /^https?:/i.test(url)) {
    repo.editConfig((file) => file.set(`http.${withoutCredentials(url)}.corsProxy`, corsProxy));
  }
  if (!options.lazy) return;
  repo.editConfig((file) => file.set(`remote.${remote}.lazy`, 'true'));
  if (repo.volume.link === undefined) {
    repo.invocation.warn(
      'a disk cannot hold lazy files, so those that are checked out are downloaded at once',
    );
  } else {
    keepPromisorUrl(repo, remote);
  }
}

/**
 * Names the remote's URL as the promisor that is asked last. A lazy clone lacks even HEAD's blobs, so without this it
 * could neither commit nor push once the remote is removed, or pointed at an empty fork.
 */
function keepPromisorUrl(repo: Repository, remote: string): void {
  const url = repo.config.get(`remote.${remote}.url`);
  // Git warns of a promisor whose name begins with a slash.
  if (url === undefined || url.startsWith('/')) return;
  repo.editConfig((file) => file.set('extensions.partialClone', url));
}

/**
 * Plans the first checkout, and gets the trees and blobs that it takes. They come over the clone's own connection,
 * which has been let in already.
 */
export async function planWithObjects(
  repo: Repository,
  transport: Transport,
  tree: Oid,
  plan: () => Plan,
): Promise<Plan> {
  if (!repo.isPartial) return plan();
  const get = async (oids: readonly Oid[]): Promise<void> => {
    const missing = [...new Set(oids)].filter((oid) => !repo.objects.has(oid));
    if (missing.length > 0) storeFetched(repo, await transport.downloadById(missing));
  };
  await get(missingTrees(repo, tree));
  const planned = plan();
  await get(blobsNeeded(repo, planned.changes));
  return planned;
}

/** The topmost ones. A tree comes with all that are below it. */
function missingTrees({ objects }: Repository, tree: Oid): Oid[] {
  const missing: Oid[] = [];
  const accept = ({ oid, type }: Reached): boolean => {
    const isMissing = type !== 'blob' && !objects.has(oid);
    if (isMissing) missing.push(oid);
    return type !== 'blob' && !isMissing;
  };
  walkObjects(objects, [tree], { accept });
  return missing;
}
