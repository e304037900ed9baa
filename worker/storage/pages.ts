import { defined } from '../primitives/errors.ts';
import type { Chunk } from './body.ts';
import { Directory, emptyRoot, ROOT_INO } from './nodes.ts';
import type { PageRecord, Rows } from './records.ts';
import { corruptStore, directoryRows, inoOf, readDirectory } from './rows.ts';
import { groupByWeight, Shelves } from './shelves.ts';
import { diffTrees, type Change, type TreeDiff } from './tree-diff.ts';

/** Pages are weighed in values, of which a file takes about eight. */
const PAGE_VALUES = 32_768;

/** The stored tree: its directories, and which pages hold them. */
export class Pages {
  root = emptyRoot();
  private readonly directories = new Map<number, Directory>();
  private readonly shelves = new Shelves({ worthFreeing: 2048, tiers: [4096] });

  constructor(private readonly nextKey: () => number) {}

  /** Brings the tree up to date with newer pages, given in the order of their keys. */
  load(pages: readonly PageRecord[], chunks: ReadonlyMap<number, Chunk>): Change[] {
    if (pages.length === 0 && this.directories.size > 0) return [];
    const fresh = new Map<number, Rows>();
    for (const page of pages) {
      this.shelve(page);
      for (const rows of page.directories) fresh.set(inoOf(rows), rows);
    }

    const reached = new Set<number>();
    const build = (ino: number): Directory => {
      if (reached.has(ino)) throw corruptStore(`directory ${ino} is in two places`);
      reached.add(ino);
      const rows = fresh.get(ino);
      if (rows) return readDirectory(rows, chunks, build);
      const known = this.directories.get(ino);
      if (known === undefined) throw corruptStore(`directory ${ino} is missing`);
      let directory = known;
      known.entries.forEach((node, name) => {
        const latest = node.type === 'directory' ? build(node.ino) : node;
        if (latest === node) return;
        if (directory === known) directory = new Directory(known, new Map(known.entries));
        directory.entries.set(name, latest);
      });
      return directory;
    };

    const root = build(ROOT_INO);
    const diff = diffTrees(this.root, root);
    this.advance(root, diff);
    for (const ino of fresh.keys()) if (!reached.has(ino)) this.shelves.release(ino);
    return diff.changes;
  }

  /** Moves on to a new state, and returns the pages to store for it. */
  pack(root: Directory, diff: TreeDiff, tidy: boolean): PageRecord[] {
    this.advance(root, diff);
    for (const { ino } of diff.rewritten) this.shelves.release(ino);
    const moving = tidy ? this.shelves.worthMoving().map((ino) => defined(this.directories.get(ino))) : [];
    return [moving, [...diff.rewritten]]
      .flatMap((directories) =>
        groupByWeight(directories.map(directoryRows), (rows) => rows.length, PAGE_VALUES),
      )
      .map((directories) => this.shelve({ kind: 'page', key: this.nextKey(), directories }));
  }

  takeEmpty(): number[] {
    return this.shelves.takeEmpty();
  }

  private advance(root: Directory, { directories, removed }: TreeDiff): void {
    this.root = root;
    for (const [ino, directory] of directories) this.directories.set(ino, directory);
    for (const ino of removed) {
      this.directories.delete(ino);
      this.shelves.release(ino);
    }
  }

  private shelve(page: PageRecord): PageRecord {
    const weights = page.directories.map((rows) => rows.length);
    this.shelves.add(page.key, page.directories.map(inoOf), weights);
    return page;
  }
}
