import { concatBytes } from '../primitives/bytes.ts';
import { refusal, type GitError } from '../primitives/errors.ts';
import { decodeText, encodeText, joinLines } from '../primitives/text.ts';
import type { Oid } from '../repository/objects/oid.ts';

// The format is that of gitformat-bundle(5): lines of text, an empty line, and a pack.

export interface BundleRef {
  readonly name: string;
  readonly oid: Oid;
}

export interface BundleHeader {
  readonly refs: readonly BundleRef[];
  /** The commits that the bundle builds on, and that a repository must have to read it. */
  readonly prerequisites: readonly Oid[];
}

export interface Bundle extends BundleHeader {
  readonly pack: Uint8Array;
}

const NEWLINE = 0x0a;
const SIGNATURE = /^# v([23]) git bundle\n/;
const SIGNATURE_BYTES = 16;
/** How much of a damaged line an error quotes. */
const QUOTED_LENGTH = 100;

/** Reads a bundle of version 2 or 3. The names of its refs are as it gives them, and may be anything. */
export function parseBundle(bytes: Uint8Array, name: string): Bundle {
  const version = SIGNATURE.exec(decodeText(bytes.subarray(0, SIGNATURE_BYTES)))?.[1];
  if (version === undefined) throw damaged(`'${name}' does not look like a v2 or v3 bundle file`);
  const refs: BundleRef[] = [];
  const prerequisites: Oid[] = [];
  let at = SIGNATURE_BYTES;
  while (bytes[at] !== NEWLINE) {
    const end = bytes.indexOf(NEWLINE, at);
    if (end < 0) throw damaged(`'${name}' ends before its list of refs does`);
    const line = decodeText(bytes.subarray(at, end));
    const quoted = JSON.stringify(line.slice(0, QUOTED_LENGTH));
    at = end + 1;
    const prerequisite = /^-([0-9a-f]{40})(?: |$)/.exec(line)?.[1];
    const [, oid, ref] = /^([0-9a-f]{40}) (.+)$/s.exec(line) ?? [];
    if (prerequisite !== undefined) prerequisites.push(prerequisite);
    else if (oid !== undefined && ref !== undefined) refs.push({ name: ref, oid });
    else if (version === '2' || !line.startsWith('@'))
      throw damaged(`unrecognized header in '${name}': ${quoted}`);
    else if (line !== '@object-format=sha1')
      throw refusal('unsupported', `'${name}' has the capability ${quoted}, which is not supported`);
  }
  return { refs, prerequisites, pack: bytes.subarray(at + 1) };
}

/** Writes version 2. `describe` gives the one-line comment beside each prerequisite. */
export function encodeBundle(bundle: Bundle, describe: (commit: Oid) => string): Uint8Array<ArrayBuffer> {
  const header = joinLines([
    '# v2 git bundle',
    ...bundle.prerequisites.map((oid) => `-${oid} ${describe(oid)}`),
    ...bundle.refs.map(({ oid, name }) => `${oid} ${name}`),
    '',
  ]);
  return concatBytes([encodeText(header), bundle.pack]);
}

function damaged(message: string): GitError {
  return refusal('corrupt-archive', message);
}
