import { expect, test } from 'vitest';
import { imported } from '../../../e2e/oracle/imported.ts';
import { sh } from '../../../e2e/oracle/native.ts';
import { situation } from '../../../e2e/oracle/oracle.ts';
import { excerptOf } from './changed-words.ts';
import { numbersOf, Rows, sectionsOf } from './diff-rows.ts';
import { hunksIn } from './patch-hunks.ts';
import { findFile, readDiff } from './read-diff.ts';
import { hunksBetween } from './text-hunks.ts';

test('side by side, a line stands by the one that it replaces', async () => {
  const [hunk] = hunksBetween('a\nb\nc\nd\ne\n', 'A\nc\nD\nD2\ne');
  const [section] = await sectionsOf([hunk]);
  const all = new Rows([section], 'side-by-side');
  const rows = Array.from({ length: all.length }, (_, at) =>
    all
      .get(at)
      .cells.map((line) => line?.text ?? '')
      .join('|'),
  );
  expect([all.get(-1), all.get(all.length)]).toEqual([undefined, undefined]);
  expect(rows).toEqual(['', 'a\n|A\n', 'b\n|', 'c\n|c\n', 'd\n|D\n', 'e\n|D2\n', '|e']);
  expect(numbersOf(section.lines)).toEqual({ removed: [1, 2, 4, 5], added: [1, 3, 4, 5] });
});

test('changed words are marked, even far into a long line, but not in a line that was rewritten', () => {
  const marks = (text: string, partner: string) =>
    excerptOf(text, partner).pieces.flatMap((piece) => (piece.isChanged ? piece.text : []));
  expect(marks('let größe = add(1, 3);', 'let size = add(1, 2);')).toEqual(['größe', '3']);
  expect(marks('nothing alike', 'quite different')).toEqual([]);
  const filler = 'word '.repeat(100_000);
  expect(marks(`${filler}new ${filler}`, `${filler}old ${filler}`)).toEqual(['new']);
  expect(excerptOf(filler, undefined)).toMatchObject({ cutBefore: 0, cutAfter: 499_000 });
});

test('hunks as text are what git prints, and are read back as they were', async () => {
  const from = situation(`
    { echo 'def f():'; seq 30; printf 'a\\r\\n@@ -1,1 +1,1 @@\\n\\\\ b\\ncaf\\351\\nlast'; } > odd; seq 9000 > long; save one
    sed -i 's/^20$/x/; s/^caf/th/; s/^last/end/; s/^a/b/' odd; seq 9 21000 | sed 's/.*00$/-/; s/.*5$/5/' > long
  `);
  const dir = from.fresh();
  const { repo } = await imported(dir);
  const { files } = await repo.diff();
  const asText = (await repo.diff({ hunks: 'text' })).files;
  expect(asText.map(({ hunks }) => hunks)).toEqual([[], []]);
  const read = await Promise.all(asText.map(({ patch }) => hunksIn(patch)));
  expect(read).toEqual(files.map(({ hunks }) => hunks));
  expect(asText[1].patch.replaceAll('\udce9', '?')).toBe(
    sh(dir, "git diff odd | tail -n +5 | tr '\\351' '?'"),
  );
});

test('each odd kind of file is told for what it is', async () => {
  const odd = situation(`
    seq 20 > from; put mode same; put link text; printf 'caf\\351\\n' > latin; printf '\\377\\376a\\0\\n\\0' > wide; save one
    git mv from to; echo 21 >> to; chmod +x mode; rm link; ln -s to link; put empty
    printf 'th\\351\\n' > latin; printf '\\377\\376b\\0\\n\\0' > wide; printf '\\0' > binary; printf '\\211PNG\\0' > a.png
    put lfs 'version https://git-lfs.github.com/spec/v1' "oid sha256:$(printf %064d 7)" 'size 5000000'
    head -c 1000001 /dev/zero | tr '\\0' x > large
    git add -A; git update-index --add --cacheinfo "160000,$(git rev-parse HEAD),module"; git commit -qm two
  `);
  const { git, repo } = await imported(odd.fresh());
  const comparison = { git, top: '/app', sides: { commit: 'HEAD' } };
  const told = {};
  for (const listed of (await repo.diff({ commit: 'HEAD', hunks: false })).files) {
    const reading = { wholeFile: false, ignoreSpaces: false, evenIfLarge: false };
    const { file, notes, summaries, isExact } = await readDiff(
      comparison,
      await findFile(comparison, listed),
      reading,
    );
    const added = file.hunks.flatMap(({ lines }) =>
      lines.filter(({ kind }) => kind === '+').map(({ text }) => text),
    );
    const { title, picture } = summaries?.after ?? {};
    told[file.path] = [
      ...notes,
      title,
      picture?.type,
      ...added,
      added.length > 0 && isExact && 'stageable',
    ].filter(Boolean);
  }
  expect(told).toEqual({
    'a.png': ['5 bytes', 'image/png'],
    binary: ['This file is binary.', '1 byte'],
    empty: ['This file is empty.'],
    large: ['This file is large.', '1.0 MB'],
    latin: [expect.stringContaining('not UTF-8'), 'th\udce9\n', 'stageable'],
    lfs: ['5.0 MB, kept by Git LFS'],
    link: ['A link to'],
    mode: ['Made executable (mode 755).', 'The content is the same.'],
    module: ['A submodule, at the commit'],
    to: ['Renamed from from, and 94% the same.', '21\n', 'stageable'],
    wide: [expect.stringContaining('UTF-16'), 'b\n'],
  });
});
