import { expect, test } from 'vitest';
import { LruCache } from './lru.ts';

test('a cache keeps to its budget, and keeps what is in use', () => {
  const cache = new LruCache<number, number>(1000, (cost) => cost);
  cache.set(0, 10);
  for (let key = 1; key < 500; key++) {
    cache.set(key, 1 + ((key * 37) % 90));
    expect(cache.get(0)).toBe(10);
    const kept = Array.from({ length: key }, (_, at) => at + 1).filter((it) => cache.has(it));
    expect(kept).toContain(key);
    expect(kept.reduce((sum, it) => sum + 1 + ((it * 37) % 90), 10)).toBeLessThanOrEqual(1000);
  }
});
