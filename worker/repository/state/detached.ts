import { readText } from '../../storage/files.ts';
import { isOid } from '../objects/oid.ts';
import { branchUnder, operationsInProgress } from './operation-state.ts';
import type { Repository } from '../repository.ts';
import { expandRef } from '../revisions/refs.ts';

/** `HEAD detached at v1`, or `from v1` once HEAD has moved on. Undefined if the reflog does not tell. */
export function describeDetachment(repo: Repository): string | undefined {
  const entry = repo.reflogs
    .read('HEAD')
    .findLast(({ message }) => /^checkout: moving from .* to /.test(message));
  if (entry === undefined) return undefined;
  const target = entry.message.slice(entry.message.indexOf(' to ') + ' to '.length);
  const [ref, ...rivals] = target === 'HEAD' || target.includes('@{') ? [] : expandRef(repo, target);
  const oid = ref && rivals.length === 0 ? repo.refs.resolve(ref) : undefined;
  const stillThere = ref !== undefined && oid !== undefined && repo.objects.peel(oid) === entry.after;
  const name = stillThere ? ref.replace(/^refs\/(tags|remotes)\//, '') : repo.abbreviate(entry.after);
  return `HEAD detached ${repo.refs.resolve('HEAD') === entry.after ? 'at' : 'from'} ${name}`;
}

/** What stands for a detached HEAD in a list of branches. */
export function detachedLabel(repo: Repository): string {
  const operations = operationsInProgress(repo);
  if (operations.includes('rebase')) {
    const branch = branchUnder('rebase', repo.volume, repo.gitDir);
    const start = ['merge', 'apply'].map((kind) =>
      readText(repo.volume, `${repo.gitDir}/rebase-${kind}/orig-head`),
    );
    return `(no branch, rebasing ${branch ?? `detached HEAD ${repo.abbreviate(start.join('').trim())}`})`;
  }
  const start = branchUnder('bisect', repo.volume, repo.gitDir);
  if (start !== undefined)
    return `(no branch, bisect started on ${isOid(start) ? repo.abbreviate(start) : start})`;
  return `(${describeDetachment(repo) ?? 'no branch'})`;
}
