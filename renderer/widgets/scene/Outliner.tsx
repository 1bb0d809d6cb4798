import { Box, Copy, Lightbulb, Palette, Trash2 } from 'lucide-react';
import { type KeyboardEvent, type ReactElement, useEffect, useRef } from 'react';
import type { SceneSelection } from '../../../core/scene/scene';
import { IconButton } from '../../controls/IconButton';
import { Section } from '../../controls/Section';
import { chooseAndOpen } from '../../store/files';
import { attempt } from '../../store/notices';
import { addLight, addMaterial, addObject, duplicate, remove, select } from '../../store/scene';
import { useSession, useStore } from '../../store/state';

const ICONS = { objects: Box, lights: Lightbulb, materials: Palette };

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
  const chosen = useRef<HTMLLIElement>(null);
  useEffect(() => {
    chosen.current?.scrollIntoView({ block: 'nearest' });
  }, [selection]);

  const rows = (['objects', 'lights', 'materials'] as const).flatMap((list) =>
    world[list].map(({ name }, index) => ({ list, index, name })),
  );
  const at = rows.findIndex(({ list, index }) => list === selection?.list && index === selection.index);
  const removable: SceneSelection | undefined =
    selection?.list === 'materials' && world.materials.length === 1 ? undefined : selection;

  function onKeyDown(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) select(rows[Math.max(at + step, 0)] ?? selection);
    else if (event.key === 'Delete' && removable) remove(removable);
    else return;
    event.preventDefault();
  }

  return (
    <Section title="Outliner">
      <ul className="outliner" role="listbox" aria-label="Outliner" tabIndex={0} onKeyDown={onKeyDown}>
        {rows.map(({ list, index, name }, row) => {
          const Icon = ICONS[list];
          return (
            <li
              key={`${list} ${index}`}
              ref={row === at ? chosen : undefined}
              role="option"
              aria-selected={row === at}
              data-list={list}
              onClick={() => select({ list, index })}
            >
              <Icon size={12} aria-hidden />
              {name}
            </li>
          );
        })}
      </ul>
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
