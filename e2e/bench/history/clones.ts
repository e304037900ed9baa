import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Arena } from '../arena.ts';
import { SETTLE_MS, STORE } from '../jobs.ts';
import { watchMemory } from '../memory.ts';
import { note } from '../report.ts';
import type { Session } from '../session.ts';
import type { HistoryJob } from './jobs.ts';
import type { Subject } from './subject.ts';

type Side = 'switchyard' | 'git';

/** What the call `attempt` gives. */
interface Ending {
  exitCode: number;
  stdout: string;
}

/** Switchyard's clone of a history and git's, on which jobs are timed and compared. */
export class Clones {
  constructor(
    private readonly arena: Arena,
    readonly subject: Subject,
  ) {}

  /** Clones afresh, and gives the times and how far Switchyard's memory rose. */
  async make() {
    const { arena, subject } = this;
    note(`cloning ${subject.commits} commits`);
    const url = arena.urlOf(subject.repository);
    await arena.clear();
    const tab = await arena.tab();
    await tab.call('open', STORE);
    await sleep(SETTLE_MS);
    const memory = await watchMemory(arena);
    const switchyard = (await tab.call('clone', url)).ms;
    const peaks = { tab: memory.stop(), browser: memory.peakOfAll() };
    await tab.close();
    const git = (await (await arena.session('git')).call('clone', url)).ms;
    for (const argv of [['show-ref'], ['ls-files', '--stage'], ['status', '--porcelain']]) {
      await this.time({ title: 'clone', most: Infinity, argv: () => argv });
    }
    return { switchyard, git, peaks };
  }

  /** Whether a kept profile has both clones from an earlier run. */
  async exist() {
    for (const side of ['switchyard', 'git'] as const) {
      const session = await this.arena.session(side);
      await session.call('open', STORE);
      const { stdout } = await attempt(session, ['rev-parse', 'origin/main']).catch(() => ({ stdout: '' }));
      await session.close();
      if (stdout.trim() !== this.subject.head) return false;
    }
    return true;
  }

  /** Runs a job on both sides, and fails unless they agree. */
  async time(job: HistoryJob): Promise<Record<Side, number>> {
    const ours = await this.timeOn('switchyard', job);
    const theirs = await this.timeOn('git', job);
    assert.ok(theirs.ending.exitCode <= 1, `${job.title}: git has failed`);
    assert.deepEqual(ours.ending, theirs.ending, `${job.title}: the result is not git's`);
    return { switchyard: ours.ms, git: theirs.ms };
  }

  /** A new tab that has its code and has shown a status, but has read no history. Or else native git. */
  async sessionAt(side: Side, start = 'origin/main'): Promise<Session> {
    const session = await this.arena.session(side);
    await session.call('open', STORE);
    const [head, wanted] = (await attempt(session, ['rev-parse', 'HEAD', start])).stdout.split('\n');
    const isClean = (await attempt(session, ['status', '--porcelain', '-uno'])).stdout === '';
    if (head === wanted && isClean) return sleep(side === 'git' ? 0 : SETTLE_MS, session);
    assert.equal((await attempt(session, ['checkout', '--force', '--detach', start])).exitCode, 0);
    await session.close();
    return this.sessionAt(side, start);
  }

  private async timeOn(side: Side, job: HistoryJob) {
    const session = await this.sessionAt(side, job.at);
    const { ms, value } = await session.call('attempt', ...job.argv(this.subject));
    const ending = value as Ending;
    if (job.result) ending.stdout = (await attempt(session, job.result)).stdout;
    await session.close();
    return { ms, ending };
  }
}

async function attempt(session: Session, argv: string[]) {
  return (await session.call('attempt', ...argv)).value as Ending;
}
