import type { ReactiveController, ReactiveControllerHost } from 'lit';
import type { Session } from '../session/session.ts';
import type { Snapshot } from '../session/snapshot.ts';
import { readSides, stoppedOperation, type Sides } from './sides.ts';

const readings = new WeakMap<Snapshot, Promise<Sides | undefined>>();

/** Keeps a panel supplied with the sides of its session's conflicts. All panels share one reading. */
export class NamedSides implements ReactiveController {
  /** Undefined while nothing has stopped, and until they are read. */
  value: Sides | undefined;
  private snapshot: Snapshot | undefined;

  constructor(private readonly host: ReactiveControllerHost & { readonly session: Session }) {
    host.addController(this);
  }

  hostUpdate(): void {
    const { git, snapshot } = this.host.session;
    if (snapshot === this.snapshot) return;
    this.snapshot = snapshot;
    if (snapshot?.status === undefined) return void (this.value = undefined);
    const { top, status } = snapshot;
    if (status.conflicts.length === 0 && !stoppedOperation(status)) return void (this.value = undefined);
    // Without names, the sides are still "ours" and "theirs".
    const reading = readings.get(snapshot) ?? readSides(git, top, status).catch(() => undefined);
    readings.set(snapshot, reading);
    void reading.then((sides) => {
      if (snapshot !== this.snapshot || JSON.stringify(sides) === JSON.stringify(this.value)) return;
      this.value = sides;
      this.host.requestUpdate();
    });
  }
}
