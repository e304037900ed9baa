import { compareTrees } from '../../diff/compare.ts';
import type { Differ } from '../../diff/differ.ts';
import { headingRule } from '../../diff/drivers.ts';
import { pairOf, type FilePair, type Side } from '../../diff/pairs.ts';
import { findRenames } from '../../diff/renames.ts';
import type { Edit } from '../../libgit2/diff.ts';
import { linesOf, type Hunk, type HunkLine } from '../../libgit2/hunks.ts';
import { fatal } from '../../primitives/errors.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import { resolveUserPath } from '../../repository/pathspec/pathspec.ts';
import type { Repository } from '../../repository/repository.ts';
import { Mode } from '../../repository/objects/tree.ts';
import { lookUpPath } from '../../repository/objects/tree-walk.ts';
import { joinRanges, resolveRanges, type LineRange } from '../blame/ranges.ts';
import type { Node } from '../../history/node.ts';
import { expectVersionsOf } from '../../diff/expected-history.ts';

/** The lines that are followed in one commit, by their file. */
type Ranges = ReadonlyMap<string, readonly LineRange[]>;

/** What a commit did to those lines of one file. Each range that it touched is one hunk. */
export interface LineChange {
  readonly pair: FilePair;
  readonly hunks: readonly Hunk[];
}

const PLACE = String.raw`(?:\^?/(?:\\.|[^/\\])*/|[^:,]*)`;
const RANGE_AND_FILE = new RegExp(String.raw`^(\^?:(?:\\.|[^:\\])+|${PLACE}(?:,${PLACE})?):(.+)$`, 's');

/** Follows ranges of lines back through history, for `git log -L`. The differ must be prepared. */
export class LineHistory {
  readonly changes = new Map<Oid, readonly LineChange[]>();
  private readonly pending = new Map<Oid, Ranges>();

  /** Each spec is `<range>:<file>`. */
  constructor(
    private readonly repo: Repository,
    private readonly differ: Differ,
    tip: Oid,
    specs: readonly string[],
  ) {
    const byPath = new Map<string, string[]>();
    for (const spec of specs) {
      const [, range, file] = RANGE_AND_FILE.exec(spec) ?? [];
      if (!range || !file)
        throw fatal('invalid-argument', `-L argument not 'start,end:file' or ':funcname:file': ${spec}`);
      const path = resolveUserPath(repo, file);
      byPath.set(path, [...(byPath.get(path) ?? []), range]);
    }
    const resolved = [...byPath].sort().map(([path, ranges]) => {
      const side = this.sideIn(repo.objects.treeOf(tip), path);
      if (side === undefined) throw fatal('not-found', `There is no path ${path} in the commit`);
      return [
        path,
        resolveRanges(
          ranges,
          linesOf(differ.contents.bytesOf(side)),
          path,
          headingRule(differ.contents, side),
        ),
      ] as const;
    });
    this.pending.set(tip, new Map(resolved));
  }

  /** Whether a commit changes the lines. Ask of children first. A merge keeps only a parent that explains them. */
  judge(node: Node, parents: readonly Node[]): { isChange: boolean; parents: readonly Node[] } {
    const ranges = this.pending.get(node.oid) ?? new Map<string, LineRange[]>();
    for (const path of ranges.keys()) expectVersionsOf(this.repo, path, node.commit);
    const steps = (parents.length > 0 ? parents : [undefined]).map((parent) => ({
      parent,
      ...this.stepBack(ranges, parent?.tree, node.tree),
    }));
    const explaining = steps.find(({ changes }) => changes.length === 0);
    for (const { parent, earlier } of explaining ? [explaining] : steps)
      if (parent) this.add(parent.oid, earlier);
    if (explaining) return { isChange: false, parents: explaining.parent ? [explaining.parent] : [] };
    this.changes.set(node.oid, steps.length > 1 ? [] : (steps[0]?.changes ?? []));
    return { isChange: true, parents };
  }

  private add(commit: Oid, ranges: Ranges): void {
    const all = new Map(this.pending.get(commit));
    for (const [path, added] of ranges) all.set(path, joinRanges([...(all.get(path) ?? []), ...added]));
    this.pending.set(commit, all);
  }

  private stepBack(
    ranges: Ranges,
    from: Oid | undefined,
    to: Oid,
  ): { earlier: Ranges; changes: LineChange[] } {
    const earlier = new Map<string, LineRange[]>();
    const changes: LineChange[] = [];
    for (const [path, followed] of ranges) {
      const after = this.sideIn(to, path);
      const before =
        from === undefined ? undefined : (this.sideIn(from, path) ?? this.renamedFrom(from, to, after));
      const pair = pairOf(before, after);
      const texts = before?.oid === after?.oid ? undefined : this.differ.textsOf(pair);
      const edits = texts ? this.differ.edits(texts, { indentHeuristic: false, skipsCommonEnd: true }) : [];
      const older = followed.map((range) => rangeBefore(range, edits));
      if (before && older.some(([start, end]) => start < end)) earlier.set(before.path, joinRanges(older));
      const touched = followed.filter((range) => edits.some((edit) => overlaps(edit, range)));
      if (texts === undefined || touched.length === 0) continue;
      const olds = linesOf(texts.before);
      const news = linesOf(texts.after);
      changes.push({ pair, hunks: touched.map((range) => hunkOf(range, edits, olds, news)) });
    }
    return { earlier, changes };
  }

  private sideIn(tree: Oid, path: string): Side | undefined {
    const found = lookUpPath(this.repo.objects, tree, path);
    return found && found.mode !== Mode.tree ? { path, mode: found.mode, oid: found.oid } : undefined;
  }

  private renamedFrom(from: Oid, to: Oid, after: Side | undefined): Side | undefined {
    const gone = compareTrees(this.repo, from, to).filter(({ status }) => status === 'D');
    return after && findRenames(this.repo, [...gone, pairOf(undefined, after)]).at(-1)?.before;
  }
}

function overlaps({ newStart, newCount }: Edit, [start, end]: LineRange): boolean {
  return newStart < end && newStart + newCount > start;
}

/** An edit that a range reaches into is taken in whole. */
function rangeBefore(range: LineRange, edits: readonly Edit[]): LineRange {
  const [start, end] = range;
  const shiftAt = (line: number, isEnd: boolean): number => {
    const edit = edits.findLast(({ newStart }) => newStart < line || (newStart === line && !isEnd));
    if (edit === undefined) return line;
    const oldEnd = edit.oldStart + edit.oldCount;
    const newEnd = edit.newStart + edit.newCount;
    if (line >= newEnd) return oldEnd + line - newEnd;
    return isEnd ? oldEnd : edit.oldStart;
  };
  return [shiftAt(start, false), shiftAt(end, true)];
}

function hunkOf(
  range: LineRange,
  edits: readonly Edit[],
  olds: readonly string[],
  news: readonly string[],
): Hunk {
  const [start, end] = range;
  const [oldStart, oldEnd] = rangeBefore(range, edits);
  const parts: HunkLine[][] = [];
  const add = (kind: HunkLine['kind'], lines: readonly string[]): void =>
    void parts.push(lines.map((text) => ({ kind, text })));
  let reached = start;
  for (const edit of edits.filter((it) => overlaps(it, range))) {
    add(' ', news.slice(reached, edit.newStart));
    add('-', olds.slice(edit.oldStart, edit.oldStart + edit.oldCount));
    reached = Math.min(edit.newStart + edit.newCount, end);
    add('+', news.slice(Math.max(edit.newStart, start), reached));
  }
  add(' ', news.slice(reached, end));
  return {
    oldStart: oldEnd === 0 ? 0 : oldStart + 1,
    oldCount: oldEnd - oldStart,
    newStart: start + 1,
    newCount: end - start,
    heading: '',
    lines: parts.flat(),
  };
}
