import { GitError } from '../primitives/errors.ts';
import { resolvePath } from '../primitives/path.ts';
import { compareText } from '../primitives/text.ts';
import { findRepository } from '../repository/discovery.ts';
import type { Invocation } from '../repository/invocation.ts';
import { HEADS, plainRefName, REMOTES, TAGS } from '../repository/refs/names.ts';
import { remoteNames } from '../repository/refs/refspec.ts';
import type { Repository } from '../repository/repository.ts';
import { commandNames, loadCommand } from './catalog.ts';
import { applyGlobalOptions } from './global-options.ts';
import { parse } from './parse.ts';
import { scan, spellings } from './scan.ts';
import { takesValue, type Command, type Completes, type Line, type Option } from './table.ts';

/** What the last of the words after `git` could be completed to. A directory ends with a slash. */
export async function complete(invocation: Invocation, words: readonly string[]): Promise<string[]> {
  const partial = words.at(-1) ?? '';
  try {
    const line = applyGlobalOptions(invocation, words.slice(0, -1));
    const found = await candidates(line.invocation, line.argv, partial);
    return [...new Set(found)].filter((word) => word.startsWith(partial)).sort(compareText);
  } catch (error) {
    // A line that is wrong so far has no completions.
    if (error instanceof GitError) return [];
    throw error;
  }
}

async function candidates(
  invocation: Invocation,
  [name, ...argv]: readonly string[],
  partial: string,
): Promise<string[]> {
  const repo = findRepository(invocation);
  if (name === undefined || name === 'help') {
    const keys = repo?.config.entries.map(({ key }) => key) ?? [];
    return [...commandNames, ...keys.flatMap((key) => /^alias\.(.+)/.exec(key)?.[1] ?? [])];
  }
  let command = await loadCommand(name);
  if (command === undefined) return [];
  const subcommands = Object.keys(command.subcommands ?? {});
  if (subcommands.includes(argv[0] ?? '')) command = command.subcommands?.[argv.shift() ?? ''] ?? command;

  const valuesOf = (option: Option, prefix = ''): string[] =>
    valuesFor(command, option, (kind) => namesOf(kind, invocation, repo, partial.slice(prefix.length))).map(
      (it) => prefix + it,
    );
  const awaiting = optionNamed(command, argv.at(-1));
  if (awaiting && takesValue(awaiting) && awaiting.bare === undefined) return valuesOf(awaiting);

  const line = parse(command, scan(command, argv).words);
  if (line.dashes !== undefined) return namesOf('path', invocation, repo, partial);
  const [prefix, spelled] = /^(--[^=]+)=/.exec(partial) ?? [];
  const attached = optionNamed(command, spelled);
  if (attached !== undefined) return valuesOf(attached, prefix);
  if (partial.startsWith('-')) return optionsThatFit(command, line, partial.startsWith('--no'));
  if (argv.length === 0 && command.subcommands !== undefined) return subcommands;
  // A command's first mode works on branches. Once another is chosen, as by `--detach`, any revision will do.
  const isStartPoint =
    command.modes !== undefined &&
    !possibleModes(command, line).includes(Object.keys(command.modes)[0] ?? '');
  const kinds = (command.completes ?? []).map((kind) =>
    kind === 'branch' && isStartPoint ? 'revision' : kind,
  );
  return kinds.flatMap((kind) => namesOf(kind, invocation, repo, partial));
}

function optionNamed(command: Command, word: string | undefined): Option | undefined {
  return spellings(command).find(
    ({ name, form, option }) => form === 'set' && (word === `--${name}` || word === `-${option.short}`),
  )?.option;
}

function valuesFor(command: Command, option: Option, names: (kind: Completes) => string[]): string[] {
  if (option.kind === 'choice') return [...option.choices];
  if ('completes' in option && option.completes !== undefined) return names(option.completes);
  const meaning = option.kind === 'synonym' ? option.means.find((it) => it.endsWith('={}')) : undefined;
  const basic = optionNamed(command, meaning?.slice(0, -'={}'.length));
  return basic === undefined ? [] : valuesFor(command, basic, names);
}

/** The modes of the command that fit every option on the line so far. */
function possibleModes(command: Command, line: Line): string[] {
  return Object.keys(command.modes ?? {}).filter((mode) =>
    [...line.given].every((key) => command.options[key]?.modes?.includes(mode) ?? true),
  );
}

function optionsThatFit(command: Command, line: Line, negated: boolean): string[] {
  const modes = possibleModes(command, line);
  return spellings(command)
    .filter(({ form, option }) => !option.hidden && (form === 'set' || (form === 'negated' && negated)))
    .filter(({ option }) => option.modes?.some((mode) => modes.includes(mode)) ?? true)
    .map(({ name }) => `--${name}`);
}

function namesOf(
  kind: Completes,
  invocation: Invocation,
  repo: Repository | undefined,
  partial: string,
): string[] {
  if (kind === 'path') return pathsLike(invocation, repo, partial);
  if (repo === undefined) return [];
  if (kind === 'remote') return remoteNames(repo.config);
  const under = (prefix: string): string[] => repo.refs.names(prefix).map(plainRefName);
  if (kind === 'tag') return under(TAGS);
  if (kind === 'revision') return ['HEAD', ...under(HEADS), ...under(TAGS), ...under(REMOTES)];
  // `switch topic` also works where only `origin/topic` exists.
  const guessable = under(REMOTES).map((name) => name.slice(name.indexOf('/') + 1));
  return [...under(HEADS), ...guessable.filter((name) => name !== 'HEAD')];
}

/** The files in the directory that `partial` leads to, and the tracked ones that were deleted from it. */
function pathsLike({ volume, cwd }: Invocation, repo: Repository | undefined, partial: string): string[] {
  const typed = partial.slice(0, partial.lastIndexOf('/') + 1);
  const directory = resolvePath(cwd, typed);
  const present = [...(volume.list(directory) ?? [])].map(([name, { type }]) =>
    type === 'directory' ? `${name}/` : name,
  );
  const inside = repo?.displayPath(directory);
  const tracked =
    inside === undefined || inside.startsWith('/') ? [] : (repo?.readIndex().under(inside) ?? []);
  const names = tracked.map(({ path }) => path.slice(inside ? inside.length + 1 : 0).replace(/\/.*/s, '/'));
  return [...present, ...names].filter((name) => name !== '.git/').map((name) => typed + name);
}
