import { fatal } from '../../primitives/errors.ts';
import { checkPathDepth } from '../../primitives/limits.ts';
import { dirname, joinPath, resolvePath } from '../../primitives/path.ts';
import type { Index } from '../index/index.ts';
import { lastMatch, parsePatterns, Pattern } from './patterns.ts';
import type { Repository } from '../repository.ts';
import { readOuterRules, readWorkTreeRules, type RuleFile } from './rule-files.ts';
import { warnIfMisread } from './saved-text.ts';
import { readStaged } from '../index/read-staged.ts';

export interface IgnoreOptions {
  /** Whether `.gitignore`, `info/exclude` and `core.excludesFile` count. They do by default; `clean -x` says no. */
  readonly standard?: boolean;
  /** Patterns that override those of all files, as from `--exclude`. */
  readonly patterns?: readonly string[];
  /** More files of patterns, named from the top of the work tree, as from `--exclude-from`. */
  readonly files?: readonly string[];
  /** The name of each directory's own file, as from `--exclude-per-directory`. */
  readonly perDirectory?: string | undefined;
  /** The index, if the caller has read it already. */
  readonly index?: Index;
}

/** What holds for the entries of one directory. */
interface DirectoryRules {
  /** The pattern that ignores the directory or one above it. Nothing below can undo that. */
  readonly ignoredBy: Pattern | undefined;
  /** The weakest first. */
  readonly patterns: readonly Pattern[];
}

/** Says which untracked paths are ignored. Each file of rules is read once, when it is first needed. */
export class IgnoreRules {
  private readonly directories = new Map<string, DirectoryRules>();
  private readonly ignoreCase: boolean;
  private readonly perDirectory: string | undefined;
  private readonly strongest: readonly Pattern[];
  private readonly weakest: readonly Pattern[];
  private index: Index | undefined;

  constructor(
    private readonly repo: Repository,
    { standard = true, patterns = [], files = [], perDirectory, index }: IgnoreOptions = {},
  ) {
    this.index = index;
    this.ignoreCase = repo.config.bool('core.ignoreCase') ?? false;
    this.perDirectory = perDirectory ?? (standard ? '.gitignore' : undefined);
    this.strongest = patterns.map((text, position) => new Pattern(text, '', '', position + 1));
    const outer = standard ? readOuterRules(repo, 'core.excludesFile', 'ignore', 'exclude') : [];
    this.weakest = [...outer, ...files.map((name) => readNamedFile(repo, name))].flatMap((file) =>
      this.parse(file, ''),
    );
  }

  isIgnored(path: string, isDirectory: boolean): boolean {
    return this.match(path, isDirectory)?.negated === false;
  }

  /** The pattern that decides about a path, which may be a negated one. */
  match(path: string, isDirectory: boolean): Pattern | undefined {
    checkPathDepth(path);
    const { ignoredBy, patterns } = this.rulesIn(dirname(path));
    return (
      ignoredBy ??
      lastMatch(this.strongest, path, isDirectory, this.ignoreCase) ??
      lastMatch(patterns, path, isDirectory, this.ignoreCase)
    );
  }

  private rulesIn(directory: string): DirectoryRules {
    // The pathspec `:(top)/a` gives a path that starts with a slash.
    if (directory === '/') return this.rulesIn('');
    let rules = this.directories.get(directory);
    if (rules === undefined) {
      rules = this.load(directory);
      this.directories.set(directory, rules);
    }
    return rules;
  }

  private load(directory: string): DirectoryRules {
    const decisive = directory === '' ? undefined : this.match(directory, true);
    if (decisive?.negated === false) return { ignoredBy: decisive, patterns: [] };
    const inherited = directory === '' ? this.weakest : this.rulesIn(dirname(directory)).patterns;
    if (this.perDirectory === undefined) return { ignoredBy: undefined, patterns: inherited };
    const name = joinPath(directory, this.perDirectory);
    const bytes = readWorkTreeRules(this.repo, name) ?? this.readSkipped(name);
    return {
      ignoredBy: undefined,
      patterns: bytes ? inherited.concat(this.parse({ name, bytes }, directory)) : inherited,
    };
  }

  /** A file of rules that a sparse checkout has left out. It still counts, and is read from the index. */
  private readSkipped(path: string): Uint8Array | undefined {
    this.index ??= this.repo.readIndex();
    return this.index.get(path)?.skipWorktree ? readStaged(this.repo, this.index, path) : undefined;
  }

  private parse(file: RuleFile | undefined, base: string): Pattern[] {
    if (file === undefined) return [];
    warnIfMisread(this.repo.invocation, file.bytes, file.name);
    return parsePatterns(file.bytes, base, file.name);
  }
}

function readNamedFile(repo: Repository, name: string): RuleFile {
  const bytes = repo.volume.readFile(resolvePath(repo.workTree ?? repo.invocation.cwd, name));
  if (bytes === undefined) throw fatal('not-found', `cannot use ${name} as an exclude file`);
  return { name, bytes };
}
