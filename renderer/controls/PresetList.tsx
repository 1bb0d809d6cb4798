import { type KeyboardEvent, type ReactElement, useId, useLayoutEffect, useRef, useState } from 'react';
import { clamp } from '../../core/numbers';
import { type Preset, searchPresets } from '../../core/optics/material';
import { swatchOf } from '../../core/optics/swatch';
import { Swatch } from './Swatch';

interface Props {
  /** The text that the search starts with. */
  query: string;
  presets: Preset[];
  current?: Preset;
  onChoose: (preset: Preset) => void;
  onClose: () => void;
}

const STEPS: Partial<Record<string, number>> = { ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10 };

export function PresetList({ presets, current, onChoose, onClose, ...start }: Props): ReactElement {
  const id = useId();
  const list = useRef<HTMLUListElement>(null);
  const [query, setQuery] = useState(start.query);
  const [active, setActive] = useState(query ? undefined : current);
  const found = searchPresets(presets, query);
  const index = active ? Math.max(found.indexOf(active), 0) : 0;

  // The list has its height only once the popover is placed, so it scrolls again when its size changes.
  useLayoutEffect(() => {
    const element = list.current;
    const owner = element?.ownerDocument.defaultView;
    if (!element || !owner) return undefined;
    const observer = new owner.ResizeObserver(() =>
      element.children.item(index)?.scrollIntoView({ block: 'nearest' }),
    );
    observer.observe(element);
    return () => observer.disconnect();
  }, [index]);

  function close(chosen?: Preset): void {
    if (chosen) onChoose(chosen);
    onClose();
  }

  function handleKey(event: KeyboardEvent): void {
    const step = STEPS[event.key];
    if (step) setActive(found[clamp(index + step, 0, found.length - 1)]);
    else if (event.key === 'Enter' && found.length > 0) close(found[index]);
    else if (event.key === 'Tab') close();
    else return;
    event.preventDefault();
  }

  return (
    <>
      <input
        className="dialog-field"
        autoFocus
        role="combobox"
        aria-label="Search the presets"
        aria-expanded
        aria-controls={`${id}-options`}
        aria-activedescendant={found.length > 0 ? `${id}-${index}` : undefined}
        placeholder="Search by name or source"
        spellCheck={false}
        value={query}
        onChange={({ target }) => {
          setQuery(target.value);
          setActive(undefined);
        }}
        onKeyDown={handleKey}
      />
      {/* The search field keeps the focus when the list is clicked or scrolled. */}
      <ul
        ref={list}
        id={`${id}-options`}
        role="listbox"
        aria-label="Presets"
        onMouseDown={(event) => event.preventDefault()}
      >
        {found.map((preset, k) => (
          <li
            key={`${preset.credit} ${preset.name}`}
            id={`${id}-${k}`}
            role="option"
            aria-selected={k === index}
            data-help={`--preset ${preset.name}`}
            onClick={() => close(preset)}
          >
            <Swatch color={swatchOf(preset.material)} />
            <span className="preset-name">{preset.label}</span>
            <span className="muted">{preset.credit}</span>
          </li>
        ))}
      </ul>
      {found.length === 0 && <p className="hint">Nothing matches.</p>}
    </>
  );
}
