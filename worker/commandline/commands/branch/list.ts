import { describeBranches, type Branch } from '../../../commands/branch/list.ts';
import { align, displayWidth } from '../../../primitives/width.ts';
import { detachedLabel } from '../../../repository/state/detached.ts';
import { describeDistance } from '../../../history/refs/fields.ts';
import type { Ref } from '../../../repository/refs/refs.ts';
import { shortenRef } from '../../../history/revisions/revisions.ts';
import type { Cli } from '../../cli.ts';
import { slotColor } from '../../output/color.ts';

export interface ListStyle {
  /** 1 adds the commit and the distance to the upstream, and 2 the upstream's name and the worktree. */
  readonly verbose: number;
  readonly color: boolean;
  /** Whether remote-tracking branches stand among local ones, and so are marked. */
  readonly mixed: boolean;
  readonly abbreviation: number | undefined;
}

const COLORS = {
  current: 'green',
  worktree: 'cyan',
  local: 'normal',
  remote: 'red',
  upstream: 'blue',
  reset: 'reset',
};

/** The lines of `git branch` without `--format`. */
export function branchLines(cli: Cli, refs: readonly Ref[], style: ListStyle): string[] {
  const { repo } = cli;
  const color = (slot: keyof typeof COLORS): string =>
    style.color ? slotColor(cli, `color.branch.${slot}`, COLORS[slot]) : '';
  const paint = (slot: keyof typeof COLORS, text: string): string => color(slot) + text + color('reset');
  const labelOf = ({ ref, name, remote }: Branch): string => {
    if (ref === 'HEAD') return detachedLabel(repo);
    return remote && style.mixed ? `remotes/${name}` : name;
  };
  const branches = describeBranches(repo, refs, style.verbose > 0);
  const width =
    style.verbose > 0 ? branches.reduce((most, it) => Math.max(most, displayWidth(labelOf(it))), 0) : 0;

  const details = ({ oid, current, worktree, tracking, subject = '' }: Branch): string => {
    const place = style.verbose > 1 && worktree && !current ? `(${paint('worktree', worktree)}) ` : '';
    const notes = tracking
      ? [style.verbose > 1 ? paint('upstream', tracking.upstream) : '', describeDistance(tracking)]
      : [];
    const note = notes.filter(Boolean).join(': ');
    return ` ${repo.abbreviate(oid, style.abbreviation)} ${place}${note && `[${note}] `}${subject}`;
  };

  return branches.map((branch) => {
    const { remote, target } = branch;
    const { mark, slot } = lookOf(branch);
    const name = `${mark} ${paint(slot, align(labelOf(branch), width))}`;
    if (target !== undefined && (remote || style.verbose === 0))
      return `${name} -> ${shortenRef(repo, target, true)}`;
    return style.verbose > 0 ? name + details(branch) : name;
  });
}

/** The sign before a branch, and the name of its colour. */
function lookOf({ current, worktree, remote }: Branch): { mark: string; slot: keyof typeof COLORS } {
  if (current) return { mark: '*', slot: 'current' };
  if (worktree) return { mark: '+', slot: 'worktree' };
  return { mark: ' ', slot: remote ? 'remote' : 'local' };
}
