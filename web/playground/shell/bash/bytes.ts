import type { ExecResult } from 'just-bash/browser';

// just-bash keeps bytes in strings, with a character for each.

const PIECE = 8192;

export function toByteString(bytes: Uint8Array): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += PIECE)
    text += String.fromCharCode(...bytes.subarray(at, at + PIECE));
  return text;
}

export function fromByteString(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

export function stdoutOf({ stdout, stdoutKind, stdoutEncoding }: ExecResult): string | Uint8Array {
  const isBytes = stdoutKind === 'bytes' || (stdoutKind === undefined && stdoutEncoding === 'binary');
  return isBytes ? fromByteString(stdout) : stdout;
}
