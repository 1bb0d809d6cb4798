import { type ReactElement, useMemo } from 'react';
import { formatValues } from '../../../core/exports/target';
import { defaultSceneUnit, importMaterial, MATERIAL_FORMATS } from '../../../core/imports/material-file';
import { formatNumber } from '../../../core/numbers';
import { halfSpaceAppearance } from '../../../core/optics/half-space';
import { Slider } from '../../controls/Slider';
import { Swatch } from '../../controls/Swatch';
import { confirmImport, editImportChoice, importedOf, useImportChoice } from '../../store/imports';
import { Modal } from './Modal';
import { SCENE_UNIT } from './scene-unit';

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
              <span>{formatValues(sigmaA, ', ', 3)}</span>
              <span>{formatValues(sigmaS, ', ', 3)}</span>
              <span>{formatNumber(g, 3)}</span>
              <span>{formatNumber(ior)}</span>
            </label>
          );
        })}
      </div>
      {!file.materials[index].isPerMm && (
        <Slider
          quantity={SCENE_UNIT}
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
