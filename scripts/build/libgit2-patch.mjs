// Switchyard's changes to lg2.wasm, which is libgit2 1.9.4 as wasm-git 0.0.17 compiled it.
// This file is shipped with the changed binary, under libgit2's licence as well as Switchyard's, and needs only Node:
//
//   node libgit2-patch.mjs node_modules/wasm-git/lg2.wasm lg2.wasm
//
// It exports some functions, the stack pointer and the function table, lets that table grow to take callbacks, edits
// five instructions, and adds a notice. docs/libgit2.md says why, and how to find all this in another build.
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { basename } from 'node:path';

const ORIGINAL_SHA256 = '5cd5df122c066f63c1a940e66fb126a0a35f44b7c0f1c9801b1c1007078eb0f9';

/** The worker takes only a file that has a section of this name. Count it up with any change to the patch. */
const NOTICE_SECTION = 'switchyard-patch-2';
const NOTICE = 'The Switchyard project changed this file on 2026-12-24. libgit2-patch.mjs has the changes.';

/** The functions to export, by index. Each comment is a message in the function, or where it is called from. */
const FUNCTIONS = {
  malloc: 97, // exported as `$`
  free: 77, // follows `malloc`'s chunk headers, and is called with what that gave
  git_libgit2_init: 1192, // the first call in `main`
  git_error_last: 90, // in `main`, before "Bad news"
  git_repository_open_ext: 223, // in `main`, before "Unable to open repository"
  git_repository_odb__weakptr: 222, // "cannot access repository to set odb caps"
  add_backend_internal: 854, // "!backend->odb || backend->odb == odb"
  git_merge_file_from_index: 863, // "failed to merge files"
  xdl_do_diff: 462, // in git_merge_file_from_index, once for each side
  xdl_change_compact: 308, // twice after xdl_do_diff
  xdl_build_script: 747, // after xdl_change_compact
  git_hash_sha1_init: 544, // stores SHA-1's five starting words
  git_hash_sha1_update: 711, // after git_hash_sha1_init, wherever a buffer is hashed
  git_hash_sha1_final: 709, // "SHA1 collision attack detected"
  git_zstream_init: 287, // in the function with "wrong pack signature", before an object is read
  git_zstream_get_output_chunk: 426, // zlib's `inflate` is inlined in it: "incorrect header check"
  git_zstream_free: 245, // calls one of two functions, by the word at offset 56
  crc32: 305, // in the function with "wrong pack signature", first with three zeros
  git_packbuilder_new: 805, // "pack.windowMemory"
  git_packbuilder_insert: 226, // in the function with "unknown object type", for each type
  git_packbuilder_foreach: 801, // calls the function with "git_packbuilder__prepare"
};

/** Edits to git_merge_file_from_index, by their place in the file. Each keeps its length. */
const CODE_EDITS = [
  // An empty side keeps its label, as in git: three tests of a size become constants.
  { at: 0x5d8f5, from: '200b', to: '4101' },
  { at: 0x5d922, from: '2005', to: '4101' },
  { at: 0x5d950, from: '2009', to: '4101' },
  // libgit2 has no flag for the histogram diff that git merges with. So `(flags << 8) & PATIENCE`, under
  // `if (flags & 248)`, becomes `(flags >> 9) & 0xffff`, under `if (flags)`.
  { at: 0x5d9be, from: '41f801', to: '41ff7f' },
  { at: 0x5d9d8, from: '41087441808001', to: '41097641ffff03' },
];

const PREAMBLE_BYTES = 8;
const Section = { custom: 0, table: 4, export: 7 };
const Kind = { function: 0, table: 1, global: 3 };
const NO_MAXIMUM = 0;

/** Gives the changed binary. It throws for any file but the one that the indices and offsets were read from. */
export function patchLibgit2(original) {
  const sha256 = createHash('sha256').update(original).digest('hex');
  if (sha256 !== ORIGINAL_SHA256) {
    throw new Error(
      `this is not the lg2.wasm of wasm-git 0.0.17: its SHA-256 is ${sha256}, not ${ORIGINAL_SHA256}`,
    );
  }
  const bytes = withCodeEdits(original);
  const parts = [bytes.subarray(0, PREAMBLE_BYTES)];
  for (const { id, body } of sectionsOf(bytes)) {
    if (id === Section.export) parts.push(section(id, withExports(body)));
    else if (id === Section.table) parts.push(section(id, withoutMaximum(body)));
    else parts.push(section(id, body));
  }
  parts.push(section(Section.custom, [...name(NOTICE_SECTION), ...Buffer.from(NOTICE)]));
  return Buffer.concat(parts);
}

function withCodeEdits(original) {
  const bytes = Buffer.from(original);
  for (const { at, from, to } of CODE_EDITS) {
    const found = bytes.toString('hex', at, at + from.length / 2);
    if (found !== from) throw new Error(`the code at ${at} is ${found}, not ${from}`);
    bytes.write(to, at, 'hex');
  }
  return bytes;
}

function* sectionsOf(bytes) {
  let at = PREAMBLE_BYTES;
  while (at < bytes.length) {
    const size = readVarint(bytes, at + 1);
    yield { id: bytes[at], body: bytes.subarray(size.end, size.end + size.value) };
    at = size.end + size.value;
  }
}

function withExports(body) {
  const added = [
    ...Object.entries(FUNCTIONS).map(([label, index]) => [...name(label), Kind.function, ...varint(index)]),
    [...name('table'), Kind.table, 0],
    [...name('stackPointer'), Kind.global, 0],
  ];
  const count = readVarint(body, 0);
  return [...varint(count.value + added.length), ...body.subarray(count.end), ...added.flat()];
}

/** The section holds a count of 1, the table's type, whether it has a maximum, its minimum and its maximum. */
function withoutMaximum(body) {
  const [count, type] = body;
  const minimum = readVarint(body, 3);
  return [count, type, NO_MAXIMUM, ...varint(minimum.value)];
}

function section(id, body) {
  return Buffer.concat([Buffer.from([id, ...varint(body.length)]), Buffer.from(body)]);
}

function name(text) {
  return [...varint(text.length), ...Buffer.from(text)];
}

/** Seven bits a byte, the lowest first. The top bit says that more follow. */
function varint(value) {
  return value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...varint(value >> 7)];
}

function readVarint(bytes, at) {
  if (bytes[at] < 0x80) return { value: bytes[at], end: at + 1 };
  const higher = readVarint(bytes, at + 1);
  return { value: (bytes[at] & 0x7f) | (higher.value << 7), end: higher.end };
}

const [, program = '', input, output] = process.argv;
if (basename(program) === 'libgit2-patch.mjs') fs.writeFileSync(output, patchLibgit2(fs.readFileSync(input)));
