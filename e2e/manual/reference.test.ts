import { expect, test } from 'vitest';
import { commandReference } from '../../scripts/command-reference.ts';

test('docs/commands.md is what the tables give (`npm run reference` writes it)', async () => {
  await expect(await commandReference()).toMatchFileSnapshot('../../docs/commands.md');
});
