import { verifyCommitGraph, writeCommitGraph } from '../../commands/commit-graph.ts';
import { usageError } from '../../primitives/errors.ts';
import { wrongOperands } from '../misuse.ts';
import { defineCommand, flag } from '../table.ts';

const write = defineCommand({
  summary: 'Make the graph anew, for the commits in packs.',
  usage: ['[--reachable] [--changed-paths]'],
  options: {
    reachable: flag('Take the commits that refs lead to instead.'),
    changedPaths: flag("Note which paths each commit changes, which makes a path's log quicker."),
  },
  needs: 'repository',
  run({ options, operands }, cli) {
    if (operands.length > 0) throw wrongOperands();
    writeCommitGraph(cli.repo, options);
  },
});

const verify = defineCommand({
  summary: 'Check the graph against the commits.',
  usage: [''],
  options: {},
  needs: 'repository',
  run({ operands }, { repo }) {
    if (operands.length > 0) throw wrongOperands();
    const faults = verifyCommitGraph(repo);
    for (const fault of faults) repo.invocation.warn(fault, 'error');
    return faults.length > 0 ? 1 : 0;
  },
});

export const command = defineCommand({
  summary: 'Write or check the index that makes walks through history quick.',
  usage: ['write [--reachable] [--changed-paths]', 'verify'],
  options: {},
  subcommands: { write, verify },
  subcommandFirst: true,
  run({ operands: [word] }) {
    throw usageError(
      'invalid-argument',
      word === undefined ? 'need a subcommand' : `unknown subcommand: \`${word}'`,
    );
  },
});
