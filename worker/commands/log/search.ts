import { fatal } from '../../primitives/errors.ts';
import type { Commit, Signature } from '../../repository/objects/commit.ts';
import { literalRegex, posixRegex } from '../../primitives/patterns/posix-regex.ts';
import type { Mailmap } from './mailmap.ts';
import type { ReflogStep } from '../../history/reflog-walk.ts';

export type PatternSyntax = 'basic' | 'extended' | 'fixed' | 'perl';

/** A commit must match in each field that has patterns, and there one pattern is enough. */
export interface Search {
  readonly message?: readonly string[];
  readonly author?: readonly string[];
  readonly committer?: readonly string[];
  readonly reflog?: readonly string[];
  readonly syntax: PatternSyntax;
  readonly ignoreCase?: boolean | undefined;
  /** Whether the message must match all of its patterns. */
  readonly allMatch?: boolean | undefined;
  /** Whether the message must match none. */
  readonly invert?: boolean | undefined;
  readonly mailmap?: Mailmap | undefined;
}

export function compileSearch(search: Search): (commit: Commit, step: ReflogStep | undefined) => boolean {
  const compile = (sources: readonly string[] = [], origin = 'header'): RegExp[] =>
    sources.flatMap((source) => source.split('\n')).map((source) => compilePattern(source, search, origin));
  const message = compile(search.message, 'command line');
  const author = compile(search.author);
  const committer = compile(search.committer);
  const reflog = compile(search.reflog);
  const finds = (patterns: readonly RegExp[], text: string): boolean =>
    patterns.length === 0 || patterns.some((pattern) => pattern.test(text));
  const isBy = (patterns: readonly RegExp[], who: Signature): boolean => {
    if (patterns.length === 0) return true;
    const { name, email } = search.mailmap?.proper(who) ?? who;
    return finds(patterns, `${name} <${email}>`);
  };
  const says = (text: string): boolean => {
    const lines = text.replace(/\n$/, '').split('\n');
    const found = message.filter((pattern) => lines.some((line) => pattern.test(line))).length;
    return search.invert ? found === 0 : found >= (search.allMatch ? message.length : 1);
  };
  return (commit, step) =>
    isBy(author, commit.author) &&
    isBy(committer, commit.committer) &&
    finds(reflog, step?.entry.message ?? '') &&
    (message.length === 0 || says(commit.message));
}

function compilePattern(source: string, { syntax, ignoreCase }: Search, origin: string): RegExp {
  const flags = ignoreCase ? 'i' : '';
  if (syntax === 'fixed') return literalRegex(source, flags);
  const regex =
    syntax === 'perl' ? ownRegex(source, flags) : posixRegex(source, { basic: syntax === 'basic', flags });
  if (regex === undefined)
    throw fatal('invalid-argument', `${origin}, '${source}': Invalid regular expression`);
  return regex;
}

function ownRegex(source: string, flags: string): RegExp | undefined {
  try {
    return new RegExp(source, flags);
  } catch {
    return undefined;
  }
}
