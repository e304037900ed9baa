import { fromHex, viewOf } from '../../primitives/bytes.ts';
import { fatal, GitError } from '../../primitives/errors.ts';
import { LIMITS, limitExceeded } from '../../primitives/limits.ts';
import { parseCommit, parseTag } from '../../repository/objects/commit.ts';
import { OID_BYTES, type ObjectType, type Oid } from '../../repository/objects/oid.ts';
import { canonicalMode, Mode } from '../../repository/objects/tree.ts';
import { Column } from './column.ts';
import { TYPES, type Entries } from './entries.ts';

/** An object that a pack names, and does not hold as that type. */
export interface LooseEnd {
  readonly oid: Oid;
  readonly type: ObjectType;
  /** Whether the pack holds it as another type. */
  readonly isMistyped: boolean;
  /** The commit that names it as a parent. At the edge of a shallow clone, it may be missing. */
  readonly child?: Oid;
}

/** Where a pack's objects lead to, beyond each other. */
export interface PackLinks {
  readonly looseEnds: readonly LooseEnd[];
  /** Why the first object that could not be parsed could not. */
  readonly damage: GitError | undefined;
}

const AS_TREE = 1 << TYPES.indexOf('tree');
const AS_BLOB = 1 << TYPES.indexOf('blob');

/** Notes what each commit, tree and tag names while it is at hand, so that none has to be read again. */
export class LinkCollector {
  /** By id, a bit for each type that it has been named as. Parents are apart. */
  private readonly namedAs = new Column();
  /** For each link to a parent, the entry of the child and the id of the parent. */
  private readonly children: number[] = [];
  private readonly parents: number[] = [];
  private damage: GitError | undefined;
  private readonly oidBytes = new Uint8Array(OID_BYTES);
  private readonly oidView = viewOf(this.oidBytes);

  constructor(private readonly entries: Entries) {}

  /** The entry must have its id. */
  add(entry: number, type: ObjectType, bytes: Uint8Array): void {
    const { ids } = this.entries;
    const id = this.entries.idOf(entry);
    try {
      if (type === 'tree') this.addTree(id, bytes);
      if (type === 'commit') this.addCommit(entry, ids.oidOf(id), bytes);
      if (type === 'tag') this.addTag(ids.oidOf(id), bytes);
    } catch (error) {
      if (!(error instanceof GitError)) throw error;
      this.damage ??= error;
    }
    if (Math.max(ids.count, this.parents.length) > LIMITS.packLinks) {
      throw limitExceeded('the number of objects that a pack names', LIMITS.packLinks);
    }
  }

  /** Call it when all entries are resolved. */
  result(): PackLinks {
    const { entries } = this;
    const { ids } = entries;
    const looseEnds: LooseEnd[] = [];
    const expect = (id: number, type: ObjectType, child?: number): void => {
      const entry = entries.withId(id);
      if (entry !== undefined && entries.typeOf(entry) === type) return;
      const end = { oid: ids.oidOf(id), type, isMistyped: entry !== undefined };
      looseEnds.push(child === undefined ? end : { ...end, child: ids.oidOf(entries.idOf(child)) });
    };
    this.parents.forEach((id, at) => expect(id, 'commit', this.children[at]));
    for (const [bit, type] of TYPES.entries()) {
      for (let id = 0; id < ids.count; id++) if (this.namedAs.get(id) & (1 << bit)) expect(id, type);
    }
    return { looseEnds, damage: this.damage };
  }

  private addCommit(entry: number, oid: Oid, bytes: Uint8Array): void {
    const { tree, parents } = parseCommit(oid, bytes);
    this.name(this.numberOf(tree), AS_TREE);
    for (const parent of parents) {
      this.children.push(entry);
      this.parents.push(this.numberOf(parent));
    }
  }

  private addTag(oid: Oid, bytes: Uint8Array): void {
    const { object, type } = parseTag(oid, bytes);
    this.name(this.numberOf(object), 1 << TYPES.indexOf(type));
  }

  /** A history holds each name and id of a tree many times over, so they are not decoded here. */
  private addTree(id: number, tree: Uint8Array): void {
    const { ids } = this.entries;
    const view = viewOf(tree);
    for (let at = 0; at < tree.length; at += OID_BYTES) {
      let bits = 0;
      for (let digit = tree[at] ?? 0; digit >= 0x30 && digit <= 0x37; digit = tree[++at] ?? 0) {
        bits = (bits << 3) | (digit & 7);
      }
      let nameEnd = at;
      while (nameEnd < tree.length && tree[nameEnd] !== 0) nameEnd++;
      if (bits === 0 || tree[at] !== 0x20 || nameEnd <= at + 1 || nameEnd + OID_BYTES >= tree.length) {
        throw fatal('corrupt-object', `unable to parse tree ${ids.oidOf(id)}`);
      }
      at = nameEnd + 1;
      const mode = canonicalMode(bits);
      if (mode !== Mode.gitlink) this.name(ids.numberOf(view, at), mode === Mode.tree ? AS_TREE : AS_BLOB);
    }
  }

  private name(id: number, typeBit: number): void {
    this.namedAs.set(id, this.namedAs.get(id) | typeBit);
  }

  private numberOf(oid: Oid): number {
    fromHex(oid, this.oidBytes);
    return this.entries.ids.numberOf(this.oidView, 0);
  }
}
