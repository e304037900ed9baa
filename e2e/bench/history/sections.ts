import assert from 'node:assert/strict';
import type { Arena } from '../arena.ts';
import { figure, median, megabytes, note, printSection, target, times, timing } from '../report.ts';
import { packBytes } from '../repositories.ts';
import { Clones } from './clones.ts';
import { HISTORY_JOBS, historyJobs, type HistoryJob } from './jobs.ts';
import { madeUpHistory } from './made-up.ts';
import { subjectFrom, type Subject } from './subject.ts';

/** A job that ends within this many milliseconds of git has met its target. */
const NEAR_MS = 150;
const MOST_WAIT_MS = 100;
const CLONE = { title: 'clone', most: 2 };
/** Beside a smaller pack, the caches count for more than the pack does. */
const LARGE_PACK_BYTES = 150e6;
const MADE_UP_COMMITS = 50_000;

export interface HistoryPlan {
  arena: Arena;
  /** Some of `HISTORY_CHOICES`. */
  jobs: string[];
  rounds: number;
}

interface Samples {
  switchyard: number[];
  git: number[];
}

/** The jobs beside native git, on the repository at `source`, or else on a made-up history. */
export async function measureHistory({ arena, jobs, rounds }: HistoryPlan, source: string | undefined) {
  const subject = await subjectFrom(source ?? (await madeUpHistory(MADE_UP_COMMITS)));
  const clones = new Clones(arena, subject);
  const rows: string[][] = [];
  const cloned = jobs.includes('clone') || !(await clones.exist()) ? await clones.make() : undefined;
  if (cloned) rows.push(rowBesideGit(CLONE, { switchyard: [cloned.switchyard], git: [cloned.git] }));
  for (const job of historyJobs(jobs)) rows.push(rowBesideGit(job, await sample(clones, job, rounds)));

  const head = ['ms', 'Switchyard', 'git', "Times git's time", 'Target'];
  if (rows.length > 0) printSection('A long history', describe(subject), [head, ...rows]);
  if (cloned && process.platform === 'linux') printMemory(cloned.peaks, packBytes(subject.repository));
  if (jobs.includes('blocking')) await measureBlocking(clones);
}

export async function growWithHistory({ arena, jobs, rounds }: HistoryPlan) {
  const growing = historyJobs(jobs).filter(({ growth }) => growth !== undefined);
  const measure = async (commits: number) => {
    const clones = new Clones(arena, await subjectFrom(await madeUpHistory(commits)));
    await clones.make();
    const samples: number[][] = [];
    for (const job of growing) samples.push((await sample(clones, job, rounds)).switchyard);
    return samples;
  };
  const short = await measure(MADE_UP_COMMITS / 10);
  const long = await measure(MADE_UP_COMMITS);
  const rows = growing.map(({ title, growth = NaN }, at) => {
    const ratio = median(long[at]) / median(short[at]);
    const verdict = target(`at most ${times(growth)}`, ratio <= growth);
    return [title, timing(short[at]), timing(long[at]), times(ratio), verdict];
  });
  const sizes = [MADE_UP_COMMITS / 10, MADE_UP_COMMITS].map((count) => `${figure(count)} commits`);
  printSection('Ten times the commits', 'The histories are made up, of pull requests.', [
    ['ms', ...sizes, 'Ratio', 'Target'],
    ...rows,
  ]);
}

async function sample(clones: Clones, job: HistoryJob, rounds: number): Promise<Samples> {
  note(job.title);
  const samples: Samples = { switchyard: [], git: [] };
  for (let round = 0; round < rounds; round++) {
    const { switchyard, git } = await clones.time(job);
    samples.switchyard.push(switchyard);
    samples.git.push(git);
  }
  return samples;
}

function rowBesideGit({ title, most }: Pick<HistoryJob, 'title' | 'most'>, samples: Samples) {
  const ours = median(samples.switchyard);
  const git = median(samples.git);
  const verdict = target(`at most ${times(most)}`, ours <= most * git || ours <= git + NEAR_MS);
  return [title, timing(samples.switchyard), timing(samples.git), times(ours / git), verdict];
}

function describe({ repository, head, commits, file, lines, isCrossedReal }: Subject) {
  return [
    `At commit \`${head.slice(0, 7)}\` there are ${figure(commits)} commits, in a pack of ${megabytes(packBytes(repository))}.`,
    `The file is \`${file}\`, of ${figure(lines)} lines.`,
    `The merge with three bases is ${isCrossedReal ? "one of the history's own" : 'made for the run'}.`,
    `A job within ${NEAR_MS} ms of git meets its target.`,
  ].join(' ');
}

function printMemory(peaks: { tab: number; browser: number }, pack: number) {
  const cell = (bytes: number) => `${megabytes(bytes)}, ${times(bytes / pack)} the pack`;
  printSection('The memory of that clone', '', [
    ['', 'Peak', 'Target'],
    [
      "the tab's process",
      cell(peaks.tab),
      pack < LARGE_PACK_BYTES ? '' : target('under 2×', peaks.tab < 2 * pack),
    ],
    ["all of the browser's processes", cell(peaks.browser), ''],
  ]);
}

async function measureBlocking(clones: Clones) {
  const rows: string[][] = [];
  for (const job of [HISTORY_JOBS.blame, HISTORY_JOBS['file-log']]) {
    note(`calls during ${job.title}`);
    const argv = job.argv(clones.subject);
    const inNewTab = async (call: string) => {
      const tab = await clones.sessionAt('switchyard');
      return (await tab.call(call, argv).finally(() => tab.close())).value;
    };
    const during = (await inNewTab('workDuring')) as { save: number[]; status: number[]; stdout: string };
    const native = await (await clones.sessionAt('git')).call('attempt', ...argv);
    assert.deepEqual({ exitCode: 0, stdout: during.stdout }, native.value);
    const abort = (await inNewTab('abortDuring')) as number[];
    const waits = [during.save, during.status, abort];
    const cells = waits.map((ms) => (ms.length > 0 ? figure(Math.max(...ms)) : 'it ended first'));
    const isMet = waits.flat().every((ms) => ms <= MOST_WAIT_MS);
    rows.push([job.title, ...cells, target(`at most ${MOST_WAIT_MS}`, isMet)]);
  }
  printSection('During a long read', 'Each figure is the longest wait.', [
    ['ms', 'A save', 'A status', 'An abort', 'Target'],
    ...rows,
  ]);
}
