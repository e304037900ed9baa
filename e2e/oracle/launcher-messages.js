// Values on a pipe, each after its length.
import * as fs from 'node:fs';
import { deserialize, serialize } from 'node:v8';

export function send(pipe, value) {
  const bytes = serialize(value);
  const length = Buffer.alloc(4);
  length.writeUInt32LE(bytes.length);
  fs.writeFileSync(pipe, Buffer.concat([length, bytes]));
}

/** Undefined once the other end has closed. */
export function receive(pipe) {
  const length = read(pipe, 4);
  const bytes = length && read(pipe, length.readUInt32LE());
  return bytes && deserialize(bytes);
}

function read(pipe, length) {
  const bytes = Buffer.alloc(length);
  for (let at = 0; at < length;) {
    const count = fs.readSync(pipe, bytes, at, length - at, null);
    if (count === 0) return undefined;
    at += count;
  }
  return bytes;
}
