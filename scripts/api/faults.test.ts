import { expect, it } from 'vitest';
import { faultsIn } from './faults.ts';

it('finds a type that a field or a call names and that is not exported, and bytes that a Blob refuses', () => {
  const declarations = `
    interface Base { shown: Shown[]; given: string | Uint8Array; sound: Uint8Array<ArrayBuffer> }
    interface Outcome extends Base { kinds: readonly Kind[]; bytes: Uint8Array | undefined; later: Maybe<1> }
    interface Calls { read(options: Options): Promise<Outcome> }
    interface Options {}
    type Kind = 'a';
    type Shown = 'b';
    type Maybe<T> = T | undefined;
    export type { Calls, Outcome, Shown as Renamed };`;
  expect(faultsIn(declarations)).toEqual([
    'Kind is not exported, though Outcome names it',
    'Outcome has bytes that are no Uint8Array<ArrayBuffer>, so a Blob refuses them',
    'Options is not exported, though Calls names it',
  ]);
});
