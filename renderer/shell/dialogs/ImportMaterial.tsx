import { type ReactElement, useMemo } from 'react';
import { defaultSceneUnit, importMaterial, MATERIAL_FORMATS } from '../../../core/imports/material-file';
import { formatNumber } from '../../../core/numbers';
import { halfSpaceAppearance } from '../../../core/optics/half-space';
import type { Rgb } from '../../../core/optics/rgb';
import { SETTINGS } from '../../../core/session/settings';
import { Slider } from '../../controls/Slider';
import { Swatch } from '../../controls/Swatch';
import { confirmImport, editImportChoice, importedOf, useImportChoice } from '../../store/imports';
import { Modal } from './Modal';

const UNIT = {
  ...SETTINGS.scale,
  label: 'Scene unit',
  help: "The length of one unit in the file's scene. Type 1 m or 1 cm.",
};

const formatChannels = (values: Rgb): string => values.map((value) => formatNumber(value, 3)).join(', ');

export function ImportMaterial(): ReactElement | undefined {
  const choice = useImportChoice((state) => state.choice);
  const materials = choice?.file.materials;
  // The total reflectance does not depend on the scene unit.
  const colors = useMemo(
    () => materials?.map(({ medium }) => halfSpaceAppearance(medium).reflectance) ?? [],
    [materials],
  );
  if (!choice) return undefined;
  const { name, file, index, sceneUnit } = choice;
  const imported = importedOf(choice);
  const initial = defaultSceneUnit(file);
  return (
    <Modal
      title={`Import a ${MATERIAL_FORMATS[file.format].label} material from ${name}`}
      className="wide"
      buttons={
        <button type="submit" className="text-button primary">
          Import
        </button>
      }
      onSubmit={confirmImport}
    >
      <div className="import-list" role="radiogroup" aria-label="Materials">
        <div className="import-row muted" aria-hidden>
          <span>Material</span>
          <span>σa per mm</span>
          <span>σs per mm</span>
          <span>g</span>
          <span>η</span>
        </div>
        {file.materials.map((each, k) => {
          const { sigmaA, sigmaS, g, ior } = importMaterial(file, each, sceneUnit).material;
          return (
            <label key={each.name} className="import-row" onDoubleClick={confirmImport}>
              <span className="import-name">
                <input
                  type="radio"
                  name="material"
                  aria-label={each.name}
                  checked={k === index}
                  onChange={() => editImportChoice({ index: k })}
                />
                <Swatch color={colors[k]} />
                <span className="preset-name">{each.name}</span>
              </span>
              <span>{formatChannels(sigmaA)}</span>
              <span>{formatChannels(sigmaS)}</span>
              <span>{formatNumber(g, 3)}</span>
              <span>{formatNumber(ior)}</span>
            </label>
          );
        })}
      </div>
      {!file.materials[index].isPerMm && (
        <Slider
          quantity={UNIT}
          value={imported.sceneUnit}
          initial={initial}
          onChange={(unit) => editImportChoice({ sceneUnit: unit })}
        />
      )}
      <ul className="import-notes" aria-label="Notes">
        {[...imported.notes, ...choice.warnings].map((note) => (
          <li key={note}>{note}</li>
        ))}
      </ul>
    </Modal>
  );
}
