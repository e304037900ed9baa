/** Puts trees together from the listings in pages, over the directories that are known already. */
import { copyOf, type Entries } from './entries.ts';
import { Directory, emptyRoot, type TreeNode } from './nodes.ts';
import { namesIn, type Listing } from './rows.ts';

/** What newer pages say of one directory: perhaps its whole listing, and then edits in order. */
export interface DirectoryNews {
  whole: Listing | undefined;
  readonly edits: Listing[];
}

/** A directory's place in its parent. */
interface Link {
  readonly parent: number;
  readonly name: string;
  readonly ino: number;
}

export class Assembly {
  /** Whether a directory has no listing, or is listed in two places. */
  isIncomplete = false;
  private readonly built = new Map<number, Directory>();

  constructor(
    private readonly known: ReadonlyMap<number, Directory>,
    private readonly news: ReadonlyMap<number, DirectoryNews>,
  ) {}

  hasReached(ino: number): boolean {
    return this.built.has(ino);
  }

  /** The tree below a directory. What did not change stays the same object. */
  build(top: number): Directory {
    const links: Link[] = [];
    this.visit(top, links);
    const sound: Link[] = [];
    // Each visit adds to the list, which spares a recursion as deep as the tree.
    for (const link of links) {
      if (this.built.has(link.ino)) {
        this.isIncomplete = true;
        this.writable(link.parent).delete(link.name);
      } else {
        this.visit(link.ino, links);
        sound.push(link);
      }
    }
    for (const { parent, name, ino } of sound.reverse()) {
      const child = this.directory(ino);
      if (this.directory(parent).entries.get(name) !== child) this.writable(parent).set(name, child);
    }
    return this.directory(top);
  }

  /** The trees that have news and that nothing leads to, by their tops' inode numbers. */
  buildOrphans(): Map<string, TreeNode> {
    const named = new Set<number>();
    for (const { whole, edits } of this.news.values()) {
      for (const listing of [whole, ...edits]) listing?.subdirectories.forEach((ino) => named.add(ino));
    }
    const inodes = [...this.news.keys()];
    const orphans = new Map<string, TreeNode>();
    for (const ino of [...inodes.filter((it) => !named.has(it)), ...inodes]) {
      if (!this.built.has(ino)) orphans.set(String(ino), this.build(ino));
    }
    return orphans;
  }

  /** Builds a directory but for its subdirectories, which it adds to `links`. */
  private visit(ino: number, links: Link[]): void {
    const known = this.known.get(ino);
    const { whole, edits = [] } = this.news.get(ino) ?? {};
    if (whole === undefined && known === undefined) this.isIncomplete = true;
    const base = whole ? undefined : known;
    // A whole listing is read for this one use, so its maps are taken over and not copied.
    const subdirectories = whole?.subdirectories ?? new Map<string, number>();
    base?.entries.forEach((node, name) => {
      if (node.type === 'directory') subdirectories.set(name, node.ino);
    });

    const attributes = (edits.at(-1) ?? whole)?.attributes;
    const directory = attributes
      ? new Directory(attributes, base ? copyOf(base.entries) : (whole?.leaves ?? new Map()))
      : (base ?? emptyRoot(ino));
    for (const edit of edits) {
      for (const name of namesIn(edit)) subdirectories.delete(name);
      for (const name of edit.removed) directory.entries.delete(name);
      edit.leaves.forEach((leaf, name) => directory.entries.set(name, leaf));
      edit.subdirectories.forEach((child, name) => subdirectories.set(name, child));
    }
    this.built.set(ino, directory);
    subdirectories.forEach((child, name) => links.push({ parent: ino, name, ino: child }));
  }

  private directory(ino: number): Directory {
    return this.built.get(ino) as Directory;
  }

  private writable(ino: number): Entries<TreeNode> {
    const directory = this.directory(ino);
    if (directory === this.known.get(ino)) this.built.set(ino, directory.with({}));
    return this.directory(ino).entries;
  }
}
