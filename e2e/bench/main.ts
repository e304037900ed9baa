import { cpus, totalmem } from 'node:os';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { Arena, CONTENDERS } from './arena.ts';
import { measureDownload, measureMemory, measureStore } from './footprint.ts';
import { callOneByOne } from './fs-calls.ts';
import { measureGrep } from './grep.ts';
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
] as const;
const USAGE = `npm run bench -- [options]

  --sections <list>    ${SECTIONS.join(',')}
  --jobs <list>        ${Object.keys(JOBS).join(',')}
  --contenders <list>  ${CONTENDERS.join(',')}
  --rounds <count>     3 unless given
  --repository <path>  another repository, at its HEAD, in place of the generated one
  --far <revision>     what the large switch in that repository goes to

With --jobs, --contenders or --repository, only the section "peers" is run unless others are named.`;

const text = { type: 'string' } as const;
const { values } = parseArgs({
  options: {
    sections: text,
    jobs: text,
    contenders: text,
    rounds: text,
    repository: text,
    far: text,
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

if (values.help) exitWithUsage();
const isNarrowed = values.jobs ?? values.contenders ?? values.repository;
const sections = chosen(values.sections ?? (isNarrowed && 'peers'), SECTIONS);
const jobs = chosen(values.jobs, Object.keys(JOBS) as Job[]);
const contenders = chosen(values.contenders, CONTENDERS);
const rounds = Number(values.rounds ?? 3);
if (!Number.isInteger(rounds) || rounds < 1) exitWithUsage('--rounds takes a whole number');

if (sections.join() === 'wire') {
  // This section has repositories of its own.
  const arena = await Arena.open();
  await measureWire(() => arena.emptyStore()).finally(() => arena.close());
  process.exit(0);
}

note('preparing');
const own = values.repository && resolve(process.env.INIT_CWD ?? '.', values.repository);
if (own && sections.join() === 'lazy') {
  // This section needs no copy of the repository.
  const arena = await Arena.open();
  await measureLazyClone(arena, own, rounds).finally(() => arena.close());
  process.exit(0);
}
const expected = new Expected(own ? adopted(own, values.far) : await generated(STANDARD));
const arena = await Arena.open();
const plan: Plan = { arena, expected, contenders, jobs, rounds };
try {
  const machine = `${cpus().length} cores (${cpus()[0]?.model}), ${Math.round(totalmem() / 2 ** 30)} GB`;
  const programs = `Chromium ${arena.profile.context.browser()?.version()}, ${String(git('.', 'version')).trim()}`;
  console.log(`Measured on ${machine}, with ${programs}. Times are medians, with the least and the most.\n`);
  const results = sections.includes('peers') ? await compareWithPeers(plan) : {};
  if (sections.includes('files')) await growWithFiles(plan, own ? undefined : results.switchyard);
  if (sections.includes('commits')) await growWithCommits(plan);
  if (sections.includes('fs')) await writeInBurst(plan);
  if (sections.includes('calls')) await callOneByOne(plan);
  if (sections.includes('grep')) await measureGrep(plan);
  if (sections.includes('memory')) await measureMemory(plan);
  if (sections.includes('store')) await measureStore(plan);
  if (sections.includes('download')) await measureDownload(plan);
  if (sections.includes('playground')) await measurePlayground(plan);
  if (sections.includes('wire')) await measureWire(() => arena.emptyStore());
  if (sections.includes('lazy'))
    await measureLazyClone(arena, own || `${SERVED}/${expected.repository}`, rounds);
  note('done');
} finally {
  await arena.close();
}
