import { dirname } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { openGit, type OpenOptions } from '../web/client/index.ts';
import { GitServer, type ServerOptions } from './git-server.ts';
import { sh } from './oracle/native.ts';
import type { Situation } from './oracle/oracle.ts';
import { published } from './remotes.ts';

export async function serve(root: string, options: ServerOptions = {}) {
  const server = await GitServer.start(root, options);
  onTestFinished(() => server.close());
  return server;
}

/** For one test: a situation's `origin.git` on a server, and an empty memory store to clone it into. */
export async function served(options: ServerOptions & { from?: Situation; open?: OpenOptions } = {}) {
  const root = dirname((options.from ?? published).fresh());
  const server = await serve(root, options);
  const git = await openGit({ user: { name: 'Tester', email: 'tester@example.com' }, ...options.open });
  onTestFinished(() => git.close());
  /** A line that must succeed in `/app`. */
  const run = async (...argv: string[]) => {
    const result = await git.run(argv, { cwd: '/app' });
    expect(result, result.stderr).toMatchObject({ exitCode: 0 });
    return result.stdout;
  };
  return {
    root,
    server,
    git,
    run,
    url: `${server.url}/origin.git`,
    dir: '/app',
    /** Runs a script in the server's repository, or with `cd ../seed` in the one that feeds it. */
    onServer: (script: string) => sh(`${root}/origin.git`, script),
    async commit(name: string) {
      await git.fs.promises.writeFile(`/app/${name}`, `${name}\n`);
      await run('add', name);
      await run('commit', '-m', name);
    },
  };
}
