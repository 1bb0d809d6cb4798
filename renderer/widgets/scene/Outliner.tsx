import { Box, Copy, Lightbulb, Palette, Sun, Trash2 } from 'lucide-react';
import { type KeyboardEvent, type ReactElement, useEffect, useId, useRef } from 'react';
import { clamp } from '../../../core/numbers';
import type { SceneSelection } from '../../../core/scene/scene';
import { IconButton } from '../../controls/IconButton';
import { Section } from '../../controls/Section';
import { chooseAndOpen } from '../../store/files';
import { attempt } from '../../store/notices';
import { addLight, addMaterial, addObject, duplicate, remove, select } from '../../store/scene';
import { useSession, useStore } from '../../store/state';

const GROUPS = [
  { list: 'objects', heading: 'Objects', icon: Box },
  { list: 'lights', heading: 'Lights', icon: Lightbulb },
  { list: 'materials', heading: 'Materials', icon: Palette },
] as const;

const ADDITIONS: Record<string, (name: string) => void> = {
  Sphere: (name) => addObject('sphere', name),
  Box: (name) => addObject('box', name),
  Plane: (name) => addObject('plane', name),
  Torus: (name) => addObject('torus', name),
  'Rounded box': (name) => addObject('rounded-box', name),
  'Solid angle': (name) => addObject('solid-angle', name),
  'Blended spheres': (name) => addObject('blended-spheres', name),
  'Distance field': (name) => addObject('field', name),
  "The explorer's geometry": (name) => addObject('geometry', name),
  'Mesh or glTF file…': () => attempt(chooseAndOpen()),
  'Quad light': (name) => addLight('square', name),
  'Directional light': (name) => addLight('directional', name),
  Material: addMaterial,
};

export function Outliner(): ReactElement {
  const world = useSession((session) => session.world);
  const selection = useStore((state) => state.selection);
  const chosen = useRef<HTMLDivElement>(null);
  const id = useId();
  useEffect(() => {
    chosen.current?.scrollIntoView({ block: 'nearest' });
  }, [selection]);

  const rows = GROUPS.flatMap(({ list }) => world[list].map((_, index) => ({ list, index })));
  const at = rows.findIndex(({ list, index }) => list === selection?.list && index === selection.index);
  const removable: SceneSelection | undefined =
    selection?.list === 'materials' && world.materials.length === 1 ? undefined : selection;

  function onKeyDown(event: KeyboardEvent): void {
    const row = { ArrowDown: at + 1, ArrowUp: at - 1, Home: 0, End: rows.length }[event.key];
    if (row !== undefined) select(rows[clamp(row, 0, rows.length - 1)]);
    else if (event.key === 'Delete' && removable) remove(removable);
    else return;
    event.preventDefault();
  }

  return (
    <Section title="Outliner">
      <div
        className="outliner"
        role="listbox"
        aria-label="Outliner"
        aria-activedescendant={at < 0 ? undefined : `${id}${rows[at].list}${rows[at].index}`}
        tabIndex={0}
        onKeyDown={onKeyDown}
      >
        {GROUPS.filter(({ list }) => world[list].length > 0).map(({ list, heading, icon }) => (
          <div key={list} role="group" aria-labelledby={id + list}>
            <div id={id + list} className="outliner-heading" role="presentation">
              {heading}
            </div>
            {world[list].map((item, index) => {
              const Icon = 'theta' in item ? Sun : icon;
              const isSelected = list === selection?.list && index === selection.index;
              return (
                <div
                  key={index}
                  id={`${id}${list}${index}`}
                  ref={isSelected ? chosen : undefined}
                  role="option"
                  aria-selected={isSelected}
                  onClick={() => select({ list, index })}
                >
                  <Icon size={12} aria-hidden />
                  {item.name}
                </div>
              );
            })}
          </div>
        ))}
      </div>
      <div className="button-row">
        <select
          className="menu-select"
          aria-label="Add"
          value=""
          onChange={({ target: { value } }) => ADDITIONS[value](value)}
        >
          <option value="" hidden>
            Add…
          </option>
          {Object.keys(ADDITIONS).map((name) => (
            <option key={name}>{name}</option>
          ))}
        </select>
        <IconButton
          icon={Copy}
          label="Duplicate"
          disabled={!selection}
          onClick={() => selection && duplicate(selection)}
        />
        <IconButton
          icon={Trash2}
          label="Remove"
          disabled={!removable}
          onClick={() => removable && remove(removable)}
        />
      </div>
    </Section>
  );
}
