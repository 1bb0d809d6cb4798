import { type ReactElement, useEffect, useState } from 'react';
import { exportMaterial, type TargetName, TARGETS, totalReflectance } from '../../../core/exports/exports';
import type { Rgb } from '../../../core/optics/rgb';
import { SETTINGS } from '../../../core/session/settings';
import { Select } from '../../controls/choices';
import { Slider } from '../../controls/Slider';
import { saveFile } from '../../store/files';
import { attempt } from '../../store/notices';
import { tracerFor } from '../../store/reference';
import { editedMaterial } from '../../store/session';
import { useSession } from '../../store/state';
import { Modal } from './Modal';

const NAMES = Object.fromEntries(Object.entries(TARGETS).map(([name, { label }]) => [name, label])) as Record<
  TargetName,
  string
>;
const UNIT = {
  ...SETTINGS.scale,
  label: 'Scene unit',
  help: "The length of one unit in the other program's scene. Type 1 m or 1 cm.",
};

export function ExportMaterial(): ReactElement {
  const material = useSession(editedMaterial);
  const [name, setName] = useState<TargetName>('blender');
  const [chosenUnit, setUnit] = useState<number>();
  const [reflectance, setReflectance] = useState<Rgb>();
  useEffect(() => attempt(totalReflectance(material, tracerFor('cpu'), 1).then(setReflectance)), [material]);

  const target = TARGETS[name];
  const unit = chosenUnit ?? target.unit;
  const text = reflectance && exportMaterial(name, { material, unit, reflectance }).text;
  const buttons = (
    <button
      type="button"
      className="text-button primary"
      disabled={!text}
      onClick={() => text && attempt(saveFile(`translucent.${target.extension}`, text))}
    >
      Save…
    </button>
  );
  return (
    <Modal title="Export the material" className="wide" buttons={buttons} closeLabel="Close">
      <Select
        label="For"
        help="The renderer whose terms the material is given in"
        options={NAMES}
        value={name}
        onChange={setName}
      />
      <Slider quantity={UNIT} value={unit} initial={target.unit} onChange={setUnit} />
      <textarea
        className="code-field"
        aria-label="The exported material"
        readOnly
        rows={18}
        value={text ?? 'Tracing photons…'}
      />
    </Modal>
  );
}
