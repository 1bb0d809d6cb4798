import { type KeyboardEvent, memo, type ReactElement } from 'react';
import { clamp } from '../../../core/numbers';
import { type Material, type Preset, PRESETS, sameMaterial } from '../../../core/optics/material';
import { rgb, toHex } from '../../../core/optics/rgb';
import { glowAt, swatchOf } from '../../../core/optics/swatch';
import { ARROWS } from '../../controls/navigation-keys';
import { choosePreset, editedMaterial } from '../../store/session';
import { useSession, useStore } from '../../store/state';

/** The depths in mm that light crosses to reach the ball's terminator and its far side. */
const DEPTHS = [2, 8];

/** A ball in the material's colour, whose shaded side shows what glows through. */
function ballOf(material: Material): string {
  const color = swatchOf(material);
  const [terminator, far] = DEPTHS.map((depth) => {
    const glow = glowAt(material, depth);
    return toHex(rgb((c) => 0.7 * color[c] * glow[c]));
  });
  const highlight = 'radial-gradient(circle at 33% 27%, #fffc 3%, #fff0 15%)';
  return `${highlight}, radial-gradient(circle at 35% 30%, ${toHex(color)} 28%, ${terminator} 58%, ${far} 85%)`;
}

const Entry = memo(function Entry(props: { preset: Preset; isChosen: boolean; isTabStop: boolean }) {
  const { label, credit, material } = props.preset;
  return (
    <button
      type="button"
      role="radio"
      aria-checked={props.isChosen}
      aria-description={credit}
      tabIndex={props.isTabStop ? 0 : -1}
      data-help={`${label} (${credit})`}
      onClick={() => choosePreset(material)}
    >
      <span className="library-ball" style={{ background: ballOf(material) }} />
      <span className="library-name">{label}</span>
    </button>
  );
});

/** An arrow key chooses the neighbour in the grid. */
function step(event: KeyboardEvent<HTMLElement>): void {
  const arrow = ARROWS[event.key];
  if (!arrow) return;
  event.preventDefault();
  const entries = [...event.currentTarget.querySelectorAll('button')];
  const columns = entries.filter(({ offsetTop }) => offsetTop === entries[0].offsetTop).length;
  const index = entries.indexOf(event.target as HTMLButtonElement) + arrow[0] - columns * arrow[1];
  const next = entries[clamp(index, 0, entries.length - 1)];
  next.focus();
  next.click();
}

/** Every preset at a glance, the user's own first. */
export function Library(): ReactElement {
  const presets = [...useStore((state) => state.presets), ...PRESETS];
  const chosen = useSession((session) =>
    presets.findIndex(({ material }) => sameMaterial(material, editedMaterial(session))),
  );
  return (
    <div className="library" role="radiogroup" aria-label="Library" onKeyDown={step}>
      {presets.map((preset, k) => (
        <Entry
          key={`${preset.credit} ${preset.name}`}
          preset={preset}
          isChosen={k === chosen}
          isTabStop={k === Math.max(chosen, 0)}
        />
      ))}
    </div>
  );
}
