import { ChevronDown } from 'lucide-react';
import { Popover } from 'radix-ui';
import { type KeyboardEvent, type ReactElement, type ReactNode, useRef, useState } from 'react';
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
  const button = useRef<HTMLButtonElement>(null);
  // The list opens in the button's own window, which may be a pop-out.
  const [open, setOpen] = useState<{ query: string; container?: HTMLElement }>();
  const openWith = (query: string): void => setOpen({ query, container: button.current?.ownerDocument.body });
  const presets = [...own, ...PRESETS];
  const current = presets.find((preset) => sameMaterial(preset.material, material));

  function handleKey(event: KeyboardEvent<HTMLElement>): void {
    const isLetter = /^\S$/u.test(event.key) && !event.ctrlKey && !event.metaKey && !event.altKey;
    if (!isLetter && event.key !== 'ArrowDown' && event.key !== 'ArrowUp') return;
    event.preventDefault();
    openWith(isLetter ? event.key : '');
  }

  return (
    <div className="row">
      <span className="row-label" data-help={HELP}>
        Preset
      </span>
      <Popover.Root
        open={open !== undefined}
        onOpenChange={(opens) => (opens ? openWith('') : setOpen(undefined))}
      >
        <Popover.Trigger
          ref={button}
          className="preset-button"
          role="combobox"
          aria-label="Preset"
          aria-description={HELP}
          data-help={current?.credit}
          onKeyDown={handleKey}
        >
          <Swatch color={swatchOf(material)} />
          <span className="preset-name">
            {current?.label ?? (material.skin ? 'Spectral skin' : 'Custom')}
          </span>
          <ChevronDown size={12} aria-hidden />
        </Popover.Trigger>
        {open && (
          <Popover.Portal container={open.container}>
            <Popover.Content
              className="preset-list"
              aria-label="Presets"
              align="start"
              sideOffset={2}
              collisionPadding={6}
              onEscapeKeyDown={() => button.current?.focus()}
              // Radix would move the focus a moment later, when the next key may already have been pressed.
              onCloseAutoFocus={(event) => event.preventDefault()}
            >
              <PresetList
                query={open.query}
                presets={presets}
                current={current}
                onChoose={(preset) => onChange(preset.material)}
                onClose={() => {
                  button.current?.focus();
                  setOpen(undefined);
                }}
              />
            </Popover.Content>
          </Popover.Portal>
        )}
      </Popover.Root>
      {children}
    </div>
  );
}
