import type { Observer, SubmoduleEvent } from '../../commands/submodule/scope.ts';
import type { Cli } from '../cli.ts';
import { reportFetch } from './fetch-report.ts';

const ARRIVALS = { 'checked-out': 'checked out', merged: 'merged in', rebased: 'rebased into' };

/** Prints git's line for each step. `show` gives a path as the user is to see it. */
export function submoduleReporter(
  cli: Cli,
  quiet: boolean | undefined,
  show = (path: string) => cli.relative(path),
): Observer {
  const event = (it: SubmoduleEvent): void => print(cli, it, show(it.path));
  if (quiet) return { event: (it) => (it.kind === 'skipped' || it.kind === 'conflicted') && event(it) };
  return {
    event,
    announce: (line) => cli.err(line),
    fetched: (inner, outcome) => reportFetch(cli, inner, outcome, false),
  };
}

function print(cli: Cli, event: SubmoduleEvent, path: string): void {
  switch (event.kind) {
    case 'registered':
      return cli.err(`Submodule '${event.name}' (${event.url}) registered for path '${path}'`);
    case 'unregistered':
      return cli.out(`Submodule '${event.name}' (${event.url}) unregistered for path '${path}'`);
    case 'checked-out':
    case 'merged':
    case 'rebased':
      return cli.out(`Submodule path '${path}': ${ARRIVALS[event.kind]} '${event.commit}'`);
    case 'conflicted':
      return cli.err(`error: Conflicts with '${event.commit}' in submodule path '${path}'`);
    case 'skipped':
      if (event.reason === 'unmerged') return cli.err(`Skipping unmerged submodule ${path}`);
      if (event.reason === 'configured') return cli.err(`Skipping submodule '${path}'`);
      return cli.err(`Submodule path '${path}' not initialized\nMaybe you want to use 'update --init'?`);
    case 'adopted':
      return cli.out(`Adding existing repo at '${path}' to the index`);
    case 'reused':
      return cli.out(`Reactivating local git directory for submodule '${path}'`);
    case 'cleared':
      return cli.out(`Cleared directory '${path}'`);
    case 'synchronized':
      return cli.out(`Synchronizing submodule url for '${path}'`);
    case 'cloned':
      return;
  }
}
