import type { Repo } from '../../client/index.ts';

/** A remote in the store is no server. */
export function isServer(url: string | undefined): boolean {
  return /^https?:/i.test(url ?? '');
}

/** The options of `git log` that name each branch that a server is known to have. */
export async function branchesOnServers(repo: Repo): Promise<string[]> {
  const remotes = await repo.remote.list();
  return remotes.filter(({ url }) => isServer(url)).map(({ name }) => `--remotes=${name}`);
}
