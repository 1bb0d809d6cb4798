import { CircleAlert, Info, TriangleAlert, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { IconButton } from '../controls/IconButton';
import { attempt, dismiss } from '../store/notices';
import { useStore } from '../store/state';

const ICONS = {
  error: <CircleAlert size={16} aria-hidden />,
  warning: <TriangleAlert size={16} aria-hidden />,
  info: <Info size={16} aria-hidden />,
};

export function Notices(): ReactElement {
  const notices = useStore((state) => state.notices);
  return (
    <div className="notices" aria-live="polite">
      {notices.map(({ subject, level, lines, actions }) => (
        <div key={subject} className={`notice ${level}`} role={level === 'error' ? 'alert' : 'note'}>
          {ICONS[level]}
          <p>{lines.join('\n')}</p>
          <IconButton icon={X} label="Dismiss" onClick={() => dismiss(subject)} />
          {actions && (
            <div className="button-row">
              {Object.entries(actions).map(([label, act]) => (
                <button key={label} type="button" className="text-button" onClick={() => attempt(act())}>
                  {label}
                </button>
              ))}
            </div>
          )}
        </div>
      ))}
    </div>
  );
}
