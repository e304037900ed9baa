import type { Redirection } from 'virtual:just-bash';
import type { Stream } from '../../../client/index.ts';
import type { Routes } from '../protocol.ts';

/** A stream of the console, or a symbol for one pipe, file or `$(…)`. just-bash gathers what goes to those. */
type Destination = Stream | symbol;

/** Where the running command reads and writes. */
export interface Descriptors extends Readonly<Record<Stream, Destination>> {
  readonly readsTerminal: boolean;
}

export function gathered(): Destination {
  return Symbol();
}

export function routesOf({ stdout, stderr }: Descriptors): Routes {
  const onConsole = (to: Destination): Stream | undefined => (typeof to === 'string' ? to : undefined);
  return { stdout: onConsole(stdout), stderr: onConsole(stderr), areJoined: stdout === stderr };
}

/** The descriptors after a redirection. One that cannot be read off its text counts as gathered, which is always safe. */
export function redirected(before: Descriptors, { fd, operator, target }: Redirection): Descriptors {
  if (operator.startsWith('<') && (fd ?? 0) === 0) return { ...before, readsTerminal: false };
  const [part, ...others] = target.type === 'Word' ? target.parts : [];
  const word = part?.type === 'Literal' && others.length === 0 ? part.value : '';
  const copiesDescriptor = operator === '>&' && /^\d+$/.test(word);
  if (operator.startsWith('&') || (operator === '>&' && fd === null && !copiesDescriptor)) {
    const both = gathered();
    return { ...before, stdout: both, stderr: both };
  }

  const stream = streamOf(String(fd ?? 1));
  if (stream === undefined) return before;
  const copied = copiesDescriptor ? streamOf(word) : undefined;
  return { ...before, [stream]: copied ? before[copied] : gathered() };
}

function streamOf(descriptor: string): Stream | undefined {
  if (descriptor === '1') return 'stdout';
  return descriptor === '2' ? 'stderr' : undefined;
}
