import { resolvePath } from '../paths.ts';
import type { Session } from '../session/session.ts';
import { Listeners } from './listeners.ts';

/** What one view can ask another to show. Paths are from the top of the work tree. */
export type Destination = Sight & {
  /** Whether a person asked by key, and means to go on typing there. */
  readonly takesFocus?: boolean;
};

type Sight =
  | { readonly panel: 'editor'; readonly path?: string; readonly line?: number }
  | { readonly panel: 'changes'; readonly path?: string }
  | {
      readonly panel: 'history';
      /** A revision to select. */
      readonly commit?: string;
      /** A file whose history to show, or with `blame`, its lines. */
      readonly path?: string;
      readonly blame?: boolean;
    }
  | { readonly panel: 'branches' | 'search' | 'graph' | 'trees' };

type PanelName = Destination['panel'];

/** Lets a view bring another forward, which may not be loaded yet. */
export class Navigation {
  readonly listeners = new Listeners();
  /** Set by the layout: the panels that it has, and how it brings one forward. */
  layout:
    | { has(panel: PanelName): boolean; bringForward(panel: PanelName): void; toggleTerminal(): void }
    | undefined;
  private waiting: Destination | undefined;

  constructor(private readonly session: Session) {}

  /** A host may embed some panels without the others. Offer no way to one that is missing. */
  has(panel: PanelName): boolean {
    return this.layout?.has(panel) ?? false;
  }

  show(destination: Destination): void {
    this.waiting = destination;
    if (destination.panel === 'editor' && destination.path !== undefined)
      this.session.openFile(
        resolvePath(this.session.snapshot?.top ?? this.session.shell.cwd, destination.path),
      );
    this.layout?.bringForward(destination.panel);
    this.listeners.tell();
  }

  /** Gives a panel what it was asked to show, once. Call it in `willUpdate`. */
  take<Name extends PanelName>(panel: Name): (Destination & { readonly panel: Name }) | undefined {
    const { waiting } = this;
    if (waiting?.panel !== panel) return undefined;
    this.waiting = undefined;
    return waiting as Destination & { readonly panel: Name };
  }
}
