import { changesAnywhere, type Operation } from './operation.ts';

/** Every typed command, by its path in the public API. Each is loaded when it is first used. */
// prettier-ignore
export const operations = {
  init: changesAnywhere(() => import('./commands/init.ts'), (it) => it.init),
} satisfies Record<string, Operation>;

export type OperationName = keyof typeof operations;
export type OptionsOf<Name extends OperationName> =
  (typeof operations)[Name] extends Operation<infer Options> ? Options : never;
export type OutcomeOf<Name extends OperationName> =
  (typeof operations)[Name] extends Operation<never, infer Outcome> ? Outcome : never;
