import { checkout } from '../commands/checkout.ts';
import { readHead } from '../commands/head.ts';
import { init, type InitOptions } from '../commands/init.ts';
import { restore } from '../commands/restore.ts';
import { status } from '../commands/status.ts';
import type { StatusOptions } from '../commands/status/options.ts';
import { switchTo } from '../commands/switch.ts';
import { preloadIndex } from '../repository/index/file.ts';
import {
  changesAnywhere,
  changesRepository,
  readsRepository,
  type CallsOf,
  type CoreCommand,
  type TypedCall,
} from './call-declaration.ts';
import type { Repo } from './calls/repo.ts';

/**
 * The typed calls that come with the worker's first download. Every page pays for what they import, so a new
 * call belongs in `calls/`. The types of these are there too.
 */
export const coreCalls = {
  git: {
    init: changesAnywhere(init) satisfies TypedCall<InitOptions>,
  },
  repo: {
    head: readsRepository(readHead),
    // A status is what most pages ask for first.
    status: readsRepository(async (repo, options: StatusOptions) => {
      await preloadIndex(repo);
      return status(repo, options);
    }),
    switch: changesRepository(switchTo),
    checkout: changesRepository(checkout),
    restore: changesRepository(restore),
  } satisfies CallsOf<Pick<Repo, CoreCommand>>,
};
