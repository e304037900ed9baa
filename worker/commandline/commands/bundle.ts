import {
  createBundle,
  listBundle,
  unbundle,
  verifyBundle,
  type CreateBundleOptions,
  type ReadBundleOptions,
} from '../../commands/bundle.ts';
import { refsByGlob } from '../../history/refs/selection.ts';
import { tipsOf } from '../../history/revisions/tips.ts';
import { unshared } from '../../primitives/bytes.ts';
import { approximateDate } from '../../primitives/dates/dates.ts';
import { fatal, refusal, usageError } from '../../primitives/errors.ts';
import { joinLines } from '../../primitives/text.ts';
import type { BundleRef } from '../../remote/bundle-format.ts';
import { findBundleFile } from '../../remote/bundle-transport.ts';
import type { Repository } from '../../repository/repository.ts';
import type { Cli } from '../cli.ts';
import { wrongOperands } from '../misuse.ts';
import { writeOutputFile } from '../output/output-file.ts';
import { defineCommand, flag, integer, synonym, text, type Word } from '../table.ts';

const GROUPS = ['all', 'branches', 'tags', 'remotes'] as const;

const create = defineCommand({
  summary: 'Write refs and their history into one file.',
  usage: ['[-q] <file> [<options>] [<revision-range>...]'],
  options: {
    quiet: flag('Show no progress, as is always the case.', { short: 'q' }),
    all: flag('Put in every ref, and HEAD.'),
    branches: flag('Put in every branch.'),
    tags: flag('Put in every tag.'),
    remotes: flag('Put in every remote-tracking branch.'),
    not: flag('Exclude the revisions that follow, up to the next --not.', { noNegation: true }),
    maxCount: integer('<number>', 'At most this many commits, from the newest back.', { short: 'n' }),
    since: text('<date>', 'Leave out older commits and tags.'),
    after: synonym(['--since={}'], 'The same as --since.', { value: '<date>' }),
  },
  digits: 'maxCount',
  needs: 'repository',
  completes: ['revision'],
  async run({ options, words, operands: [file] }, cli) {
    if (file === undefined) throw wrongOperands();
    const since = options.since === undefined ? undefined : timeOf(cli, options.since);
    const { bytes } = await createBundle(cli.repo, {
      ...chosenIn(cli, words),
      maxCount: options.maxCount,
      since,
    });
    writeOutputFile(cli, file, bytes);
  },
});

const verify = defineCommand({
  summary: 'Check that a bundle is sound, and that this repository has what it builds on.',
  usage: ['[-q] <file>'],
  options: { quiet: flag('Do not list its refs.', { short: 'q' }) },
  completes: ['path'],
  async run({ options, operands: [file] }, cli) {
    const bundle = await readBundle(cli, file);
    const { refs, prerequisites } = await verifyBundle(cli.repo, bundle);
    if (!options.quiet) {
      cli.out(`The bundle contains ${theseRefs(refs.length)}:`);
      printRefs(cli, refs);
      if (prerequisites.length === 0) cli.out('The bundle records a complete history.');
      else cli.out(`The bundle requires ${theseRefs(prerequisites.length)}:`);
      for (const oid of prerequisites) cli.out(`${oid} `);
      cli.out('The bundle uses this hash algorithm: sha1');
    }
    cli.err(`${bundle.name} is okay`);
  },
});

const listHeads = defineCommand({
  summary: 'List the refs in a bundle.',
  usage: ['<file> [<refname>...]'],
  options: {},
  completes: ['path'],
  async run({ operands: [file, ...names] }, cli) {
    const { refs } = listBundle(cli.invocation, await readBundle(cli, file));
    printRefs(cli, refs, names);
  },
});

const unbundling = defineCommand({
  summary: "Store a bundle's objects, and list its refs. No ref moves.",
  usage: ['<file> [<refname>...]'],
  options: {},
  needs: 'repository',
  completes: ['path'],
  async run({ operands: [file, ...names] }, cli) {
    const { refs } = await unbundle(cli.repo, await readBundle(cli, file));
    printRefs(cli, refs, names);
  },
});

export const command = defineCommand({
  summary: 'Hand history over as a file, which `clone` and `fetch` can read.',
  usage: ['(create | verify | list-heads | unbundle) <file> ...'],
  options: {},
  subcommands: { create, verify, 'list-heads': listHeads, unbundle: unbundling },
  subcommandFirst: true,
  run({ operands: [word] }) {
    if (word === undefined) throw usageError('invalid-argument', 'need a subcommand');
    throw usageError('invalid-argument', `unknown subcommand: \`${word}'`);
  },
});

/** The revisions and groups of refs in a line, of which `--not` excludes those that follow it. */
function chosenIn({ repo }: Cli, words: readonly Word[]): CreateBundleOptions {
  const revisions: string[] = [];
  const include: (typeof GROUPS)[number][] = [];
  const fileAt = words.findIndex(({ kind }) => kind === 'operand');
  let isNegated = false;
  for (const word of words.toSpliced(fileAt, 1)) {
    if (word.kind === 'operand') revisions.push(...(isNegated ? negated(repo, word.text) : [word.text]));
    if (word.kind !== 'option' || word.form !== 'set') continue;
    if (word.key === 'not') isNegated = !isNegated;
    const group = GROUPS.find((it) => it === word.key);
    if (group && isNegated) revisions.push(...refsByGlob(repo, group, '', []).map(({ oid }) => `^${oid}`));
    else if (group) include.push(group);
  }
  return { revisions, include };
}

function negated(repo: Repository, revision: string): string[] {
  const ends = tipsOf(repo, revision);
  if (ends === undefined) throw fatal('unknown-revision', `bad revision '${revision}'`);
  return ends.map(({ oid, name, excluded }) => (excluded ? (name ?? oid) : `^${oid}`));
}

function timeOf({ invocation }: Cli, date: string): number {
  const time = approximateDate(invocation, date);
  if (time === undefined) throw fatal('invalid-argument', `'${date}' is no date`);
  return time;
}

async function readBundle(cli: Cli, name: string | undefined): Promise<ReadBundleOptions> {
  if (name === undefined) throw wrongOperands();
  const bytes = name === '-' ? await cli.stdin() : findBundleFile(cli.invocation, name);
  if (bytes === undefined) throw refusal('not-found', `could not open '${name}'`);
  return { bytes: unshared(bytes), name };
}

function theseRefs(count: number): string {
  return count === 1 ? 'this ref' : `these ${count} refs`;
}

function printRefs(cli: Cli, refs: readonly BundleRef[], names: readonly string[] = []): void {
  const chosen = refs.filter(({ name }) => names.length === 0 || names.includes(name));
  cli.write(joinLines(chosen.map(({ oid, name }) => `${oid} ${name}`)));
}
