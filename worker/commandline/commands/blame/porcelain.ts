import { runsOf } from '../../../commands/blame/lines.ts';
import type { Blamed } from '../../../commands/blame/request.ts';
import type { Attribution, Stop } from '../../../commands/blame/trace.ts';
import { Mailmap } from '../../../commands/log/mailmap.ts';
import { defined } from '../../../primitives/errors.ts';
import { joinLines } from '../../../primitives/text.ts';
import type { Signature } from '../../../repository/objects/commit.ts';
import type { Oid } from '../../../repository/objects/oid.ts';
import type { Cli } from '../../cli.ts';
import type { BlameValues } from './options.ts';

/** Neighbouring lines that came from one place. */
export function groupsOf(attributions: readonly Attribution[]): Attribution[][] {
  return runsOf(attributions, (a, b) => a.stop === b.stop && a.mark === b.mark);
}

/** `--porcelain`, `--line-porcelain` and `--incremental`. */
export function porcelainText(
  cli: Cli,
  { lines, attributions }: Blamed,
  { linePorcelain, incremental }: BlameValues,
): string {
  const mailmap = new Mailmap(cli.repo);
  const stops = [...new Set(attributions.map(({ stop }) => stop))];
  const hasSeveralPaths = (stop: Stop): boolean =>
    stops.some((it) => it !== stop && it.revision === stop.revision);
  const described = new Set<Oid>();
  const details = (stop: Stop): string[] => {
    const { previous, side } = stop;
    const { commit } = stop.revision;
    const isNew = linePorcelain || !described.has(commit.oid);
    described.add(commit.oid);
    const paths = [
      ...(previous ? [`previous ${previous.revision.oid} ${cli.quote(previous.side.path)}`] : []),
      `filename ${cli.quote(side.path)}`,
    ];
    if (!isNew) return incremental || hasSeveralPaths(stop) ? paths : [];
    return [
      ...personLines('author', mailmap.proper(commit.author)),
      ...personLines('committer', mailmap.proper(commit.committer)),
      `summary ${/^.*\S.*$/m.exec(commit.message)?.[0] ?? `(${commit.oid})`}`,
      ...(stop.boundary ? ['boundary'] : []),
      ...paths,
    ];
  };

  const headOf = ({ stop, at, line }: Attribution): string => `${stop.revision.oid} ${at + 1} ${line + 1}`;
  const groups = incremental
    ? stops.flatMap((stop) => groupsOf(attributions.filter((it) => it.stop === stop)))
    : groupsOf(attributions);
  const texts = groups.flatMap((group) => {
    const first = defined(group[0]);
    const opening = [`${headOf(first)} ${group.length}`, ...details(first.stop)];
    if (incremental) return opening;
    return group.flatMap((attribution) => [
      ...(attribution === first
        ? opening
        : [headOf(attribution), ...(linePorcelain ? details(attribution.stop) : [])]),
      `\t${lines[attribution.line]?.replace(/\n$/, '')}`,
    ]);
  });
  return joinLines(texts);
}

function personLines(role: string, { name, email, time, zone }: Signature): string[] {
  return [`${role} ${name}`, `${role}-mail <${email}>`, `${role}-time ${time}`, `${role}-tz ${zone}`];
}
