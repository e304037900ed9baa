import { expect, test } from 'vitest';
import { Random } from '../../../e2e/random/random.ts';
import { Index, indexEntry } from './index.ts';
import { Mode } from '../objects/tree.ts';

test('setting or removing many entries at once does what one at a time does', () => {
  const random = new Random(1);
  // So few names make files and directories collide.
  const path = () => random.times(1, 3, () => random.pick(['a', 'a.b', 'b', 'c'])).join('/');
  const version = () => ({ mode: Mode.file, oid: String(random.between(0, 2)).repeat(40) });
  const entry = () => indexEntry(path(), version());
  const stateOf = ({ entries, cacheTree, resolveUndo }: Index) => ({ entries, cacheTree, resolveUndo });

  for (let round = 0; round < 500; round++) {
    const singly = new Index();
    random.times(0, 20, () => singly.set(entry()));
    random.times(0, 2, () => singly.setConflict(path(), [version(), undefined, version()]));
    random.times(0, 9, () => singly.cacheTree.set(path(), { oid: version().oid, count: 1 }));
    const together = singly.clone();

    const removed = random.times(0, 6, path);
    const added = random.times(0, 8, entry);
    for (const each of removed) singly.remove(each);
    for (const each of added) singly.set(each);
    together.removeAll(removed);
    together.setAll(added);
    expect(stateOf(together), `round ${round}`).toEqual(stateOf(singly));
  }
});
