import { LruCache } from '../primitives/lru.ts';
import { Body } from './body.ts';
import type { Reference } from './nodes.ts';
import type { BlobReader, BlobReference, Content } from './volume.ts';

const inflated = new LruCache<Content, Uint8Array>(8 * 1024 * 1024, (bytes) => bytes.length + 64);
const opened = new WeakMap<Reference, Content>();
const copies = new WeakMap<Content, Body>();

/** Makes references safe to keep, and gives them the face of any other content. */
export class ReferenceReader {
  constructor(private readonly blobs: BlobReader) {}

  /** A source may be something that no store holds, such as a pack that is itself a reference. That is copied. */
  adopt(reference: BlobReference): Reference {
    if (reference.sources.every(isBody)) return reference as Reference;
    return { oid: reference.oid, sources: reference.sources.map(toBody) };
  }

  open(reference: Reference): Content {
    const content = opened.get(reference) ?? new InflatedContent(reference, this.blobs);
    opened.set(reference, content);
    return content;
  }
}

class InflatedContent implements Content {
  private knownSize: number | undefined;

  constructor(
    private readonly reference: Reference,
    private readonly blobs: BlobReader,
  ) {}

  get size(): number {
    return (this.knownSize ??= this.blobs.size(this.reference));
  }

  read(offset: number, length: number): Uint8Array {
    const bytes = inflated.get(this) ?? inflated.set(this, this.blobs.read(this.reference));
    return bytes.subarray(offset, offset + length);
  }
}

function isBody(content: Content): content is Body {
  return content instanceof Body;
}

function toBody(content: Content): Body {
  if (isBody(content)) return content;
  const body = copies.get(content) ?? Body.of(content.read(0, content.size));
  copies.set(content, body);
  return body;
}
