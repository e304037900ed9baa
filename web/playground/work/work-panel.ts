import { Panel } from '../workbench/panel.ts';
import { workOf, type Work } from './work.ts';

/** A view that acts. It is also drawn again when an action begins or ends, and when a view is asked for. */
export class WorkPanel extends Panel {
  protected get work(): Work {
    return workOf(this.session);
  }

  protected override listen(redraw: () => void): (() => void)[] {
    const { actions, navigation } = this.work;
    return [...super.listen(redraw), actions.runListeners.add(redraw), navigation.listeners.add(redraw)];
  }
}
