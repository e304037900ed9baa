import type { Config } from './config.ts';

/** The remotes that promise the objects which a partial clone lacks, in the order in which they are asked. */
export function promisorRemotes(config: Config): string[] {
  const promises = (name: string): boolean =>
    config.bool(`remote.${name}.promisor`) === true || filterOf(config, name) !== undefined;
  // Older versions of git name the remote that was cloned here, and a lazy clone names its URL. It is asked last.
  const first = config.get('extensions.partialClone');
  const others = config.subsections('remote').filter((name) => name !== first && promises(name));
  return first ? [...others, first] : others;
}

/** What fetches from a remote leave out. */
export function filterOf(config: Config, remote: string): string | undefined {
  return config.get(`remote.${remote}.partialCloneFilter`) || undefined;
}

/** In a lazy clone, the URL that a file keeps in place of a blob that is not here. */
export function lazyUrl(config: Config): string | undefined {
  const remote = promisorRemotes(config).find((name) => config.bool(`remote.${name}.lazy`));
  return remote === undefined ? undefined : config.getAll(`remote.${remote}.url`)[0];
}
