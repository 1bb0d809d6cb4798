import { type KeyboardEvent, type ReactElement, useLayoutEffect, useRef, useState } from 'react';
import { clamp } from '../../core/numbers';
import { type Preset, searchPresets } from '../../core/optics/material';
import { swatchOf } from '../../core/optics/swatch';
import { Swatch } from './Swatch';

interface Props {
  id: string;
  /** The button that opened the list, which gets the focus back. */
  anchor: HTMLElement;
  query: string;
  presets: Preset[];
  current?: Preset;
  onChoose: (preset: Preset) => void;
  onClose: () => void;
}

const [WIDTH, MAX_HEIGHT, MARGIN] = [340, 380, 6];
const STEPS: Partial<Record<string, number>> = { ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10 };

/** Shows the list above every panel, on the side of its anchor that has more room. */
function showBeside(list: HTMLElement, anchor: HTMLElement): void {
  const { left, top, bottom } = anchor.getBoundingClientRect();
  const { clientWidth, clientHeight } = anchor.ownerDocument.documentElement;
  const isBelow = clientHeight - bottom >= Math.min(top, MAX_HEIGHT);
  const width = Math.min(WIDTH, clientWidth - 2 * MARGIN);
  Object.assign(list.style, {
    width: `${width}px`,
    maxHeight: `${Math.min(MAX_HEIGHT, (isBelow ? clientHeight - bottom : top) - MARGIN)}px`,
    left: `${clamp(left, MARGIN, clientWidth - width - MARGIN)}px`,
    ...(isBelow ? { top: `${bottom + 2}px` } : { bottom: `${clientHeight - top + 2}px` }),
  });
  list.showPopover();
}

export function PresetList({
  id,
  anchor,
  presets,
  current,
  onChoose,
  onClose,
  ...start
}: Props): ReactElement {
  const popover = useRef<HTMLDivElement>(null);
  const [query, setQuery] = useState(start.query);
  const [active, setActive] = useState(query ? undefined : current);
  const found = searchPresets(presets, query);
  const index = active ? Math.max(found.indexOf(active), 0) : 0;

  useLayoutEffect(() => {
    const list = popover.current;
    if (!list || list.matches(':popover-open')) return;
    showBeside(list, anchor);
    list.querySelector('input')?.focus();
  }, [anchor]);
  useLayoutEffect(() => {
    popover.current?.querySelectorAll('[role=option]').item(index)?.scrollIntoView({ block: 'nearest' });
  }, [index]);

  function close(chosen?: Preset): void {
    if (chosen) onChoose(chosen);
    anchor.focus();
    onClose();
  }

  function handleKey(event: KeyboardEvent): void {
    const step = STEPS[event.key];
    if (step) setActive(found[clamp(index + step, 0, found.length - 1)]);
    else if (event.key === 'Enter' && found.length > 0) close(found[index]);
    else if (event.key === 'Escape' || event.key === 'Tab') close();
    else return;
    event.preventDefault();
  }

  return (
    <div ref={popover} id={id} className="preset-list" popover="manual" role="dialog" aria-label="Presets">
      <input
        className="dialog-field"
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
        onBlur={onClose}
      />
      {/* The search field keeps the focus when the list is clicked or scrolled. */}
      <ul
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
            title={`--preset ${preset.name}`}
            onClick={() => close(preset)}
          >
            <Swatch color={swatchOf(preset.material)} />
            <span className="preset-name">{preset.label}</span>
            <span className="muted">{preset.credit}</span>
          </li>
        ))}
      </ul>
      {found.length === 0 && <p className="hint">Nothing matches.</p>}
    </div>
  );
}
