import { runsOf } from '../../../commands/blame/lines.ts';
import type { Origin } from '../../../commands/blame/origin.ts';
import type { Blamed } from '../../../commands/blame/request.ts';
import type { Culprit } from '../../../commands/blame/trace.ts';
import { Mailmap } from '../../../commands/log/mailmap.ts';
import { defined } from '../../../primitives/errors.ts';
import { joinLines } from '../../../primitives/text.ts';
import type { Signature } from '../../../repository/objects/commit.ts';
import type { Oid } from '../../../repository/objects/oid.ts';
import type { Cli } from '../../cli.ts';
import type { BlameValues } from './options.ts';

/** Neighbouring lines that came from one place. */
export function groupsOf(culprits: readonly Culprit[]): Culprit[][] {
  return runsOf(culprits, (a, b) => a.origin === b.origin && a.mark === b.mark);
}

/** `--porcelain`, `--line-porcelain` and `--incremental`. */
export function porcelainText(
  cli: Cli,
  { lines, culprits }: Blamed,
  { linePorcelain, incremental }: BlameValues,
): string {
  const mailmap = new Mailmap(cli.repo);
  const origins = [...new Set(culprits.map(({ origin }) => origin))];
  const hasSeveralPaths = (origin: Origin): boolean =>
    origins.some((it) => it !== origin && it.commit.oid === origin.commit.oid);
  const described = new Set<Oid>();
  const details = (origin: Origin): string[] => {
    const { commit, previous, side } = origin;
    const isNew = linePorcelain || !described.has(commit.oid);
    described.add(commit.oid);
    const paths = [
      ...(previous ? [`previous ${previous.commit.oid} ${cli.quote(previous.side.path)}`] : []),
      `filename ${cli.quote(side.path)}`,
    ];
    if (!isNew) return incremental || hasSeveralPaths(origin) ? paths : [];
    return [
      ...personLines('author', mailmap.proper(commit.author)),
      ...personLines('committer', mailmap.proper(commit.committer)),
      `summary ${/^.*\S.*$/m.exec(commit.message)?.[0] ?? `(${commit.oid})`}`,
      ...(origin.boundary ? ['boundary'] : []),
      ...paths,
    ];
  };

  const headOf = ({ origin, at, line }: Culprit): string => `${origin.commit.oid} ${at + 1} ${line + 1}`;
  const groups = incremental
    ? origins.flatMap((origin) => groupsOf(culprits.filter((it) => it.origin === origin)))
    : groupsOf(culprits);
  const texts = groups.flatMap((group) => {
    const first = defined(group[0]);
    const opening = [`${headOf(first)} ${group.length}`, ...details(first.origin)];
    if (incremental) return opening;
    return group.flatMap((culprit) => [
      ...(culprit === first ? opening : [headOf(culprit), ...(linePorcelain ? details(culprit.origin) : [])]),
      `\t${lines[culprit.line]?.replace(/\n$/, '')}`,
    ]);
  });
  return joinLines(texts);
}

function personLines(role: string, { name, email, time, zone }: Signature): string[] {
  return [`${role} ${name}`, `${role}-mail <${email}>`, `${role}-time ${time}`, `${role}-tz ${zone}`];
}
