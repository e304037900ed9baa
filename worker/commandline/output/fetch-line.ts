import { fetch, type FetchExtras, type FetchOutcome } from '../../commands/fetch.ts';
import type { FetchOptions } from '../../commands/fetch/options.ts';
import { fatal, GitError } from '../../primitives/errors.ts';
import { withoutCredentials } from '../../remote/address.ts';
import { TAGS } from '../../repository/refs/names.ts';
import { remoteNames } from '../../repository/refs/refspec.ts';
import type { Cli } from '../cli.ts';
import { count, flag, list, type Values } from '../table.ts';
import { reportFetch } from './fetch-report.ts';
import { deepeningOf, deepenOptions } from '../options/shallow.ts';

/** The options that `fetch` and `pull` share. */
export const fetchOptions = {
  all: flag('Fetch from every remote.'),
  tags: flag('Get all tags, or with --no-tags none, and not just those of the history fetched.', {
    short: 't',
  }),
  prune: flag('Delete the refs whose sources are gone from the remote.', { short: 'p' }),
  force: flag('Move refs even where that is no fast-forward.', { short: 'f' }),
  ...deepenOptions,
  append: flag('Add to FETCH_HEAD, and keep what it holds.', { short: 'a' }),
  refmap: list('<refspec>', 'Say where the named refs are also kept, in place of the config.', {
    noNegation: true,
  }),
  setUpstream: flag('Make the branch fetched the upstream of the current one.'),
  dryRun: flag('Show what would happen, and move no ref.'),
  quiet: flag('Print only errors and warnings.', { short: 'q' }),
  verbose: count('Also list the refs that are up to date.', { short: 'v' }),
  progress: flag('Show progress, even with no terminal.'),
};

/** A fetch as a line asks for it. */
export interface FetchRequest {
  readonly options: FetchOptions;
  readonly extras: FetchExtras;
  readonly quiet: boolean | undefined;
  readonly verbose: boolean;
}

export function fetchRequest(cli: Cli, command: string, values: Values<typeof fetchOptions>): FetchRequest {
  const { prune, force, dryRun, tags, quiet } = values;
  const chosenTags = tags ? 'all' : 'none';
  return {
    options: {
      ...deepeningOf(values),
      prune,
      force,
      dryRun,
      tags: tags === undefined ? undefined : chosenTags,
    },
    extras: {
      action: [command, ...cli.argv.map(withoutCredentials)].join(' '),
      fetchHead: values.append ? 'append' : 'replace',
      refmap: values.refmap.length > 0 ? values.refmap : undefined,
    },
    quiet,
    verbose: values.verbose > 0,
  };
}

/** Refspecs as they are typed, where `tag v1` stands for one. `write` makes that refspec from the tag's ref. */
export function refspecsOf(words: readonly string[], write = (ref: string) => `${ref}:${ref}`): string[] {
  const at = words.indexOf('tag');
  if (at < 0) return [...words];
  const name = words[at + 1];
  if (name === undefined) throw fatal('invalid-argument', 'you need to specify a tag name');
  return [...words.slice(0, at), write(TAGS + name), ...refspecsOf(words.slice(at + 2), write)];
}

export function isRejected({ updates }: FetchOutcome): boolean {
  return updates.some(({ status }) => status === 'rejected');
}

/** Fetches from one remote, and prints what happened. */
export async function fetchOne(
  cli: Cli,
  request: FetchRequest,
  remote?: string,
  refspecs?: readonly string[],
): Promise<FetchOutcome> {
  const outcome = await fetch(cli.repo, { ...request.options, remote, refspecs }, request.extras);
  if (!request.quiet) reportFetch(cli, cli.repo, outcome, request.verbose);
  if (outcome.updates.some(({ reason }) => reason === 'unable to update local ref')) {
    cli.hint(
      `If refs that the remote has dropped are in the way, \`git remote prune ${withoutCredentials(remote ?? '<remote>')}\` removes them.`,
    );
  }
  return outcome;
}

/** The remotes that a plain `--all` means. */
export function allRemotes({ config }: Cli): string[] {
  const skips = (name: string): boolean | undefined =>
    config.bool(`remote.${name}.skipFetchAll`) ?? config.bool(`remote.${name}.skipDefaultUpdate`);
  return remoteNames(config).filter((name) => !skips(name));
}

/** The remotes of a group in `remotes.<name>`, or else the remote of that name. */
export function remotesIn({ config }: Cli, name: string): string[] {
  const members = config.entries
    .filter(({ key }) => key === `remotes.${name}`)
    .flatMap(({ value }) => value?.split(/\s+/).filter(Boolean) ?? []);
  return members.length > 0 ? members : remoteNames(config).filter((remote) => remote === name);
}

export function requireRemotesIn(cli: Cli, name: string): string[] {
  const remotes = remotesIn(cli, name);
  if (remotes.length === 0) throw fatal('remote-not-found', `no such remote or remote group: ${name}`);
  return remotes;
}

/** Fetches from each remote in turn. One that fails does not stop the others. Gives the exit code. */
export async function fetchEach(
  cli: Cli,
  request: FetchRequest,
  remotes: readonly string[],
): Promise<number> {
  let exitCode = 0;
  let { fetchHead } = request.extras;
  for (const remote of remotes) {
    if (!request.quiet) cli.out(`Fetching ${remote}`);
    try {
      const outcome = await fetchOne(cli, { ...request, extras: { ...request.extras, fetchHead } }, remote);
      if (fetchHead === 'replace') fetchHead = 'append';
      if (!isRejected(outcome)) continue;
    } catch (error) {
      if (!(error instanceof GitError) || error.code === 'aborted') throw error;
      cli.report(error);
    }
    cli.err(`error: could not fetch ${remote}`);
    exitCode = 1;
  }
  return exitCode;
}
