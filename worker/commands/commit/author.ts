import { fatal } from '../../primitives/errors.ts';
import type { Signature } from '../../repository/objects/commit.ts';
import { parseLooseDate } from '../../primitives/dates/dates.ts';
import { walkCommits } from '../../history/plain-walk.ts';
import { author } from '../../repository/commits/identity.ts';
import { posixRegex } from '../../primitives/patterns/posix-regex.ts';
import type { Repository } from '../../repository/repository.ts';
import type { CommitOptions } from './options.ts';
import type { Situation } from './situation.ts';

type Person = Pick<Signature, 'name' | 'email'>;

export function chooseAuthor(
  repo: Repository,
  { authorSource }: Pick<Situation, 'authorSource'>,
  options: CommitOptions,
): Signature {
  const person = typeof options.author === 'string' ? personFrom(repo, options.author) : options.author;
  const moment = options.date === undefined ? undefined : parseLooseDate(repo.invocation, options.date);
  if (options.date !== undefined && moment === undefined)
    throw fatal('invalid-argument', `invalid date format: ${options.date}`);
  return author(repo, { ...authorSource?.author, ...person, ...moment });
}

function personFrom(repo: Repository, text: string): Person {
  if (!text.includes('>')) return findEarlierAuthor(repo, text);
  const [, name, email] = /^([^<]*)<([^>]*)>/.exec(text) ?? [];
  if (name === undefined || email === undefined)
    throw fatal('invalid-argument', 'malformed --author parameter');
  return { name: name.trimEnd(), email };
}

/** The author of the newest commit on any ref that the pattern matches. */
function findEarlierAuthor(repo: Repository, pattern: string): Person {
  const regex = posixRegex(pattern, { basic: true, flags: 'i' });
  const tips = [...repo.refs.list().map(({ oid }) => oid), repo.refs.resolve('HEAD')];
  const include = tips.flatMap((oid) => (oid && repo.objects.peel(oid, 'commit')) ?? []);
  for (const commit of walkCommits(repo, { include })) {
    const { name, email } = commit.author;
    if (regex?.test(`${name} <${email}>`)) return { name, email };
  }
  throw fatal('not-found', `--author '${pattern}' is not 'Name <email>' and matches no existing author`);
}
