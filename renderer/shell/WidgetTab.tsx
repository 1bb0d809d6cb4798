import type { IDockviewPanelHeaderProps } from 'dockview-react';
import { X } from 'lucide-react';
import type { ReactElement } from 'react';

/** Dockview's own tab nests a button, which ARIA forbids. This cross is for the pointer; the keyboard has Delete. */
export function WidgetTab({ api }: IDockviewPanelHeaderProps): ReactElement {
  return (
    <div className="dv-default-tab">
      <span className="dv-default-tab-content">{api.title}</span>
      <span
        className="dv-default-tab-action"
        aria-hidden
        data-help={`Close ${api.title} (Delete on its tab)`}
        onPointerDown={(event) => event.preventDefault()}
        onClick={(event) => {
          event.preventDefault();
          api.close();
        }}
      >
        <X size={12} />
      </span>
    </div>
  );
}
