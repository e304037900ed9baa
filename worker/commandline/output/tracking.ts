import type { UpstreamSetup } from '../../checkout/tracking.ts';
import { counted } from '../../primitives/text.ts';
import { branchNameOf } from '../../repository/refs/names.ts';
import type { Tracking } from '../../history/tracking.ts';

/** How a branch stands to its upstream, as `status` and `switch` say it. `hints` is `advice.statusHints`. */
export function trackingLines({ upstream, gone, ahead, behind }: Tracking, hints: boolean): string[] {
  const say = (lines: string[], hint: string): string[] => (hints ? [...lines, `  (use ${hint})`] : lines);
  if (gone) {
    return say(
      [`Your branch is based on '${upstream}', but the upstream is gone.`],
      '"git branch --unset-upstream" to fixup',
    );
  }
  if (ahead > 0 && behind > 0) {
    return say(
      [
        `Your branch and '${upstream}' have diverged,`,
        `and have ${ahead} and ${behind} different commits each, respectively.`,
      ],
      '"git pull" to merge the remote branch into yours',
    );
  }
  if (ahead > 0) {
    return say(
      [`Your branch is ahead of '${upstream}' by ${counted(ahead, 'commit')}.`],
      '"git push" to publish your local commits',
    );
  }
  if (behind > 0) {
    return say(
      [`Your branch is behind '${upstream}' by ${counted(behind, 'commit')}, and can be fast-forwarded.`],
      '"git pull" to update your local branch',
    );
  }
  return [`Your branch is up to date with '${upstream}'.`];
}

/** What is said when a branch gets its upstream. */
export function upstreamLines({ branch, remote, merge, rebase }: UpstreamSetup): string[] {
  const names = merge.map((ref) => `${remote === '.' ? '' : `${remote}/`}${branchNameOf(ref) ?? ref}`);
  if (names.length > 1) return [`branch '${branch}' set up to track:`, ...names.map((name) => `  ${name}`)];
  return [`branch '${branch}' set up to track '${names.join('')}'${rebase ? ' by rebasing' : ''}.`];
}
