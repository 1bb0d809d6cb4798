import { ChevronDown } from 'lucide-react';
import { type KeyboardEvent, type ReactElement, type ReactNode, useId, useState } from 'react';
import { type Material, type Preset, PRESETS, sameMaterial } from '../../core/optics/material';
import { swatchOf } from '../../core/optics/swatch';
import { PresetList } from './PresetList';
import { Swatch } from './Swatch';

interface Props {
  material: Material;
  own: Preset[];
  onChange: (material: Material) => void;
  children?: ReactNode;
}

const HELP = 'Measured materials and your own presets. Type to search them.';

/** A button that opens the searchable list of presets. An arrow key or a letter opens it too. */
export function PresetSelect({ material, own, onChange, children }: Props): ReactElement {
  const id = useId();
  const [open, setOpen] = useState<{ anchor: HTMLElement; query: string }>();
  const presets = [...own, ...PRESETS];
  const current = presets.find((preset) => sameMaterial(preset.material, material));

  function handleKey(event: KeyboardEvent<HTMLElement>): void {
    const isLetter = /^\S$/u.test(event.key) && !event.ctrlKey && !event.metaKey && !event.altKey;
    if (!isLetter && event.key !== 'ArrowDown' && event.key !== 'ArrowUp') return;
    event.preventDefault();
    setOpen({ anchor: event.currentTarget, query: isLetter ? event.key : '' });
  }

  return (
    <div className="row">
      <span className="row-label" title={HELP}>
        Preset
      </span>
      <button
        type="button"
        className="preset-button"
        role="combobox"
        aria-label="Preset"
        aria-description={HELP}
        aria-haspopup="dialog"
        aria-expanded={open !== undefined}
        aria-controls={id}
        title={current?.credit}
        // The focus stays in the open list, or that would close just before this click opened it again.
        onMouseDown={(event) => open && event.preventDefault()}
        onClick={({ currentTarget }) => {
          currentTarget.focus();
          setOpen(open ? undefined : { anchor: currentTarget, query: '' });
        }}
        onKeyDown={handleKey}
      >
        <Swatch color={swatchOf(material)} />
        <span className="preset-name">{current?.label ?? (material.skin ? 'Spectral skin' : 'Custom')}</span>
        <ChevronDown size={12} aria-hidden />
      </button>
      {children}
      {open && (
        <PresetList
          {...open}
          id={id}
          presets={presets}
          current={current}
          onChoose={(preset) => onChange(preset.material)}
          onClose={() => setOpen(undefined)}
        />
      )}
    </div>
  );
}
