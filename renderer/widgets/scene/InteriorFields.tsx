import { type ReactElement, useMemo, useState } from 'react';
import { messageOf } from '../../../core/errors';
import { halfSpaceAppearance, materialOfAppearance } from '../../../core/optics/half-space';
import type { Appearance } from '../../../core/optics/inversion';
import type { Material } from '../../../core/optics/material';
import { hasInterior } from '../../../core/scene/scene';
import { materialOf, type Session, shownEntry } from '../../../core/session/session';
import { Select } from '../../controls/choices';
import { PresetSelect } from '../../controls/PresetSelect';
import { holderOf, mapSourcesOf } from '../../store/map-edits';
import { editItem } from '../../store/scene';
import { useSession, useStore } from '../../store/state';
import { MaterialEditor } from '../material/MaterialEditor';

const NO_ABSORPTION = 'Reflectance cannot be set while σa is 0, which makes the mean free path infinite.';

/** The interior medium of a Scene material: the shared material, or its own. */
export function InteriorFields({ index }: { index: number }): ReactElement | undefined {
  const material = useSession(({ world }) => world.materials[index]);
  const shared = useSession((session) => materialOf(session, shownEntry(session)));
  // A material that has shown the geometry's maps keeps them when it gets a medium.
  const maps = useSession((session) => mapSourcesOf(session, holderOf(session, index)));
  if (!hasInterior(material)) return undefined;
  const setMedium = (medium: Material | undefined): void => editItem('materials', index, { medium });
  return (
    <>
      <Select
        label="Medium"
        help="What is inside: the material of Parameters, or one of its own. Both are at the scale of Parameters."
        options={{ shared: 'Shared', own: 'Its own' }}
        value={material.medium ? 'own' : 'shared'}
        onChange={(choice) =>
          choice === 'own' ? editItem('materials', index, { medium: shared, maps }) : setMedium(undefined)
        }
      />
      {material.medium && <OwnMedium key={index} medium={material.medium} onChange={setMedium} />}
    </>
  );
}

/** A scene may be drawn without any model, so the appearance here is the random walk's. */
function OwnMedium({
  medium,
  onChange,
}: {
  medium: Material;
  onChange: (medium: Material) => void;
}): ReactElement {
  const presets = useStore((state) => state.presets);
  const [base, setBase] = useState(medium);
  const [mode, setMode] = useState<Session['materialMode']>('coefficients');
  const [failure, setFailure] = useState<{ medium: Material; message: string }>();
  // The appearance that was asked for is kept, since deriving it again would change its last digits.
  const [asked, setAsked] = useState<{ medium: Material; appearance: Appearance }>();
  const value = useMemo(
    () => (asked?.medium === medium ? asked.appearance : halfSpaceAppearance(medium)),
    [asked, medium],
  );
  const initial = useMemo(() => (base.sigmaA.includes(0) ? undefined : halfSpaceAppearance(base)), [base]);

  function setAppearance(appearance: Appearance, boundary?: Partial<Material>): void {
    try {
      const found = materialOfAppearance(appearance, { ...medium, ...boundary });
      setAsked({ medium: found, appearance });
      onChange(found);
    } catch (error) {
      setFailure({ medium, message: messageOf(error) });
    }
  }

  return (
    <>
      <PresetSelect
        material={medium}
        own={presets}
        onChange={(preset) => {
          setBase(preset);
          onChange(preset);
        }}
      />
      <MaterialEditor
        material={medium}
        base={base}
        onChange={onChange}
        mode={mode}
        onMode={setMode}
        appearance={{ value, initial, onChange: setAppearance }}
        appearanceError={failure?.medium === medium ? failure.message : undefined}
        disabled={medium.sigmaA.includes(0) ? { reason: NO_ABSORPTION, isShown: true } : undefined}
      />
    </>
  );
}
