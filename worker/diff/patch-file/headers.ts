// The lines that name a file and its modes, as "Generating patch text with -p" in git-diff(1) describes them.

import { joinPath } from '../../primitives/path.ts';
import { takeQuoted } from '../../primitives/path-quoting.ts';
import { counted } from '../../primitives/text.ts';
import { canonicalMode, Mode } from '../../repository/objects/tree.ts';
import type { PatchedFile } from './patched-file.ts';
import { corruptPatch, type PatchReader } from './reader.ts';

export interface NameOptions {
  /** How many leading directories are taken off each name. By default one. */
  readonly strip?: number | undefined;
  /** A directory to put before each name. */
  readonly directory?: string | undefined;
  /** The current directory, from which a plain diff names its files. Git's diffs name them from the top. */
  readonly prefix?: string | undefined;
}

export type FileHeader = Omit<PatchedFile, 'hunks' | 'binary'>;

const NO_FILE = /^\/dev\/null(\s|$)/;
const EXTENDED =
  /^(---|\+\+\+|(?:old|new|deleted file|new file) mode|(?:copy|rename) (?:from|to)|(?:dis)?similarity index|index) /;
const TIMESTAMP = / \d{4}-\d\d-\d\d \d\d:\d\d:\d\d(\.\d+)?( [+-]\d\d:?\d\d)?$/;

/** Reads from a `diff --git` line on. Undefined if nothing that belongs to it follows. */
export function readGitHeader(reader: PatchReader, options: NameOptions): FileHeader | undefined {
  const { strip = 1 } = options;
  const sharedName = nameOnBothSides(reader.takeBare().slice('diff --git '.length), strip);
  const fields = new Map<string, { value: string; line: number }>();
  for (let key = keyOf(reader.peek()); key !== undefined; key = keyOf(reader.peek())) {
    const line = reader.number;
    fields.set(key, { value: reader.takeBare().slice(key.length + 1), line });
  }
  if (fields.size === 0) return undefined;

  const modeAt = (key: string): Mode | undefined => {
    const field = fields.get(key);
    return field && parseMode(field.value, field.line);
  };
  const isCreated = fields.has('new file mode');
  const isDeleted = fields.has('deleted file mode');
  const moves = (['rename', 'copy'] as const).filter(
    (it) => fields.has(`${it} from`) || fields.has(`${it} to`),
  );
  if (moves.length + Number(isCreated) + Number(isDeleted) > 1)
    throw corruptPatch(`inconsistent header lines before line ${reader.number}`);
  const [move] = moves;

  const nameOf = (side: 'old' | 'new', isAbsent: boolean): string => {
    const label = fields.get(side === 'old' ? '---' : '+++');
    const moved = fields.get(`${move} ${side === 'old' ? 'from' : 'to'}`);
    if (isAbsent) {
      if (label === undefined || NO_FILE.test(label.value)) return '';
      throw corruptPatch(`git apply: bad git-diff - expected /dev/null on line ${label.line}`);
    }
    const labelled = label && stripped(nameIn(label.value), strip);
    // The lines of a move have no `a/` or `b/`.
    const stated = moved && stripped(nameIn(moved.value), Math.max(strip - 1, 0));
    if (label && stated !== undefined && labelled !== stated)
      throw corruptPatch(`git apply: bad git-diff - inconsistent ${side} filename on line ${label.line}`);
    const name = stated ?? labelled ?? sharedName;
    if (name !== undefined) return placed(name, options.directory);
    const components = counted(strip, 'leading pathname component');
    throw corruptPatch(
      `git diff header lacks filename information when removing ${components} (line ${reader.number})`,
    );
  };
  const oldPath = nameOf('old', isCreated);
  const newPath = nameOf('new', isDeleted);

  const index = fields.get('index');
  const [, oldId, newId, mode] =
    /^([0-9a-f]{1,40})\.\.([0-9a-f]{1,40})(?: (.*))?/.exec(index?.value ?? '') ?? [];
  const keptMode = index && mode ? parseMode(mode, index.line) : undefined;
  const score = fields.get('similarity index') ?? fields.get('dissimilarity index');
  return {
    before: isCreated
      ? undefined
      : { path: oldPath, mode: modeAt('old mode') ?? modeAt('deleted file mode') ?? keptMode },
    after: isDeleted
      ? undefined
      : { path: newPath, mode: modeAt('new mode') ?? modeAt('new file mode') ?? keptMode },
    ids: oldId && newId ? { before: oldId, after: newId } : undefined,
    move,
    score: score && parseInt(score.value),
  };
}

/** Reads the `---` and `+++` lines of a diff that git did not make. Both stand for one file. */
export function readPlainHeader(reader: PatchReader, options: NameOptions): FileHeader {
  const line = reader.number;
  const oldLabel = reader.takeBare().slice('--- '.length);
  const newLabel = reader.takeBare().slice('+++ '.length);
  const names = [oldLabel, newLabel].filter((label) => !NO_FILE.test(label)).map(nameIn);
  const strip = options.strip ?? (names.at(-1)?.includes('/') ? 1 : 0);
  const candidates = names.flatMap((name) => stripped(name, strip) ?? []);
  const later = candidates.at(-1);
  if (later === undefined) throw corruptPatch(`unable to find filename in patch at line ${line}`);
  // Between `file` and `file.new`, the patch is for `file`.
  const name = candidates.find((it) => later.startsWith(it)) ?? later;
  const side = { path: placed(placed(name, options.directory), options.prefix), mode: undefined };
  const isCreated = isAbsent(oldLabel);
  return { before: isCreated ? undefined : side, after: !isCreated && isAbsent(newLabel) ? undefined : side };
}

function keyOf(line: string): string | undefined {
  return EXTENDED.exec(line)?.[1];
}

/** `diff -N` dates a file that does not exist at the start of 1970. */
function isAbsent(label: string): boolean {
  const [, day, time, zone] =
    /\t(\d{4}-\d\d-\d\d) (\d\d:\d\d:00)(?:\.0+)? ([+-]\d\d:?\d\d)$/.exec(label) ?? [];
  if (zone === undefined) return NO_FILE.test(label);
  return Date.parse(`${day}T${time}${zone.slice(0, 3)}:${zone.slice(-2)}`) === 0;
}

function parseMode(text: string, line: number): Mode {
  const mode = /^[0-7]{1,7}(\s|$)/.test(text) ? canonicalMode(parseInt(text, 8)) : undefined;
  if (mode === undefined || mode === Mode.tree) throw corruptPatch(`invalid mode on line ${line}: ${text}`);
  return mode;
}

/** The name in a label, without the date that may follow it. */
function nameIn(label: string): string {
  return takeQuoted(label)?.path ?? label.replace(/\t.*/s, '').replace(TIMESTAMP, '');
}

function stripped(name: string, count: number): string | undefined {
  const rest = name.split(/\/+/).slice(count).join('/');
  return rest === '' ? undefined : rest;
}

function placed(name: string, directory = ''): string {
  return joinPath(directory.replace(/\/$/, ''), name);
}

/** The name that a `diff --git` line has twice. Names may hold spaces, so each space is tried as the divide. */
function nameOnBothSides(names: string, strip: number): string | undefined {
  const quoted = takeQuoted(names);
  if (quoted) return stripped(quoted.path, strip);
  // The two sides differ only in their prefixes, so the divide is near the middle.
  const middle = names.length >> 1;
  const reach = 256;
  for (
    let at = names.indexOf(' ', middle - reach);
    at >= 0 && at < middle + reach;
    at = names.indexOf(' ', at + 1)
  ) {
    const name = stripped(names.slice(0, at), strip);
    if (name !== undefined && name === stripped(names.slice(at + 1), strip)) return name;
  }
  return undefined;
}
