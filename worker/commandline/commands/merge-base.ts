import {
  findForkPoint,
  listIndependent,
  listMergeBases,
  listOctopusBases,
  testAncestry,
} from '../../commands/merge-base.ts';
import { fatal } from '../../primitives/errors.ts';
import { joinLines } from '../../primitives/text.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import type { Repository } from '../../repository/repository.ts';
import { exclusive, oneAction } from '../exclusions.ts';
import { wrongOperands } from '../misuse.ts';
import { defineCommand, flag } from '../table.ts';

const options = {
  all: flag('Print every best common ancestor, not just one.', { short: 'a' }),
  octopus: flag('Find the ancestors that all the commits share.'),
  independent: flag('Print those of the commits that no other reaches.'),
  isAncestor: flag('Exit with 0 if the first commit is an ancestor of the second, else with 1.'),
  forkPoint: flag("Find where a commit left a ref, by that ref's reflog."),
};

const MODES = ['octopus', 'independent', 'isAncestor', 'forkPoint'] as const;

export const command = defineCommand({
  summary: 'Find the common ancestors of commits.',
  usage: [
    '[-a] [--octopus] <commit> <commit>...',
    '--is-ancestor <commit> <commit>',
    '--independent <commit>...',
    '--fork-point <ref> [<commit>]',
  ],
  options,
  needs: 'repository',
  exclusions: [
    oneAction(['--octopus', '--independent', '--is-ancestor', '--fork-point']),
    exclusive(['--is-ancestor', '--all']),
    exclusive(['--independent', '--all']),
  ],
  completes: ['revision'],
  run(line, cli) {
    const { repo } = cli;
    const { operands } = line;
    const mode = MODES.find((name) => line.options[name]);
    if (operands.length < 2 && (mode === undefined || mode === 'isAncestor')) throw wrongOperands();
    if (mode === 'isAncestor') {
      const [ancestor = '', descendant = '', ...extra] = operands;
      if (extra.length > 0) throw fatal('invalid-argument', '--is-ancestor takes exactly two commits');
      return testAncestry(repo, { ancestor, descendant }) ? 0 : 1;
    }
    const found = findCommits(repo, mode, operands);
    cli.write(joinLines(line.options.all || mode === 'independent' ? found : found.slice(0, 1)));
    return found.length > 0 ? 0 : 1;
  },
});

function findCommits(
  repo: Repository,
  mode: (typeof MODES)[number] | undefined,
  revisions: readonly string[],
): Oid[] {
  if (mode === 'independent') return listIndependent(repo, { revisions });
  if (mode === 'octopus') return listOctopusBases(repo, { revisions });
  if (mode !== 'forkPoint') return listMergeBases(repo, { revisions });
  const [ref, revision, ...extra] = revisions;
  if (ref === undefined || extra.length > 0) throw wrongOperands();
  const point = findForkPoint(repo, { ref, revision });
  return point === undefined ? [] : [point];
}
