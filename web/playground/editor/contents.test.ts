import fc from 'fast-check';
import { EditorState } from '@codemirror/state';
import { expect, test } from 'vitest';
import { contentsOf, lineBreakOf } from './contents.ts';

const whole = (bytes: Uint8Array) => contentsOf(bytes, bytes.length);

test('a file that may be edited comes out of the editor byte for byte', () => {
  const pieces = [
    [0xef, 0xbb, 0xbf],
    [13],
    [10],
    [13, 10],
    [0x61],
    [0xc3, 0xa9],
    [0xe2, 0x80, 0xa8],
    [0xe9],
    [0],
  ];
  let edited = 0;
  const keepsBytes = fc.property(fc.array(fc.constantFrom(...pieces), { maxLength: 6 }), (chosen) => {
    const bytes = Uint8Array.from(chosen.flat());
    const contents = whole(bytes);
    if (contents.kind !== 'editable') return;
    edited++;
    const extensions = EditorState.lineSeparator.of(lineBreakOf(contents.text));
    expect(
      new TextEncoder().encode(EditorState.create({ doc: contents.text, extensions }).sliceDoc()),
    ).toEqual(bytes);
  });
  fc.assert(keepsBytes, { seed: 1, numRuns: 400 });
  expect(edited).toBeGreaterThan(100);
});

test('other encodings and the start of a large file can be read, but not edited', () => {
  expect(whole(Buffer.from('\ufeffcafé', 'utf16le'))).toMatchObject({ kind: 'read-only', text: 'café' });
  expect(whole(Buffer.from('\ufeffcafé', 'utf16le').swap16())).toMatchObject({
    kind: 'read-only',
    text: 'café',
  });
  expect(whole(Buffer.from('café', 'latin1'))).toMatchObject({ kind: 'read-only', text: 'café' });
  expect(contentsOf(Buffer.from('été').subarray(0, 4), 2e6)).toMatchObject({ kind: 'read-only', text: 'ét' });
  expect(whole(Buffer.from('a\0b')).kind).toBe('unshown');
});
