import type { MergeMessage } from '../../checkout/merge/slots.ts';
import type { Oid } from '../../repository/objects/oid.ts';

/** What happens on the way through a command that combines histories. Hooks and editors run in between. */
export type CombineEvent =
  | { readonly kind: 'merged'; readonly messages: readonly MergeMessage[] }
  /** A merge had nothing to bring in. */
  | { readonly kind: 'nothing-new' }
  /** One of the lines in which the older strategies say how they are getting on. */
  | { readonly kind: 'strategy'; readonly text: string }
  | { readonly kind: 'verified'; readonly commit: Oid; readonly signer: string }
  | { readonly kind: 'autostashed'; readonly commit: Oid }
  | { readonly kind: 'committed'; readonly commit: Oid; readonly showDate: boolean }
  | { readonly kind: 'fast-forwarding'; readonly from: Oid; readonly to: Oid }
  /** `summary` is what the reflog says of it. */
  | { readonly kind: 'merge-made'; readonly summary: string }
  | { readonly kind: 'brought-in'; readonly from: Oid; readonly to: Oid }
  | { readonly kind: 'squashed' }
  | { readonly kind: 'up-to-date'; readonly name: string; readonly forced: boolean }
  /** `base` is where the two histories part, if they ever meet. */
  | { readonly kind: 'rebasing-onto'; readonly base: Oid | undefined; readonly onto: Oid }
  /** One of the lines in which `rebase --apply` says how it is getting on. */
  | { readonly kind: 'applying'; readonly text: string }
  | { readonly kind: 'step'; readonly number: number; readonly total: number }
  | { readonly kind: 'executing'; readonly command: string }
  | { readonly kind: 'rebased'; readonly from: Oid; readonly to: Oid };

/** The command line prints each event. Typed callers have the outcome instead. */
export type Listener = (event: CombineEvent) => void | Promise<void>;

/** The listener for callers that want no events. */
export const unheard: Listener = () => undefined;
