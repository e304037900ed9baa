import { fatal } from '../../primitives/errors.ts';
import type { Signature } from '../objects/commit.ts';
import { localMoment, parseDate, type Moment } from '../../primitives/dates/dates.ts';
import type { Repository } from '../repository.ts';

type Role = 'author' | 'committer';

const HINT =
  'Say who you are with `git config user.name "Your Name"` and `git config user.email you@example.com`.';

/** Who makes a change, and when. `given` overrides the environment and the config, as `--author` does. */
export function author(repo: Repository, given: Partial<Signature> = {}): Signature {
  return identify(repo, 'author', given);
}

export function committer(repo: Repository): Signature {
  return identify(repo, 'committer', {});
}

/** The committer, with stand-ins for what is not configured: moving a ref needs no identity. */
export function reflogIdentity(repo: Repository): Signature {
  const { name, email } = configured(repo, 'committer');
  const login = repo.invocation.env.USER || 'unknown';
  return {
    name: tidy(name || login),
    email: tidy(email ?? `${login}@localhost`),
    ...momentOf(repo, 'committer'),
  };
}

function identify(repo: Repository, role: Role, given: Partial<Signature>): Signature {
  const known = configured(repo, role);
  const { name = known.name, email = known.email, time, zone } = given;
  const missing = (problem: string): Error => {
    const stderr = `${role === 'author' ? 'Author' : 'Committer'} identity unknown\nfatal: ${problem}\n`;
    return fatal('missing-identity', problem, { stderr, hint: HINT });
  };
  // Git would guess from the account and the host, which a browser does not have.
  if (email === undefined) throw missing('no email was given and auto-detection is disabled');
  if (name === undefined) throw missing('no name was given and auto-detection is disabled');
  if (name === '')
    throw fatal('missing-identity', `empty ident name (for <${email}>) not allowed`, { hint: HINT });
  if (tidy(name) === '')
    throw fatal('missing-identity', `name consists only of disallowed characters: ${name}`);
  const moment =
    time === undefined
      ? momentOf(repo, role)
      : { time, zone: zone ?? localMoment(repo.invocation, time).zone };
  return { name: tidy(name), email: tidy(email), ...moment };
}

function configured({ invocation: { env }, config }: Repository, role: Role): Partial<Signature> {
  const find = (field: string): string | undefined =>
    env[`GIT_${role}_${field}`.toUpperCase()] ??
    (config.text(`${role}.${field}`) || config.text(`user.${field}`));
  const fallback = config.bool('user.useConfigOnly') ? undefined : env.EMAIL || undefined;
  return { name: find('name'), email: find('email') ?? fallback };
}

function momentOf({ invocation }: Repository, role: Role): Moment {
  const text = invocation.env[`GIT_${role.toUpperCase()}_DATE`];
  const moment = text ? parseDate(invocation, text) : localMoment(invocation);
  if (moment === undefined) throw fatal('invalid-argument', `invalid date format: ${text}`);
  return moment;
}

/** Drops stray punctuation at the ends, and everywhere the characters that delimit a signature. */
function tidy(text: string): string {
  const kept = [...text].map((char) => !/[\0- .,:;<>"\\']/.test(char));
  return [...text]
    .slice(kept.indexOf(true), kept.lastIndexOf(true) + 1)
    .join('')
    .replace(/[\0\n<>]/g, '');
}
