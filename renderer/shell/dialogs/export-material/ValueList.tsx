import { Copy } from 'lucide-react';
import type { ReactElement } from 'react';
import { type Fields, formatValues } from '../../../../core/exports/target';
import { copyText } from '../../../controls/clipboard';
import { IconButton } from '../../../controls/IconButton';

export function ValueList({ fields }: { fields: Fields }): ReactElement {
  return (
    <div className="value-list" role="group" aria-label="The values to copy">
      {Object.entries(fields).map(([name, value]) => {
        const text = formatValues(value);
        return (
          <div key={name}>
            <span>{name}</span>
            <input
              className="dialog-field"
              aria-label={name}
              readOnly
              value={text}
              onFocus={({ target }) => target.select()}
            />
            <IconButton icon={Copy} label={`Copy ${name}`} onClick={() => copyText(text)} />
          </div>
        );
      })}
    </div>
  );
}
