import * as fs from 'node:fs';
import { cpus, totalmem } from 'node:os';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { Arena, CONTENDERS, type Track } from './arena.ts';
import { FirefoxTrack } from './firefox.ts';
import { measureDownload, measureMemory, measureStore } from './footprint.ts';
import { callOneByOne } from './fs-calls.ts';
import { measureGrep } from './grep.ts';
import { measureHistoryView } from './history-view.ts';
import { HISTORY_CHOICES } from './history/jobs.ts';
import { growWithHistory, measureHistory } from './history/sections.ts';
import { Expected, JOBS, type Job } from './jobs.ts';
import { measureLazyClone } from './lazy.ts';
import { measurePlayground } from './playground.ts';
import { note } from './report.ts';
import { adopted, generated, git, SERVED, STANDARD } from './repositories.ts';
import { compareWithPeers, growWithCommits, growWithFiles, writeInBurst, type Plan } from './speed.ts';
import { measureWire } from './wire.ts';

const SECTIONS = [
  'peers',
  'files',
  'commits',
  'fs',
  'calls',
  'grep',
  'memory',
  'store',
  'download',
  'playground',
  'wire',
  'lazy',
  'history',
  'scaling',
  'history-view',
] as const;
const USAGE = `npm run bench -- [options]

  --sections <list>    ${SECTIONS.join(',')}
  --jobs <list>        of peers and files: ${Object.keys(JOBS).join(',')}
                       of history and scaling: ${HISTORY_CHOICES.join(',')}
  --contenders <list>  ${CONTENDERS.join(',')}
  --rounds <count>     3 unless given
  --repository <path>  another repository, at its HEAD, in place of the generated one
  --far <revision>     what the large switch of "peers" goes to in that repository
  --firefox            runs "peers" in Firefox
  --keep <directory>   keeps the clones of "history" there. A later run without the job "clone" uses them

Unless sections are named, --repository runs "history", and --far, --firefox, --jobs or --contenders runs "peers".`;

const text = { type: 'string' } as const;
const { values } = parseArgs({
  options: {
    sections: text,
    jobs: text,
    contenders: text,
    rounds: text,
    repository: text,
    far: text,
    keep: text,
    firefox: { type: 'boolean' },
    help: { type: 'boolean' },
  },
});

function exitWithUsage(problem?: string): never {
  console.error(problem === undefined ? USAGE : `${problem}\n\n${USAGE}`);
  process.exit(problem === undefined ? 0 : 2);
}

function chosen<T extends string>(list: string | undefined, all: readonly T[]): T[] {
  const names = list?.split(',') ?? all;
  const unknown = names.find((name) => !all.includes(name as T));
  if (unknown !== undefined) exitWithUsage(`'${unknown}' is none of ${all.join(', ')}`);
  return all.filter((name) => names.includes(name));
}

function impliedSection() {
  if (values.far !== undefined || values.firefox) return 'peers';
  if (values.repository !== undefined || values.keep !== undefined) return 'history';
  return (values.jobs ?? values.contenders) && 'peers';
}

function pathFrom(typed: string | undefined) {
  return typed && resolve(process.env.INIT_CWD ?? '.', typed);
}

function printMachine(browser: string) {
  const machine = `${cpus().length} cores (${cpus()[0]?.model}), ${Math.round(totalmem() / 2 ** 30)} GB`;
  const programs = `${browser}, ${String(git('.', 'version')).trim()}`;
  console.log(`Measured on ${machine}, with ${programs}. Times are medians, with the least and the most.\n`);
}

if (values.help) exitWithUsage();
const sections = chosen(values.sections ?? impliedSection(), SECTIONS);
const jobs = chosen(values.jobs, [...new Set([...Object.keys(JOBS), ...HISTORY_CHOICES])]);
const contenders = chosen(values.contenders, CONTENDERS);
const rounds = Number(values.rounds ?? 3);
if (!Number.isInteger(rounds) || rounds < 1) exitWithUsage('--rounds takes a whole number');
if (values.firefox && sections.join() !== 'peers') exitWithUsage('only "peers" runs in Firefox');
const own = pathFrom(values.repository);

let expected: Expected | undefined;
/** The repository of the first table is made when a section first needs it. */
async function planOn<Where extends Track>(arena: Where): Promise<Plan<Where>> {
  expected ??= new Expected(own ? adopted(own, values.far) : await generated(STANDARD));
  return { arena, expected, contenders, jobs: jobs.filter((job): job is Job => job in JOBS), rounds };
}

async function runSections(arena: Arena) {
  const plan = () => planOn(arena);
  const results = sections.includes('peers') ? await compareWithPeers(await plan()) : {};
  if (sections.includes('files')) await growWithFiles(await plan(), own ? undefined : results.switchyard);
  if (sections.includes('commits')) await growWithCommits(await plan());
  if (sections.includes('fs')) await writeInBurst(await plan());
  if (sections.includes('calls')) await callOneByOne(await plan());
  if (sections.includes('grep')) await measureGrep(await plan());
  if (sections.includes('memory')) await measureMemory(await plan());
  if (sections.includes('store')) await measureStore(await plan());
  if (sections.includes('download')) await measureDownload(await plan());
  if (sections.includes('playground')) await measurePlayground(await plan());
  if (sections.includes('wire')) await measureWire(() => arena.emptyStore());
  if (sections.includes('lazy'))
    await measureLazyClone(arena, own || `${SERVED}/${(await plan()).expected.repository}`, rounds);
  if (sections.includes('history')) await measureHistory({ arena, jobs, rounds }, own);
  if (sections.includes('scaling')) await growWithHistory({ arena, jobs, rounds });
  if (sections.includes('history-view')) await measureHistoryView({ arena, jobs, rounds }, own);
}

note('preparing');
fs.mkdirSync(SERVED, { recursive: true });
const track = values.firefox ? await FirefoxTrack.open() : await Arena.open(pathFrom(values.keep));
try {
  printMachine(await track.version());
  if (track instanceof Arena) await runSections(track);
  else await compareWithPeers(await planOn(track));
  note('done');
} finally {
  await track.close();
}
