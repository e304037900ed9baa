import type { Oid } from '../repository/objects/oid.ts';

export interface SkimmedCommit {
  readonly tree: Oid;
  readonly parents: readonly Oid[];
  /** The committer's. */
  readonly time: number;
}

/** Room for the lines up to the committer's in nearly every commit. */
const START_BYTES = 512;
const USUAL_START =
  /^tree [0-9a-f]{40}\n((?:parent [0-9a-f]{40}\n)*)author [^\n]*\ncommitter [^<>\n]*<[^<>\n]*> (\d+) [+-]\d+\n(?:\n|gpgsig |encoding |mergetag )/;
const TREE_LINE = 46;
const PARENT_LINE = 48;

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

/** Reads a commit's first lines. Undefined unless they are as git writes them: `parseCommit` deals with the rest. */
export function skimCommit(bytes: Uint8Array): SkimmedCommit | undefined {
  const match = USUAL_START.exec(decoder.decode(bytes.subarray(0, START_BYTES)));
  if (match === null) return undefined;
  const [, parentLines = '', time] = match;
  // An id that was cut from the text would keep all of the text alive.
  const oidBefore = (lineEnd: number): Oid => decoder.decode(bytes.subarray(lineEnd - 41, lineEnd - 1));
  const parents: Oid[] = [];
  for (let end = PARENT_LINE; end <= parentLines.length; end += PARENT_LINE)
    parents.push(oidBefore(TREE_LINE + end));
  return { tree: oidBefore(TREE_LINE), parents, time: Number(time) };
}
