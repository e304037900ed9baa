import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import type { GitServer } from './git-server.ts';
import { ENV } from './oracle/native.ts';
import { situation } from './oracle/oracle.ts';

export const ALLOW_FILTERS =
  'git config uploadpack.allowFilter true; git config uploadpack.allowAnySHA1InWant true';

/**
 * `../origin.git` serves filters. Its `main` has 40 files in `src`, and 30 commits that each add to `log.txt` and change
 * one of them. `topic` changes the first lines of ten files whose last lines `main` changes, and `old` is far behind.
 */
export const filtering = situation(`
  git init -q ../seed; cd ../seed
  put .gitignore '*.tmp'; put README hello; put docs/guide.md guide; put docs/deep/notes.md notes; put empty
  seq 2000 >large.txt; ln -s README link
  for n in $(seq 40); do put src/f$n "first $n" a b c d e f "last $n"; done
  save start; git branch old
  git switch -qc topic
  for n in $(seq 10); do sed -i 1s/first/topic/ src/f$n; save "topic $n"; done
  git switch -q main
  for n in $(seq 30); do echo "line $n" >>log.txt; echo more >>src/f$n; save "main $n"; done
  git clone -q --bare . ../origin.git; git remote add origin ../origin.git
  cd ../origin.git; ${ALLOW_FILTERS}
`);

/** How many requests for objects a server gets while `work` runs. Each begins with one for the server's abilities. */
export async function downloadsDuring(server: GitServer, work: () => Promise<unknown>) {
  const start = server.requests.length;
  await work();
  return server.requests.slice(start).filter(({ method }) => method === 'GET').length;
}

/** Runs a script without blocking, so that it can reach a server in this process. */
export async function shAsync(cwd: string, script: string, env = {}) {
  return (await promisify(execFile)('sh', ['-ec', script], { cwd, env: { ...ENV, ...env } })).stdout;
}
