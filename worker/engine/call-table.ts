import { defined } from '../primitives/errors.ts';
import type { TypedCall } from './call-declaration.ts';
import { coreCalls } from './core-calls.ts';

type Verbs = Readonly<Record<string, TypedCall>>;

const core: Readonly<Record<string, Verbs>> = coreCalls;

/** Each file in `calls/` declares the calls of the object that it is named for, and is loaded on first use. */
const files = import.meta.glob<Verbs>(['./calls/*.ts', '!./calls/*.test.ts'], { import: 'default' });

/** Finds a call by its path in the public API: `repo.cherryPick.start` is `start` in `calls/cherry-pick.ts`. */
export async function loadCall(name: string): Promise<TypedCall> {
  const [object = '', verb = ''] = name.split('.').slice(-2);
  const inCore = core[object]?.[verb];
  if (inCore !== undefined) return inCore;

  const fileName = object.replace(/[A-Z]/g, '-$&').toLowerCase();
  const verbs = await files[`./calls/${fileName}.ts`]?.();
  return defined(verbs?.[verb]);
}
