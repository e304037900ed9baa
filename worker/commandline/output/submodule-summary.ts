import type { FilePair, Side } from '../../diff/pairs.ts';
import { subjectOf } from '../../repository/objects/commit.ts';
import { repositoryAt } from '../../repository/discovery.ts';
import { holdsRepository } from '../../repository/location.ts';
import { isAncestor, mergeBases } from '../../history/ancestry.ts';
import { walkCommits } from '../../history/plain-walk.ts';
import { ZERO_OID, type Oid } from '../../repository/objects/oid.ts';
import type { Repository } from '../../repository/repository.ts';
import { Mode } from '../../repository/objects/tree.ts';
import type { Cli } from '../cli.ts';

/** What `submodule summary` says of the submodules among some pairs: at most `limit` commits for each. */
export function submoduleSummary(cli: Cli, pairs: readonly FilePair[], limit = Infinity): string {
  const { repo } = cli;
  const summaries = pairs.map((pair) => {
    const { path, status, before, after } = pair;
    const directory = `${repo.workTree}/${path}`;
    const inner = holdsRepository(repo.volume, directory)
      ? repositoryAt(repo.invocation, directory)
      : undefined;
    if (status === 'U' || before?.oid === after?.oid || ![before, after].some(isSubmodule)) return '';
    return inner === undefined && (status === 'A' || status === 'M')
      ? ''
      : summaryOf(cli, inner, pair, limit);
  });
  return summaries.join('');
}

function summaryOf(
  cli: Cli,
  inner: Repository | undefined,
  { path, status, before, after }: FilePair,
  limit: number,
): string {
  const name = cli.relative(path);
  const [from, to] = [before, after].map((side) => (isSubmodule(side) ? side?.oid : undefined));
  const [left, right] = [before, after].map((side) => (side?.oid ?? ZERO_OID).slice(0, 7));
  const [was, is] = [before, after].map((side) => (isSubmodule(side) ? 'submodule' : 'blob'));
  const heading = `* ${name} ${status === 'T' ? `${left}(${was})->${right}(${is})` : `${left}...${right}`}`;
  if (inner === undefined) return `${heading}:\n\n`;

  const missing = [from, to].filter((oid) => oid !== undefined && !inner.objects.has(oid));
  if (missing.length > 0) {
    const warning = `  Warn: ${name} doesn't contain commit${missing.length > 1 ? 's' : ''} ${missing.join(' and ')}\n`;
    return `${heading}:\n${after === undefined ? '' : warning}\n`;
  }
  const include = [from, to].filter((oid): oid is Oid => oid !== undefined);
  const exclude = from && to ? mergeBases(inner, from, to) : [];
  const commits = [...walkCommits(inner, { include, exclude, firstParent: true })];
  const lines = commits
    .slice(0, from && to ? limit : Number(to !== undefined))
    .map(
      ({ oid, message }) => `  ${from && isAncestor(inner, oid, from) ? '<' : '>'} ${subjectOf(message)}\n`,
    );
  return `${heading} (${commits.length}):\n${lines.join('')}\n`;
}

function isSubmodule(side: Side | undefined): boolean {
  return side?.mode === Mode.gitlink;
}
