import { CircleAlert, TriangleAlert, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { IconButton } from '../controls/IconButton';
import { dismiss } from '../store/notices';
import { useStore } from '../store/state';

export function Notices(): ReactElement {
  const notices = useStore((state) => state.notices);
  return (
    <div className="notices">
      {notices.map(({ subject, level, lines }) => (
        <div key={subject} className={`notice ${level}`} role={level === 'error' ? 'alert' : 'note'}>
          {level === 'error' ? (
            <CircleAlert size={16} aria-hidden />
          ) : (
            <TriangleAlert size={16} aria-hidden />
          )}
          <p>{lines.join('\n')}</p>
          <IconButton icon={X} label="Dismiss" onClick={() => dismiss(subject)} />
        </div>
      ))}
    </div>
  );
}
