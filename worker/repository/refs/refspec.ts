import { fatal } from '../../primitives/errors.ts';
import type { Config } from '../config/config.ts';
import { isValidRefName } from './names.ts';

export interface Refspec {
  readonly source: string;
  /** Undefined without a colon. */
  readonly destination: string | undefined;
  readonly force: boolean;
  /** A `^` refspec, which takes its source out of what the others match. */
  readonly negative: boolean;
  /** Whether each side holds a `*`. */
  readonly pattern: boolean;
}

export function parseRefspec(text: string, direction: 'fetch' | 'push' = 'fetch'): Refspec {
  const force = text.startsWith('+');
  const negative = text.startsWith('^');
  const body = text.slice(force || negative ? 1 : 0);
  const colon = body.lastIndexOf(':');
  const left = colon < 0 ? body : body.slice(0, colon);
  const source = left === '@' ? 'HEAD' : left;
  const destination = colon < 0 ? undefined : body.slice(colon + 1);
  const pattern = source.includes('*');

  const isName = (side: string): boolean => side === '' || isValidRefName(side, { pattern });
  const starsAgree =
    destination === undefined
      ? !pattern || negative || direction === 'push'
      : destination.includes('*') === pattern;
  // What is pushed to a named ref may be any revision.
  const sourceIsValid = isName(source) || (direction === 'push' && !pattern && destination !== undefined);
  const negativeIsValid = !negative || (destination === undefined && source !== '');
  if (!starsAgree || !sourceIsValid || !isName(destination ?? '') || !negativeIsValid) {
    throw fatal('invalid-argument', `invalid refspec '${text}'`);
  }
  return { source, destination, force, negative, pattern };
}

/** The configured remotes, in the order of their first mention. */
export function remoteNames(config: Config): string[] {
  return config.subsections('remote');
}

export function fetchRefspecs(config: Config, remote: string): Refspec[] {
  return config.getAll(`remote.${remote}.fetch`).map((text) => parseRefspec(text));
}

/** What `name` becomes when it matches one side of a refspec and is carried to the other. */
export function translate(from: string, to: string, name: string): string | undefined {
  const [start = '', end] = from.split('*');
  if (end === undefined) return name === from ? to : undefined;
  if (name.length < start.length + end.length || !name.startsWith(start) || !name.endsWith(end))
    return undefined;
  return to.replace('*', () => name.slice(start.length, name.length - end.length));
}

export function isExcluded(refspecs: readonly Refspec[], source: string): boolean {
  return refspecs.some((spec) => spec.negative && translate(spec.source, '', source) !== undefined);
}

/** Where the first refspec that matches puts a ref. */
export function destinationOf(refspecs: readonly Refspec[], source: string): string | undefined {
  if (isExcluded(refspecs, source)) return undefined;
  return refspecs
    .map((spec) => spec.destination && translate(spec.source, spec.destination, source))
    .find(Boolean);
}

/** The ref that the first refspec that matches would put at `destination`. */
export function sourceOf(refspecs: readonly Refspec[], destination: string): string | undefined {
  const source = refspecs
    .map((spec) => spec.destination && translate(spec.destination, spec.source, destination))
    .find(Boolean);
  return source === undefined || isExcluded(refspecs, source) ? undefined : source;
}
