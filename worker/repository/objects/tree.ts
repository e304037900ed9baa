import { fromHex } from '../../primitives/bytes.ts';
import { fatal } from '../../primitives/errors.ts';
import { TextBatch } from '../../primitives/text-batch.ts';
import { compareText, encodeText } from '../../primitives/text.ts';
import { Mode } from './mode.ts';
import { OID_BYTES, type ObjectType, type Oid } from './oid.ts';

export { Mode };

/** What a tree or the index holds at one path. */
export interface Version {
  readonly mode: Mode;
  readonly oid: Oid;
}

export interface TreeEntry extends Version {
  readonly name: string;
}

// The parts of a mode, as in stat(2).
const KIND_BITS = 0o170000;
const REGULAR_FILE = 0o100000;
const OWNER_MAY_EXECUTE = 0o100;

// The bytes in which a tree spells a mode.
const SPACE = 0x20;
const DIGIT_0 = 0x30;
const DIGIT_7 = 0x37;

export function sameVersion(a: Version | undefined, b: Version | undefined): boolean {
  return a?.oid === b?.oid && a?.mode === b?.mode;
}

export function isRegular(mode: Mode): boolean {
  return mode === Mode.file || mode === Mode.executable;
}

/** Whether two modes differ in at most the executable bit. */
export function sameKind(a: Mode, b: Mode): boolean {
  return (a & KIND_BITS) === (b & KIND_BITS);
}

export function typeOfMode(mode: Mode): ObjectType {
  if (mode === Mode.tree) return 'tree';
  return mode === Mode.gitlink ? 'commit' : 'blob';
}

/** Six octal digits, as git prints a mode. 0 stands for absent. */
export function formatMode(mode: number): string {
  return mode.toString(8).padStart(6, '0');
}

/** The mode that git takes a stored one for. Old trees hold such modes as 100664. */
export function canonicalMode(bits: number): Mode {
  const kind = bits & KIND_BITS;
  if (kind === REGULAR_FILE) return bits & OWNER_MAY_EXECUTE ? Mode.executable : Mode.file;
  return kind === Mode.symlink || kind === Mode.tree ? kind : Mode.gitlink;
}

/** The order of a tree's entries, in which a subtree's name counts as ending in a slash. */
export function compareEntries(a: TreeEntry, b: TreeEntry): number {
  if (a.name === b.name) return Number(a.mode === Mode.tree) - Number(b.mode === Mode.tree);
  return compareText(
    a.mode === Mode.tree ? `${a.name}/` : a.name,
    b.mode === Mode.tree ? `${b.name}/` : b.name,
  );
}

/** The stored order of each tree that had to be sorted. */
const storedOrders = new WeakMap<readonly TreeEntry[], readonly TreeEntry[]>();

export function inOrder(entries: readonly TreeEntry[]): readonly TreeEntry[] {
  if (entries.every((entry, at) => at === 0 || compareEntries(entries[at - 1] ?? entry, entry) <= 0))
    return entries;
  const sorted = entries.toSorted(compareEntries);
  storedOrders.set(sorted, entries);
  return sorted;
}

/** The entries that `inOrder` gave, back in the order in which they were stored. */
export function asStored(entries: readonly TreeEntry[]): readonly TreeEntry[] {
  return storedOrders.get(entries) ?? entries;
}

/** Reads a tree's entries. Each is a mode in octal, a space, a name, a NUL and the 20 bytes of an id. */
export function parseTree(oid: Oid, bytes: Uint8Array): TreeEntry[] {
  const corrupt = (): Error => fatal('corrupt-object', `unable to parse tree ${oid}`);
  const texts = new TextBatch(2 * bytes.length);
  const modes: Mode[] = [];
  for (let at = 0; at < bytes.length;) {
    let bits = 0;
    for (let digit = bytes[at++] ?? 0; digit !== SPACE || bits === 0; digit = bytes[at++] ?? 0) {
      if (digit < DIGIT_0 || digit > DIGIT_7) throw corrupt();
      bits = (bits << 3) | (digit - DIGIT_0);
    }
    const end = bytes.indexOf(0, at);
    if (end <= at || end + OID_BYTES >= bytes.length) throw corrupt();
    modes.push(canonicalMode(bits));
    texts.addText(bytes, at, end);
    at = end + 1 + OID_BYTES;
    texts.addHex(bytes, end + 1, at);
  }
  const strings = texts.strings();
  return modes.map((mode, at) => {
    const name = strings[2 * at] ?? '';
    if (name.includes('/')) throw fatal('corrupt-object', `tree ${oid} has a slash in the name '${name}'`);
    return { name, mode, oid: strings[2 * at + 1] ?? '' };
  });
}

/** The bytes of a tree object. `entries` must be in order. */
export function encodeTree(entries: readonly TreeEntry[]): Uint8Array {
  // The names are encoded in one go, with a NUL and room for the id after each.
  const room = '\0'.padEnd(1 + OID_BYTES);
  const bytes = encodeText(entries.map(({ mode, name }) => `${mode.toString(8)} ${name}${room}`).join(''));
  let at = 0;
  for (const { oid } of entries) {
    at = bytes.indexOf(0, at) + 1;
    fromHex(oid, bytes, at);
    at += OID_BYTES;
  }
  return bytes;
}
