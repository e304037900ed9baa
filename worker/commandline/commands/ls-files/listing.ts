import { listEntries } from '../../../commands/ls-files.ts';
import { fatal } from '../../../primitives/errors.ts';
import { leadingDirectories } from '../../../primitives/path.ts';
import { compareText } from '../../../primitives/text.ts';
import { IgnoreRules } from '../../../repository/rules/ignore.ts';
import {
  indexEntry,
  NO_STAMP,
  type Index,
  type IndexEntry,
  type Stage,
} from '../../../repository/index/index.ts';
import { Pathspec } from '../../../repository/pathspec/pathspec.ts';
import { resolveRevision } from '../../../history/revisions/revisions.ts';
import { formatMode, Mode } from '../../../repository/objects/tree.ts';
import { listLeaves } from '../../../repository/objects/tree-walk.ts';
import { listUntracked } from '../../../repository/work-tree/untracked.ts';
import type { Cli } from '../../cli.ts';
import type { Values } from '../../table.ts';
import { EntryFields } from './fields.ts';
import type { lsFilesOptions } from './options.ts';

/** The output of `ls-files`. Only what is listed counts as a match for the pathspec. */
export class Listing {
  private readonly index: Index;
  private readonly rules: IgnoreRules;
  private readonly fields: EntryFields;
  private readonly lines: string[] = [];

  constructor(
    private readonly cli: Cli,
    private readonly options: Values<typeof lsFilesOptions>,
    private readonly pathspec: Pathspec,
  ) {
    this.index = cli.repo.readIndex();
    this.fields = new EntryFields(cli, this.index, options);
    this.rules = new IgnoreRules(cli.repo, {
      index: this.index,
      standard: options.excludeStandard ?? false,
      patterns: options.exclude,
      files: options.excludeFrom,
      perDirectory: options.excludePerDirectory,
    });
  }

  text(): string {
    const { options } = this;
    if (options.others)
      for (const path of this.untracked()) if (!this.index.has(path.replace(/\/$/, ''))) this.add('?', path);
    if (options.killed) for (const path of this.untracked()) if (this.isKilled(path)) this.add('K', path);
    if (options.withTree !== undefined) this.overlay(options.withTree);
    this.addEntries();
    if (options.resolveUndo) this.addResolved();
    return this.lines.join('');
  }

  private untracked(): string[] {
    const { options, rules, pathspec } = this;
    const found = listUntracked(this.cli.repo, this.index, {
      filter: pathspec,
      rules,
      wholeDirectories: options.directory,
      emptyDirectories: options.emptyDirectory ?? true,
      ignored: options.ignored ? 'traditional' : 'no',
    });
    return options.ignored ? found.ignored : found.untracked;
  }

  private isKilled(path: string): boolean {
    return this.index.hasUnder(path) || leadingDirectories(path).some((above) => this.index.has(above));
  }

  private overlay(name: string): void {
    const { repo } = this.cli;
    const oid = resolveRevision(repo, name, 'tree');
    const tree = oid && repo.objects.peel(oid, 'tree');
    if (tree === undefined)
      throw fatal('unknown-revision', oid ? `bad tree-ish ${name}` : `tree-ish ${name} not found.`);
    for (const leaf of listLeaves(repo.objects, tree))
      if (!this.index.has(leaf.path)) this.index.setConflict(leaf.path, [leaf, undefined, undefined]);
  }

  private addEntries(): void {
    const { cli, options, index } = this;
    const listsAll = options.cached || options.stage || options.unmerged;
    if (!listsAll && !options.deleted && !options.modified) return;
    const once = options.deduplicate && !this.showsTags && !options.stage && !options.unmerged;
    const candidates = new Pathspec(cli.repo, this.pathspec.items);
    let last: string | undefined;
    for (const entry of listEntries(cli.repo, index, candidates, options)) {
      if (options.ignored && !this.rules.isIgnored(entry.path, entry.mode === Mode.gitlink)) continue;
      const own = entry.stage !== 0 ? 'M' : entry.skipWorktree ? 'S' : 'H';
      const tags = [
        ...(listsAll && (!options.unmerged || entry.stage !== 0) ? [own] : []),
        ...this.changeTags(entry),
      ];
      for (const tag of tags) {
        if (!once || last !== entry.path) this.add(tag, entry.path, entry);
        last = entry.path;
      }
    }
  }

  private changeTags(entry: IndexEntry): string[] {
    const { deleted, modified } = this.options;
    if (entry.skipWorktree || (!deleted && !modified)) return [];
    const state = this.fields.workTree.stateOf(entry);
    const differs = state === 'missing' || (state !== 'clean' && !entry.assumeUnchanged);
    return [...(deleted && state === 'missing' ? ['R'] : []), ...(modified && differs ? ['C'] : [])];
  }

  private addResolved(): void {
    for (const [path, conflict] of [...this.index.resolveUndo].sort(([a], [b]) => compareText(a, b))) {
      if (!this.pathspec.matches(path)) continue;
      conflict.forEach((version, at) => {
        if (version !== undefined)
          this.add('U', path, indexEntry(path, version, NO_STAMP, (at + 1) as Stage));
      });
    }
  }

  private get showsTags(): boolean {
    return [this.options.tags, this.options.assumedTags, this.options.monitorTags].includes(true);
  }

  private add(tag: string, path: string, entry?: IndexEntry): void {
    const { options, fields } = this;
    const end = options.null ? '\0' : '\n';
    this.pathspec.match(path, entry?.mode === Mode.gitlink);
    if (entry && options.format !== undefined) {
      this.lines.push(fields.expand(options.format, entry) + end);
    } else {
      const shownTag = options.assumedTags && entry?.assumeUnchanged ? tag.toLowerCase() : tag;
      const showsStage = entry && (options.stage || options.unmerged || tag === 'U');
      this.lines.push(
        this.showsTags ? `${shownTag} ` : '',
        showsStage ? `${formatMode(entry.mode)} ${fields.id(entry)} ${entry.stage}\t` : '',
        options.eol ? fields.lineEndings(path, entry) : '',
        fields.path(path) + end,
      );
    }
    if (entry && options.debug) this.lines.push(fields.debug(entry));
  }
}
