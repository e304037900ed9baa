import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Contender, Track } from './arena.ts';
import type { Session } from './session.ts';
import { blobId } from './native.ts';
import { git, regularFiles, SERVED } from './repositories.ts';

/** Each job's lead over the faster peer, and how many times as long it may take with ten times the files. */
export const JOBS = {
  switch: { title: 'switch, many files differ', lead: 20, growth: 12 },
  read: { title: 'that switch, then read every file', lead: 3, growth: 12 },
  'small-switch': { title: 'switch, 3 files differ', lead: 4, growth: 5 },
  status: { title: 'status', lead: 3, growth: 12 },
  clone: { title: 'clone from loopback', lead: 3, growth: 12 },
  reopen: { title: 'open in a new tab, then status', lead: 4, growth: 12 },
  commit: { title: 'edit one file, add, commit', lead: 2, growth: 5 },
};
export type Job = keyof typeof JOBS;
export type Samples = Partial<Record<Job, number[]>>;

export const STORE = 'bench';
/** How often a round repeats a job that is quick. */
const REPEATS = 3;
/** Opening or closing a tab keeps the browser busy for a moment, which is no part of any job. */
export const SETTLE_MS = 500;

/** What native git says that a served repository holds. */
export class Expected {
  private readonly branches = new Map<string, Map<string, string>>();
  private readonly directory: string;

  constructor(readonly repository: string) {
    this.directory = `${SERVED}/${repository}`;
    for (const branch of ['main', 'near', 'far']) {
      this.branches.set(
        branch,
        new Map(regularFiles(this.directory, branch).map(({ path, oid }) => [path, oid])),
      );
    }
  }

  pathsOf(branch: string) {
    return [...(this.branches.get(branch)?.keys() ?? [])];
  }

  differing(branch: string) {
    const main = this.branches.get('main');
    const other = this.branches.get(branch);
    const paths = new Set([...this.pathsOf('main'), ...this.pathsOf(branch)]);
    return [...paths].filter((path) => main?.get(path) !== other?.get(path));
  }

  /** A file that may be edited. */
  get edited() {
    return this.differing('near')[1] ?? assert.fail('near must differ in three files');
  }

  /** Fails unless `found` has the blob id of each path on the branch, and null for each that is not on it. */
  verify(branch: string, paths: string[], found: unknown) {
    paths.forEach((path, at) => {
      const id = (found as unknown[])[at];
      const oid = this.branches.get(branch)?.get(path) ?? null;
      if (id === oid) return;
      const converted = oid && blobId(this.withCrlf(oid));
      assert.equal(id, converted, `'${path}' is not as it is on ${branch}`);
    });
  }

  /** Reads the files of a branch and those that must be gone, or only some paths. */
  async checkFiles(session: Session, branch: string, some?: string[]) {
    const paths = some ?? [...new Set([...this.pathsOf(branch), ...this.differing('far')])];
    this.verify(branch, paths, (await session.call('read', paths)).value);
  }

  private withCrlf(oid: string) {
    return Buffer.from(
      git(this.directory, 'cat-file', 'blob', oid).toString('latin1').replace(/\r?\n/g, '\r\n'),
      'latin1',
    );
  }
}

/**
 * Clones into an empty store and does each job there, adding the times to `samples`. The jobs run in the tab
 * that cloned, where the peers are at their best.
 */
export async function playRound(
  arena: Track,
  contender: Contender,
  expected: Expected,
  jobs: Job[],
  samples: Samples,
) {
  await arena.clear();
  const session = await arena.session(contender);
  const timedIn = async (where: Session, job: Job, call: string, ...args: unknown[]) => {
    if (where !== session || job === 'switch' || job === 'read') await sleep(SETTLE_MS);
    const { ms, value } = await where.call(call, ...args);
    if (jobs.includes(job)) (samples[job] ??= []).push(ms);
    return value;
  };
  const timed = timedIn.bind(undefined, session);
  const repeats = (job: Job) => Array.from({ length: jobs.includes(job) ? REPEATS : 0 }, (_, at) => at);
  /** Another tab sees only what was saved, and fills no cache of the first. */
  const checkInNewTab = async (branch: string) => {
    const other = await arena.session(contender);
    assert.deepEqual(await timedIn(other, 'reopen', 'openAndStatus', STORE), []);
    await expected.checkFiles(other, branch);
    await other.close();
    assert.deepEqual((await session.call('status')).value, []);
  };

  await session.call('open', STORE);
  await timed('clone', 'clone', arena.urlOf(expected.repository));
  await checkInNewTab('main');
  if (jobs.includes('switch') || jobs.includes('read')) {
    for (const branch of ['far', 'main', 'far']) {
      await timed('switch', 'switchTo', branch);
      await checkInNewTab(branch);
    }
    const paths = expected.pathsOf('main');
    expected.verify('main', paths, await timed('read', 'switchAndRead', 'main', paths));
    assert.deepEqual((await session.call('status')).value, []);
  }
  for (const branch of repeats('small-switch').flatMap(() => ['near', 'main'])) {
    await timed('small-switch', 'switchTo', branch);
    await expected.checkFiles(session, branch, expected.differing('near'));
  }
  const path = expected.edited;
  for (const at of repeats('status')) {
    await session.call('write', path, `${'status '.repeat(at + 1)}\n`);
    assert.deepEqual(await timed('status', 'status'), [path]);
  }
  for (const at of repeats('commit')) {
    const text = `${'a commit '.repeat(at + 1)}\n`;
    await timed('commit', 'commit', path, text);
    assert.equal((await session.call('committed', path)).value, text);
    assert.deepEqual((await session.call('status')).value, []);
  }
  await session.close();
}
