import { fatal, refusal } from '../primitives/errors.ts';
import { compareText } from '../primitives/text.ts';
import { storableUrl, withoutCredentials } from '../remote/address.ts';
import { checkRemoteName, findRemote, type Remote } from '../remote/remote.ts';
import { HEADS, REMOTES } from '../repository/refs/names.ts';
import { fetchRefspecs, parseRefspec, remoteNames, sourceOf } from '../repository/refs/refspec.ts';
import type { Repository } from '../repository/repository.ts';

export interface RemoteInfo {
  readonly name: string;
  /** Where it is fetched from, without credentials. */
  readonly url: string;
  /** Where it is pushed to. */
  readonly pushUrls: readonly string[];
}

export interface RemoteNameOptions {
  readonly name: string;
}

export interface AddRemoteOptions extends RemoteNameOptions {
  /** An HTTP or HTTPS address, or the path of a repository in the same store. Credentials in it are not stored. */
  readonly url: string;
  /** The branches to fetch. By default, all. */
  readonly branches?: readonly string[];
  /** Which tags a fetch gets. By default, those that `follow` what is fetched. */
  readonly tags?: 'follow' | 'all' | 'none';
  /** Makes a `fetch` copy the remote's refs under their own names, a `push` copy ours, or both. */
  readonly mirror?: 'fetch' | 'push' | 'both';
}

export interface RenameRemoteOptions extends RemoteNameOptions {
  readonly to: string;
}

export interface SetRemoteUrlOptions extends RemoteNameOptions {
  /** It takes the place of all that the remote had. Credentials in it are not stored. */
  readonly url: string;
  /** Whether it is for pushing only. */
  readonly push?: boolean;
}

export interface DeleteRemoteOutcome {
  /** The remote-tracking refs that went with it. */
  readonly deleted: readonly string[];
  /** The local branches that it fetched into, which stay. */
  readonly keptBranches: readonly string[];
}

/** The configured remotes, in order of their names. */
export function listRemotes({ config }: Repository): RemoteInfo[] {
  return remoteNames(config)
    .sort(compareText)
    .map((name) => {
      const { urls, pushUrls } = findRemote(config, name);
      return { name, url: withoutCredentials(urls[0]), pushUrls: pushUrls.map(withoutCredentials) };
    });
}

export function addRemote(
  repo: Repository,
  { name, url, branches, tags = 'follow', mirror }: AddRemoteOptions,
): void {
  checkNewName(repo, name);
  if (mirror === 'push' && branches?.length) {
    throw fatal('invalid-argument', 'specifying branches to track makes sense only with fetch mirrors');
  }
  const refspecs = mirror === 'push' ? [] : refspecsFor(name, branches ?? ['*'], mirror !== undefined);
  repo.editConfig((file) => {
    file.set(`remote.${name}.url`, storableUrl(repo.invocation, url));
    for (const refspec of refspecs) file.add(`remote.${name}.fetch`, refspec);
    if (mirror === 'push' || mirror === 'both') file.set(`remote.${name}.mirror`, 'true');
    if (tags !== 'follow') file.set(`remote.${name}.tagOpt`, tags === 'all' ? '--tags' : '--no-tags');
  });
}

/** Forgets a remote, its remote-tracking refs, and that any branch has its upstream there. */
export function deleteRemote(repo: Repository, { name }: RemoteNameOptions): DeleteRemoteOutcome {
  const { fetch } = requireRemote(repo, name, `No such remote: '${name}'`);
  const others = remoteNames(repo.config).flatMap((other) =>
    other === name ? [] : [fetchRefspecs(repo.config, other)],
  );
  const own = repo.refs
    .names()
    .filter((ref) => sourceOf(fetch, ref) && !others.some((specs) => sourceOf(specs, ref)));
  const deleted = own.filter((ref) => ref.startsWith(REMOTES));
  const keys = keysNaming(repo, name).flatMap((key) =>
    key.endsWith('.remote') ? [key, key.replace(/remote$/, 'merge')] : key,
  );
  repo.refs.delete(...deleted);
  repo.editConfig((file) => {
    for (const key of keys) file.unset(key);
    file.removeSection(`remote.${name}`);
  });
  return {
    deleted,
    keptBranches: own.filter((ref) => ref.startsWith(HEADS)).map((ref) => ref.slice(HEADS.length)),
  };
}

/** Renames a remote, and with it its remote-tracking refs and every setting that names it. */
export function renameRemote(repo: Repository, { name, to }: RenameRemoteOptions): void {
  requireRemote(repo, name, `No such remote: '${name}'`);
  checkNewName(repo, to);
  const from = `${REMOTES}${name}/`;
  const into = `${REMOTES}${to}/`;
  const refspecs = repo.config.getAll(`remote.${name}.fetch`);
  const keys = keysNaming(repo, name);
  const isClonedFrom = repo.config.get('extensions.partialClone') === name;
  for (const refspec of refspecs.filter((text) => !text.includes(`:${from}`))) {
    repo.invocation.warn(
      `Not updating non-default fetch refspec\n\t${refspec}\n\tPlease update the configuration manually if necessary.`,
    );
  }
  if (refspecs.some((text) => text.includes(`:${from}`))) moveRefs(repo, from, into);
  repo.editConfig((file) => {
    file.renameSection(`remote.${name}`, `remote.${to}`);
    file.unset(`remote.${to}.fetch`);
    for (const refspec of refspecs)
      file.add(
        `remote.${to}.fetch`,
        refspec.replace(`:${from}`, () => `:${into}`),
      );
    for (const key of keys) file.set(key, to);
    if (isClonedFrom) file.set('extensions.partialClone', to);
  });
}

export function setRemoteUrl(repo: Repository, { name, url, push }: SetRemoteUrlOptions): void {
  requireRemote(repo, name);
  repo.editConfig((file) => file.set(urlKey(name, push), storableUrl(repo.invocation, url)));
}

export function urlKey(name: string, push: boolean | undefined): string {
  return `remote.${name}.${push ? 'pushurl' : 'url'}`;
}

/** Changes which branches are fetched from a remote. */
export function setRemoteBranches(
  repo: Repository,
  name: string,
  branches: readonly string[],
  keepOthers: boolean,
): void {
  requireRemote(repo, name);
  const refspecs = refspecsFor(name, branches, repo.config.bool(`remote.${name}.mirror`) ?? false);
  repo.editConfig((file) => {
    if (!keepOthers) file.unset(`remote.${name}.fetch`);
    for (const refspec of refspecs) file.add(`remote.${name}.fetch`, refspec);
  });
}

export function requireRemote(
  { config }: Repository,
  name: string,
  message = `No such remote '${name}'`,
): Remote {
  const remote = findRemote(config, name);
  if (!remote.configured) throw refusal('not-found', message, { exitCode: 2 });
  return remote;
}

function checkNewName({ config }: Repository, name: string): void {
  if (remoteNames(config).includes(name)) {
    throw refusal('already-exists', `remote ${name} already exists.`, { exitCode: 3 });
  }
  checkRemoteName(name);
}

/**
 * The fetch refspecs for some branches. They are parsed here, since a bad one would stop every later command
 * that reads it.
 */
function refspecsFor(remote: string, branches: readonly string[], mirror: boolean): string[] {
  const refspecs = branches.map((branch) =>
    mirror ? `+refs/${branch}:refs/${branch}` : `+${HEADS}${branch}:${REMOTES}${remote}/${branch}`,
  );
  for (const refspec of refspecs) parseRefspec(refspec);
  return refspecs;
}

/** The repository's own settings whose value is a remote's name. */
function keysNaming({ config }: Repository, remote: string): string[] {
  return config.entries
    .filter(({ scope, value }) => scope === 'local' && value === remote)
    .map(({ key }) => key.replace(/\.pushremote$/, '.pushRemote').replace(/\.pushdefault$/, '.pushDefault'))
    .filter((key) => /^(branch\..*\.(remote|pushRemote)|remote\.pushDefault)$/s.test(key));
}

function moveRefs({ refs, reflogs }: Repository, from: string, into: string): void {
  const moved = (name: string): string => (name.startsWith(from) ? into + name.slice(from.length) : name);
  const old = refs.names(from).map((name) => ({ name, value: refs.read(name), log: reflogs.read(name) }));
  for (const { name } of old) refs.checkWritable(moved(name), name);
  refs.delete(...old.map(({ name }) => name));
  // A symbolic ref goes last, so that its target is there to be logged.
  old.sort((a, b) => Number(a.value?.kind === 'symbolic') - Number(b.value?.kind === 'symbolic'));
  for (const { name, value, log } of old) {
    const message = `remote: renamed ${name} to ${moved(name)}`;
    if (value?.kind === 'symbolic') refs.setSymbolic(moved(name), moved(value.target), message);
    if (value?.kind !== 'direct') continue;
    refs.writeLoose(moved(name), value.oid);
    if (log.length > 0) reflogs.write(moved(name), log);
    reflogs.append(moved(name), value.oid, value.oid, message);
  }
}
