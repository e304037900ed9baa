import { createBundle, listBundle, verifyBundle, type ReadBundleOptions } from '../../commands/bundle.ts';
import { unshared } from '../../primitives/bytes.ts';
import { fatal, refusal, usageError } from '../../primitives/errors.ts';
import { joinLines } from '../../primitives/text.ts';
import type { BundleRef } from '../../remote/bundle-format.ts';
import { findBundleFile } from '../../remote/bundle-transport.ts';
import type { Cli } from '../cli.ts';
import { wrongOperands } from '../misuse.ts';
import { writeOutputFile } from '../output/output-file.ts';
import { defineCommand, flag } from '../table.ts';

const GROUPS = ['all', 'branches', 'tags', 'remotes'] as const;

const create = defineCommand({
  summary: 'Write refs and their history into one file.',
  usage: ['[-q] <file> [--all] [--branches] [--tags] [--remotes] [<revision-range>...]'],
  options: {
    quiet: flag('Show no progress, as is always the case.', { short: 'q' }),
    all: flag('Put in every ref, and HEAD.'),
    branches: flag('Put in every branch.'),
    tags: flag('Put in every tag.'),
    remotes: flag('Put in every remote-tracking branch.'),
  },
  needs: 'repository',
  completes: ['revision'],
  async run({ options, operands: [file, ...revisions] }, cli) {
    if (file === undefined) throw wrongOperands();
    const { bytes } = await createBundle(cli.repo, {
      revisions,
      include: GROUPS.filter((it) => options[it]),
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
    printRefs(
      cli,
      refs.filter(({ name }) => names.length === 0 || names.includes(name)),
    );
  },
});

export const command = defineCommand({
  summary: 'Hand history over as a file, which `clone` and `fetch` can read.',
  usage: ['(create | verify | list-heads) <file> ...'],
  options: {},
  subcommands: { create, verify, 'list-heads': listHeads },
  subcommandFirst: true,
  run({ operands: [word] }) {
    if (word === undefined) throw usageError('invalid-argument', 'need a subcommand');
    if (word !== 'unbundle') throw usageError('invalid-argument', `unknown subcommand: \`${word}'`);
    throw fatal('unsupported', 'git bundle unbundle is not supported', {
      hint: 'Use `git fetch <file> <ref>`.',
    });
  },
});

async function readBundle(cli: Cli, name: string | undefined): Promise<ReadBundleOptions> {
  if (name === undefined) throw wrongOperands();
  const bytes = name === '-' ? await cli.stdin() : findBundleFile(cli.invocation, name);
  if (bytes === undefined) throw refusal('not-found', `could not open '${name}'`);
  return { bytes: unshared(bytes), name };
}

function theseRefs(count: number): string {
  return count === 1 ? 'this ref' : `these ${count} refs`;
}

function printRefs(cli: Cli, refs: readonly BundleRef[]): void {
  cli.write(joinLines(refs.map(({ oid, name }) => `${oid} ${name}`)));
}
