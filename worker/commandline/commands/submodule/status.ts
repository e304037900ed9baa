import { describe, describeCommit } from '../../../commands/describe.ts';
import { listSubmodules } from '../../../commands/submodule.ts';
import { defined } from '../../../primitives/errors.ts';
import { repositoryAt } from '../../../repository/discovery.ts';
import { ZERO_OID, type Oid } from '../../../repository/objects/oid.ts';
import type { Repository } from '../../../repository/repository.ts';
import { defineCommand, flag } from '../../table.ts';
import { quiet, recursive } from './options.ts';

const MARKS = { current: ' ', moved: '+', 'not-initialized': '-', unmerged: 'U' };

export const status = defineCommand({
  summary: 'Show the commit that each submodule is at.',
  usage: ['[--cached] [--recursive] [--] [<path>...]'],
  options: { cached: flag('Show the commits that the index records.'), recursive, quiet },
  completes: ['path'],
  run({ options, operands: paths }, cli) {
    const submodules = listSubmodules(cli.repo, { ...options, paths });
    for (const { path, state, recorded = ZERO_OID, commit } of options.quiet ? [] : submodules) {
      const shown = state === 'moved' && !options.cached ? defined(commit) : recorded;
      const inner =
        state === 'current' || state === 'moved'
          ? repositoryAt(cli.invocation, `${cli.repo.workTree}/${path}`)
          : undefined;
      const name = inner?.objects.has(shown) ? ` (${nameOf(inner, shown)})` : '';
      cli.out(`${MARKS[state]}${shown} ${cli.relative(path)}${name}`);
    }
  },
});

/** Names a commit by the nearest annotated tag, or else any tag, a later tag, or any ref. */
function nameOf(repo: Repository, commit: Oid): string {
  const byTag = describeCommit(repo, commit, {}) ?? describeCommit(repo, commit, { refs: 'tags' });
  const later = byTag?.text ?? describe(repo, { revision: commit, contains: true, always: true }).text;
  return commit.startsWith(later)
    ? describe(repo, { revision: commit, refs: 'all', always: true }).text
    : later;
}
