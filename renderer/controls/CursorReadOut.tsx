import type { ReactElement } from 'react';

interface Props {
  /** The cursor's place in the picture, as fractions of its width and height. */
  across: number;
  down: number;
  rows: Record<string, string>;
  /** Puts the table to the right of the picture. */
  isOutside?: boolean;
}

/** A table of values beside a cursor, on the side that has more room. */
export function CursorReadOut({ across, down, rows, isOutside }: Props): ReactElement {
  const besideCursor = {
    ...(across < 0.5 ? { left: `${100 * across + 3}%` } : { right: `${103 - 100 * across}%` }),
    ...(down < 0.5 ? { top: `${100 * down + 3}%` } : { top: 'auto', bottom: `${103 - 100 * down}%` }),
  };
  return (
    <table className="read-out" style={isOutside ? { left: 'calc(100% + 12px)', top: 0 } : besideCursor}>
      <tbody>
        {Object.entries(rows).map(([name, text]) => (
          <tr key={name}>
            <td className="muted">{name}</td>
            <td>{text}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
