import { checkPathDepth } from '../../primitives/limits.ts';
import { basename, dirname, joinPath } from '../../primitives/path.ts';
import { Pattern } from './patterns.ts';
import { takeQuoted } from '../../primitives/path-quoting.ts';
import type { Remark } from '../remarks.ts';
import type { Repository } from '../repository.ts';
import { readOuterRules, readWorkTreeRules, type RuleFile } from './rule-files.ts';
import { savedLines, warnIfMisread } from './saved-text.ts';
import { readStaged } from '../index/read-staged.ts';

/** True is set, false is unset, and an attribute that is unspecified is absent. */
export type AttributeValues = ReadonlyMap<string, string | boolean>;

/** Undefined is `!name`, which makes the attribute unspecified again. */
export type Assignment = readonly [name: string, value: string | boolean | undefined];

interface Rule {
  readonly id: number;
  readonly pattern: Pattern;
  readonly assignments: readonly Assignment[];
}

const NONE: AttributeValues = new Map();
const MACRO = '[attr]';
/** Git passes over lines of this length and more. */
const LONG_LINE = 2048;

/** The attributes of paths. `read` gives a `.gitattributes` file by its path in the work tree. */
export class Attributes {
  /** Every name met so far, in the order in which git lists attributes. */
  readonly names = new Set(['binary', 'diff', 'merge', 'text']);
  private readonly macros = new Map([['binary', ['-diff', '-merge', '-text'].map(parseAssignment)]]);
  /** For each directory, the rules of all `.gitattributes` down to it, the weakest first. */
  private readonly directories = new Map<string, readonly Rule[]>();
  /** Paths that match the same rules share one result. */
  private readonly results = new Map<string, AttributeValues>([['', NONE]]);
  private readonly ignoreCase: boolean;
  /** The rules of `info/attributes`, which override all others. */
  private strongest: readonly Rule[] = [];
  private ruleCount = 0;

  constructor(
    private readonly repo: Repository,
    private readonly read: (path: string) => Uint8Array | undefined,
  ) {
    this.ignoreCase = repo.config.bool('core.ignoreCase') ?? false;
  }

  /** The attributes of a path. One with a final slash is a directory. */
  of(path: string): AttributeValues {
    checkPathDepth(path);
    const isDirectory = path.endsWith('/');
    const plain = isDirectory ? path.slice(0, -1) : path;
    const rules = this.rulesIn(dirname(plain));
    if (rules.length === 0 && this.strongest.length === 0) return NONE;

    const name = basename(plain);
    const applies = (rule: Rule): boolean => rule.pattern.matches(plain, name, isDirectory, this.ignoreCase);
    let key = '';
    for (const rule of rules) if (applies(rule)) key += `${rule.id},`;
    for (const rule of this.strongest) if (applies(rule)) key += `${rule.id},`;
    let values = this.results.get(key);
    if (values === undefined) {
      values = this.combine([...rules, ...this.strongest].filter(applies));
      this.results.set(key, values);
    }
    return values;
  }

  /**
   * Merges the rules that match a path. The last assignment of each attribute wins. A macro that ends up set
   * counts as its own assignments, made at that place.
   */
  private combine(rules: readonly Rule[]): AttributeValues {
    const pending = rules.flatMap((rule) => rule.assignments);
    const decided = new Set<string>();
    const values = new Map<string, string | boolean>();
    for (let next = pending.pop(); next; next = pending.pop()) {
      const [name, value] = next;
      if (decided.has(name)) continue;
      decided.add(name);
      if (value !== undefined) values.set(name, value);
      if (value === true) pending.push(...(this.macros.get(name) ?? []));
    }
    return values;
  }

  private rulesIn(directory: string): readonly Rule[] {
    // The pathspec `:(top)/a` gives a path that starts with a slash.
    if (directory === '/') return this.rulesIn('');
    let rules = this.directories.get(directory);
    if (rules === undefined) {
      rules =
        directory === '' ? this.loadTop() : this.withOwnFile(this.rulesIn(dirname(directory)), directory);
      this.directories.set(directory, rules);
    }
    return rules;
  }

  private loadTop(): readonly Rule[] {
    const [user, info] = readOuterRules(this.repo, 'core.attributesFile', 'attributes', 'attributes');
    const rules = this.withOwnFile(user ? this.parse(user, '') : [], '');
    if (info) this.strongest = this.parse(info, '');
    return rules;
  }

  private withOwnFile(inherited: readonly Rule[], directory: string): readonly Rule[] {
    const name = joinPath(directory, '.gitattributes');
    const bytes = this.read(name);
    return bytes ? inherited.concat(this.parse({ name, bytes }, directory)) : inherited;
  }

  private parse({ name, bytes }: RuleFile, base: string): Rule[] {
    warnIfMisread(this.repo.invocation, bytes, name);
    return savedLines(bytes).flatMap((text, index) => this.parseLine(text, base, name, index + 1) ?? []);
  }

  private parseLine(written: string, base: string, source: string, line: number): Rule | undefined {
    const { invocation } = this.repo;
    const text = written.replace(/^[ \t\r]+/, '');
    if (text === '' || text.startsWith('#')) return undefined;
    const place = `${source}:${line}`;
    const skip = (why: string | Remark): undefined => {
      invocation.warn(why);
      return undefined;
    };
    if (written.length >= LONG_LINE) return skip(`ignoring overly long attributes line ${line}`);

    const blank = text.search(/[ \t\r]|$/);
    const { path: subject, rest } = takeQuoted(text) ?? {
      path: text.slice(0, blank),
      rest: text.slice(blank),
    };
    const macro = subject.startsWith(MACRO) && subject !== MACRO ? subject.slice(MACRO.length) : undefined;
    if (macro !== undefined && base !== '') return skip({ kind: 'attribute-macro-misplaced', text, place });

    const assignments = (rest.match(/[^ \t\r]+/g) ?? []).map(parseAssignment);
    const names = [macro ?? [], assignments.map(([name]) => name)].flat();
    const invalid = names.find((name) => !isAttributeName(name));
    if (invalid !== undefined) {
      return skip({
        kind: 'attribute-name-invalid',
        name: invalid,
        place,
      });
    }
    if (subject.startsWith('!')) {
      return skip(
        "Negative patterns are ignored in git attributes\nUse '\\!' for literal leading exclamation.",
      );
    }
    for (const name of names) this.names.add(name);
    if (macro !== undefined) {
      this.macros.set(macro, assignments);
      return undefined;
    }
    return { id: this.ruleCount++, pattern: new Pattern(subject, base, source, line), assignments };
  }
}

/** Attributes as `add`, `status` and `diff` see them: from the work tree, or the index where a file is missing. */
export function workTreeAttributes(repo: Repository, index = repo.readIndex()): Attributes {
  return new Attributes(repo, (path) => readWorkTreeRules(repo, path) ?? readStaged(repo, index, path));
}

export function isAttributeName(name: string): boolean {
  return /^[\w.][\w.-]*$/.test(name);
}

/** Reads `name`, `-name`, `!name` or `name=value`. */
export function parseAssignment(word: string): Assignment {
  const equals = word.indexOf('=');
  const name = equals < 0 ? word : word.slice(0, equals);
  if (name.startsWith('-')) return [name.slice(1), false];
  if (name.startsWith('!')) return [name.slice(1), undefined];
  return [name, equals < 0 ? true : word.slice(equals + 1)];
}
