import { forkPoint, listMergeBases, requireCommit } from '../../commands/merge-base.ts';
import { fatal } from '../../primitives/errors.ts';
import { joinLines } from '../../primitives/text.ts';
import { independent, isAncestor, mergeBases } from '../../history/ancestry.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import type { Repository } from '../../repository/repository.ts';
import { expandRef, resolveCommit } from '../../history/revisions/revisions.ts';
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
    if (mode === 'isAncestor') return testAncestry(repo, operands) ? 0 : 1;
    const commits = (): Oid[] => operands.map((revision) => requireCommit(repo, revision));
    let found: Oid[];
    if (mode === 'forkPoint') found = findForkPoint(repo, operands);
    else if (mode === 'independent') found = independent(repo, commits());
    else
      found =
        mode === 'octopus' ? octopusBases(repo, commits()) : listMergeBases(repo, { revisions: operands });
    cli.write(joinLines(line.options.all || mode === 'independent' ? found : found.slice(0, 1)));
    return found.length > 0 ? 0 : 1;
  },
});

function testAncestry(
  repo: Repository,
  [ancestor = '', descendant = '', ...extra]: readonly string[],
): boolean {
  if (extra.length > 0) throw fatal('invalid-argument', '--is-ancestor takes exactly two commits');
  return isAncestor(repo, requireCommit(repo, ancestor), requireCommit(repo, descendant));
}

function octopusBases(repo: Repository, [first, ...others]: readonly Oid[]): Oid[] {
  let bases = first === undefined ? [] : [first];
  for (const commit of others) bases = bases.flatMap((base) => mergeBases(repo, commit, base));
  return independent(repo, bases);
}

function findForkPoint(repo: Repository, [name, revision = 'HEAD', ...extra]: readonly string[]): Oid[] {
  if (name === undefined || extra.length > 0) throw wrongOperands();
  const commit = resolveCommit(repo, revision);
  if (commit === undefined) throw fatal('unknown-revision', `Not a valid object name: '${revision}'`);
  const [ref, ...rivals] = expandRef(repo, name);
  if (ref === undefined) throw fatal('unknown-revision', `No such ref: '${name}'`);
  if (rivals.length > 0) throw fatal('ambiguous', `Ambiguous refname: '${name}'`);
  const point = forkPoint(repo, ref, commit);
  return point === undefined ? [] : [point];
}
