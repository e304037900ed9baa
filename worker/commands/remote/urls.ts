import type { Repository } from '../../repository/repository.ts';
import { requireRemote, urlKey } from '../remote.ts';
import { fatal } from '../../primitives/errors.ts';
import { storableUrl, withoutCredentials } from '../../remote/address.ts';
import { posixRegex } from '../../primitives/patterns/posix-regex.ts';

/** A change to some of a remote's URLs. A pattern is an extended regular expression. */
export type UrlEdit =
  | { readonly kind: 'add'; readonly url: string }
  | { readonly kind: 'replace'; readonly url: string; readonly pattern: string }
  | { readonly kind: 'delete'; readonly pattern: string };

export interface EditRemoteUrlsOptions {
  readonly name: string;
  readonly edit: UrlEdit;
  /** Whether the URLs that are pushed to are meant. */
  readonly push?: boolean;
}

export function editRemoteUrls(repo: Repository, { name, edit, push }: EditRemoteUrlsOptions): void {
  requireRemote(repo, name);
  const key = urlKey(name, push);
  const regex = edit.kind === 'add' ? undefined : posixRegex(edit.pattern);
  const matches = (value: string | null): boolean => regex?.test(value ?? '') ?? false;
  const urls = repo.config.getAll(key);
  if (edit.kind === 'replace' && !urls.some(matches))
    throw fatal('not-found', `No such URL found: ${withoutCredentials(edit.pattern)}`);
  if (edit.kind === 'delete' && !push && urls.every(matches))
    throw fatal('invalid-argument', 'Will not delete all non-push URLs');
  repo.editConfig((file) => {
    if (edit.kind !== 'delete') file.set(key, storableUrl(repo.invocation, edit.url), matches);
    else if (!file.unset(key, matches)) throw fatal('not-found', `could not unset '${key}'`);
  });
}
