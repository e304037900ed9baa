import { rebasesByDefault, writeUpstream } from '../../checkout/tracking.ts';
import { storableUrl } from '../../remote/address.ts';
import { HEADS } from '../../repository/refs/names.ts';
import type { Repository } from '../../repository/repository.ts';
import type { FetchOutcome } from '../fetch.ts';

/** Makes the one branch that a fetch named the upstream of the current branch, or warns why it cannot. */
export function adoptUpstream(repo: Repository, remote: string, { updates }: FetchOutcome): void {
  const { warn } = repo.invocation;
  const { branch } = repo.refs.head();
  const [source, ...others] = updates.flatMap(({ status, source }) => (status === 'fetched' && source) || []);
  if (source === undefined) {
    warn('no source branch found;\nyou need to specify exactly one branch with the --set-upstream option');
  } else if (others.length > 0) {
    warn('multiple branches detected, incompatible with --set-upstream');
  } else if (branch === undefined) {
    warn(
      `could not set upstream of HEAD to '${source.replace(HEADS, '')}' from '${remote}' when it does not point to any branch.`,
    );
  } else if (source !== 'HEAD' && !source.startsWith(HEADS)) {
    warn(`not setting upstream for '${source}', which is no branch of the remote`);
  } else {
    const stored = storableUrl(repo.invocation, remote);
    writeUpstream(repo, { branch, remote: stored, merge: [source], rebase: rebasesByDefault(repo, stored) });
  }
}
