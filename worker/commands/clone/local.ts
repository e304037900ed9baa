import { defined, fatal } from '../../primitives/errors.ts';
import { encodeText, joinLines } from '../../primitives/text.ts';
import { parseAddress, rewriteUrl } from '../../remote/address.ts';
import { findBundleFile } from '../../remote/bundle-transport.ts';
import { findLocalRemote } from '../../remote/local-transport.ts';
import { loadConfig } from '../../repository/config/config.ts';
import type { Invocation } from '../../repository/invocation.ts';
import type { Repository } from '../../repository/repository.ts';
import { contentOf } from '../../storage/files.ts';
import type { CloneOptions } from './options.ts';

/** What is cloned. */
export interface Source {
  /** A path is absolute here, so that it still holds inside the clone. */
  readonly url: string;
  /** The repository, if it was given by a plain path. */
  readonly local: Repository | undefined;
}

export function findSource(invocation: Invocation, url: string): Source {
  const isRewritten = rewriteUrl(loadConfig(invocation), url, 'insteadOf') !== undefined;
  if (isRewritten || parseAddress(url).kind !== 'path') return { url, local: undefined };
  const local = findLocalRemote(invocation, url);
  if (local === undefined && findBundleFile(invocation, url) === undefined)
    throw fatal('remote-not-found', `repository '${url}' does not exist`);
  return { url: /^[/~]/.test(url) ? url : `${invocation.cwd.replace(/\/$/, '')}/${url}`, local };
}

/** Makes the objects of other repositories available in this one. */
export function borrowObjects(repo: Repository, lenders: readonly Repository[]): void {
  addAlternates(
    repo,
    lenders.map(({ commonDir }) => `${commonDir}/objects`),
  );
}

/** A repository that `--reference` names. */
export function findLender(invocation: Invocation, path: string): Repository {
  const lender = findLocalRemote(invocation, path);
  if (lender === undefined) {
    throw fatal('remote-not-found', `reference repository '${path}' is not a local repository.`);
  }
  if (lender.objects.shallow.size > 0) {
    throw fatal('unsupported-repository', `reference repository '${path}' is shallow`);
  }
  return lender;
}

/** Takes over the objects of a source on this volume as they are. False if they have to be transferred. */
export function copyObjects(
  repo: Repository,
  { local }: Source,
  { depth, shallowSince, shallowExclude = [], filter }: CloneOptions,
  manner: 'copy' | 'borrow' | 'transfer' = 'copy',
): boolean {
  if (local === undefined || manner === 'transfer' || local.objects.shallow.size > 0 || local.isPartial)
    return false;
  const ignored = { depth, 'shallow-since': shallowSince, 'shallow-exclude': shallowExclude[0], filter };
  for (const [option, value] of Object.entries(ignored)) {
    if (value !== undefined)
      repo.invocation.warn(`--${option} is ignored in local clones; use file:// instead.`);
  }
  if (manner === 'borrow') borrowObjects(repo, [local]);
  else copyObjectDirectory(local, repo);
  return true;
}

function copyObjectDirectory(source: Repository, repo: Repository): void {
  const { volume, objects } = repo;
  const [own, ...borrowed] = source.objects.directories;
  const from = defined(own);
  const to = defined(objects.directories[0]);
  // A symlink could pass any file off as an object.
  const read = (path: string): Uint8Array => {
    if (volume.realpath(path) === volume.realpath(from.path) + path.slice(from.path.length)) {
      return defined(volume.readFile(path));
    }
    throw fatal('unsafe-path', `'${path}' is a symlink, refusing to clone with --local`, {
      hint: 'Clone with --no-local, which checks every object.',
    });
  };
  for (const oid of from.loose()) to.writeLoose(oid, read(from.loosePath(oid)));
  for (const stem of from.packs.keys())
    objects.writePack(contentOf(read(`${stem}.pack`)), read(`${stem}.idx`));
  addAlternates(
    repo,
    borrowed.map(({ path }) => path),
  );
}

function addAlternates(repo: Repository, paths: readonly string[]): void {
  if (paths.length === 0) return;
  repo.volume.appendFile(`${repo.commonDir}/objects/info/alternates`, encodeText(joinLines(paths)));
  repo.objects.reload();
}
