import * as fs from 'node:fs';
import { expect, test } from 'vitest';
import { loadCommand } from '../../worker/commandline/catalog.ts';
import releasedOptions from '../fixtures/released/options.json';
import { temporaryDirectory } from '../oracle/native.ts';
import { spellingsOf } from './spellings.ts';
import { breakingChanges } from './type-changes.ts';

test('every command and option of the release is still there', async () => {
  const gone = [];
  for (const [name, released] of Object.entries(releasedOptions)) {
    const command = await loadCommand(name);
    const spellings = command ? spellingsOf(command) : [];
    gone.push(
      ...(command ? released.filter((it) => !spellings.includes(it)) : ['']).map((it) => `${name} ${it}`),
    );
  }
  expect(gone).toEqual([]);
});

test('a change of types is found if it breaks a program, and not if it only adds', () => {
  const directory = temporaryDirectory();
  fs.writeFileSync(
    `${directory}/old.d.ts`,
    `export interface Dropped {}
    export function grows(options: { a?: 'x' }): Promise<{ code: 'x' | 'y' }[]>;
    export function asks(options: { a?: string; b?: string; mode?: 'x' | 'y'; on?: (it: { c: 1 }) => void }): void;
    export function gives(): Promise<{ a: string; b: string; code: 'x' | 'y' }[]>;`,
  );
  fs.writeFileSync(
    `${directory}/new.d.ts`,
    `export function grows(options?: { a?: string; b?: 1 }, more?: 1): Promise<{ code: 'x' | 'y' | 'z'; b: 1 }[]>;
    export function asks(options: { b: string; c: 1; mode?: 'x'; on?: (it: {}) => void }, more: 1): void;
    export function gives(): Promise<{ b?: string; code: 'x' }[]>;`,
  );
  expect(breakingChanges([[`${directory}/old.d.ts`, `${directory}/new.d.ts`]]).sort()).toEqual([
    'Dropped is not exported',
    'asks needs more arguments',
    'asks(0).a is gone',
    'asks(0).b cannot be undefined',
    'asks(0).c is required',
    'asks(0).mode cannot be "y"',
    'asks(0).on(0).c is gone',
    'gives().a is gone',
    'gives().b can be undefined',
    'gives().code cannot be "y"',
  ]);
});
