import type { LoggedCommit } from '../../client/index.ts';
import { counted } from '../text.ts';
import type { Browsing } from './browsing.ts';

/** How many commits are listed, as far as that is known. */
export function countText({ source, found, filter }: Browsing): string {
  if (source === undefined || source.problem) return '';
  const commits = counted(source.count, 'commit');
  if (found === undefined) return source.isCounted ? commits : '';
  if (source.isBusy) return source.count > 0 ? `${commits} so far…` : 'Searching…';
  const amount = source.isCounted ? commits : `Over ${commits}`;
  return filter?.kind === 'search' ? `${amount} found` : amount;
}

/** What stands in the place of a list that has no rows. */
export function emptyText({ source, filter }: Browsing): string | undefined {
  if (source === undefined || source.isBusy || source.problem || source.count > 0) return undefined;
  if (filter === undefined) return 'No commits yet. The first one will show here.';
  return filter.kind === 'file' ? 'No commit has changed this file.' : 'No commit matches.';
}

/** Why a commit is in a narrowed list, where its row does not show that. */
export function remarkOn({ filter, found }: Browsing, commit: LoggedCommit): string | undefined {
  if (filter?.kind === 'file') {
    const { status, before } = commit.file ?? {};
    if (status === 'renamed' || status === 'copied') return `${status} from ${before?.path}`;
    return status === 'modified' ? undefined : status;
  }
  if (filter === undefined) return undefined;
  const holds = (text: string): boolean => text.toLowerCase().includes(filter.text.toLowerCase());
  if (found?.findersOf(commit.oid).includes('path'))
    return filter.field === 'path' ? undefined : 'changes that path';
  if (holds(commit.subject) || holds(commit.author.name)) return undefined;
  const line = [...commit.message.split('\n'), commit.author.email].find(holds);
  return line?.trim().slice(0, 200);
}
