/** Puts records into the form in which damage shows, and takes them out of it. */
import { checksumOf } from './checksum.ts';
import type { Sealed, StoredRecord } from './records.ts';

const encoder = new TextEncoder();
const decoder = new TextDecoder();

/** A segment's bytes stay outside the JSON, which holds their checksums. */
export function seal(record: StoredRecord): Sealed {
  const json = encodeJson(JSON.stringify({ ...record, data: undefined }));
  const sealed = { json, sum: checksumOf(json) };
  if (record.kind === 'segment') return { ...sealed, data: record.data };
  // The release of format 1 looks at these two, and so leaves the store untouched.
  const label = record.kind === 'head' ? { kind: record.kind, format: record.format } : undefined;
  return { ...label, ...sealed };
}

/** Most records are all ASCII, and for those Chromium's `encodeInto` is several times as quick as its `encode`. */
function encodeJson(json: string): Uint8Array {
  const bytes = new Uint8Array(json.length);
  return encoder.encodeInto(json, bytes).read === json.length ? bytes : encoder.encode(json);
}

/** The record in a stored value of either format. Undefined if it is damaged. */
export function unseal(value: unknown): StoredRecord | undefined {
  if (typeof value !== 'object' || value === null) return undefined;
  if (!('json' in value)) return isOfFormat1(value) ? (value as StoredRecord) : undefined;
  const { json, sum, data } = value as Sealed;
  if (!(json instanceof Uint8Array) || checksumOf(json) !== sum) return undefined;
  const record = JSON.parse(decoder.decode(json)) as StoredRecord;
  if (record.kind !== 'segment') return record;
  return isData(data) ? { ...record, data } : undefined;
}

/** A view would keep, and have stored, the whole buffer that it is part of. */
export function unshared(bytes: Uint8Array): Uint8Array {
  return bytes.length === bytes.buffer.byteLength ? bytes : new Uint8Array(bytes);
}

/** Format 1 has no checksums, so all that can be checked is the shape. */
function isOfFormat1(value: object): boolean {
  const { kind, key, lastKey, directories, ids, sizes, data, chunks, places, history, undone } =
    value as Record<string, unknown>;
  if (kind === 'head') return isKey(lastKey) && Array.isArray(history) && Array.isArray(undone);
  if (!isKey(key)) return false;
  if (kind === 'page') return Array.isArray(directories) && directories.every(Array.isArray);
  if (kind === 'segment') return Array.isArray(ids) && Array.isArray(sizes) && isData(data);
  return kind === 'entry' && Array.isArray(chunks) && Array.isArray(places);
}

function isKey(value: unknown): boolean {
  return typeof value === 'number' && value > 0;
}

function isData(value: unknown): value is Uint8Array | Blob {
  return value instanceof Uint8Array || value instanceof Blob;
}
