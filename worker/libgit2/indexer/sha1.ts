import { OID_BYTES, type ObjectType } from '../../repository/objects/oid.ts';
import type { Content } from '../../storage/volume.ts';
import type { Instance, Pointer } from '../instance.ts';

const CONTEXT_BYTES = 2400;
export const LONGEST_OBJECT_HEADER = 32;
const COPY_BYTES = 1024 * 1024;

/** Writes what is hashed before an object's content, and gives its length. */
export function writeObjectHeader(type: ObjectType, size: number, target: Uint8Array, start: number): number {
  const text = `${type} ${size}\0`;
  for (let at = 0; at < text.length; at++) target[start + at] = text.charCodeAt(at);
  return text.length;
}

/**
 * libgit2's SHA-1. Like git's, it refuses bytes that were made to collide with others. The platform's is several times
 * as quick, and does not.
 */
export class Sha1 {
  /** Where `end` leaves the hash. */
  readonly result: Pointer;
  private readonly context: Pointer;
  private readonly header: Pointer;

  constructor(private readonly instance: Instance) {
    this.context = instance.allocate(CONTEXT_BYTES);
    this.header = instance.allocate(LONGEST_OBJECT_HEADER);
    this.result = instance.allocate(OID_BYTES);
    this.begin();
  }

  begin(): void {
    this.instance.c.git_hash_sha1_init(this.context);
  }

  beginObject(type: ObjectType, size: number): void {
    this.begin();
    this.add(this.header, writeObjectHeader(type, size, this.instance.bytes, this.header));
  }

  add(data: Pointer, length: number): void {
    this.instance.c.git_hash_sha1_update(this.context, data, length);
  }

  end(): void {
    const { instance } = this;
    instance.check(
      instance.c.git_hash_sha1_final(this.result, this.context),
      'corrupt-pack',
      'the pack is refused',
    );
  }

  /** The hash of something outside libgit2's memory. */
  of(content: Content): Uint8Array {
    const { instance } = this;
    this.begin();
    for (let at = 0; at < content.size; at += COPY_BYTES) {
      const part = content.read(at, COPY_BYTES);
      const copy = instance.put(part);
      this.add(copy, part.length);
      instance.c.free(copy);
    }
    this.end();
    return instance.bytes.slice(this.result, this.result + OID_BYTES);
  }
}
