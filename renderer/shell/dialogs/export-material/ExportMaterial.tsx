import { type ReactElement, useMemo, useState } from 'react';
import { type TargetName, TARGETS, writeExport } from '../../../../core/exports/exports';
import { SETTINGS } from '../../../../core/session/settings';
import { Segmented, Select } from '../../../controls/choices';
import { copyText } from '../../../controls/clipboard';
import { Slider } from '../../../controls/Slider';
import { saveFile } from '../../../store/files';
import { EXPORT_NAME, saveMap } from '../../../store/material-export';
import { attempt } from '../../../store/notices';
import { Modal } from '../Modal';
import { EdgeComparison } from './EdgeComparison';
import { TypedFields } from './TypedFields';
import { useFittedExport } from './use-fitted-export';
import { useTypedValues } from './use-typed-values';
import { ValueList } from './ValueList';

const NAMES = Object.keys(TARGETS) as TargetName[];
const LABELS = Object.fromEntries(NAMES.map((name) => [name, TARGETS[name].label])) as Record<
  TargetName,
  string
>;
const UNTYPED = NAMES.filter((name) => !TARGETS[name].typed);
const DIRECTIONS = { to: 'To a renderer', from: 'From a renderer' };
const UNIT = {
  ...SETTINGS.scale,
  label: 'Scene unit',
  help: "The length of one unit in the other program's scene. Type 1 m or 1 cm.",
};

/** An embedded image would fill the text field with megabytes. */
function shortened(text: string): string {
  return text.replace(/(;base64,.{24})[^"]*/, '$1…');
}

function Action({
  label,
  isPrimary,
  onClick,
}: {
  label: string;
  isPrimary?: boolean;
  onClick?: () => void;
}): ReactElement {
  return (
    <button
      type="button"
      className={`text-button ${isPrimary ? 'primary' : ''}`}
      disabled={!onClick}
      onClick={onClick}
    >
      {label}
    </button>
  );
}

export function ExportMaterial(): ReactElement {
  const [isTyping, setTyping] = useState(false);
  const [isApplying, setApplying] = useState(false);
  const [name, setName] = useState<TargetName>('blender');
  const [chosen, setChosen] = useState<{ unit?: number; version?: number }>({});
  const target = TARGETS[name];
  const { unit = target.unit, version = target.versions.length - 1 } = chosen;
  const { fitted, error, isOwnMap, hasImagelessMap } = useFittedExport(name, !isTyping);
  const typing = useTypedValues(isTyping ? fitted : undefined, version, unit);
  const text = useMemo(() => fitted && writeExport(fitted, unit).text, [fitted, unit]);
  const outcome = fitted?.outcomes[version];
  const predicted = isTyping ? typing.edges : outcome?.edges;
  const ownMap = isOwnMap && !target.embedsMap ? fitted?.colorMap : undefined;

  function choose(next: TargetName): void {
    setName(next);
    setChosen({});
  }

  function setDirection(direction: keyof typeof DIRECTIONS): void {
    if (direction === 'from' && !target.typed) choose('blender');
    setTyping(direction === 'from');
  }

  async function apply(): Promise<void> {
    setApplying(true);
    await typing.apply().finally(() => setApplying(false));
    setTyping(false);
  }

  const buttons = isTyping ? (
    <Action
      isPrimary
      label="Use as Material"
      onClick={typing.fields && !isApplying ? () => attempt(apply()) : undefined}
    />
  ) : (
    <>
      {ownMap && <Action label="Save Map…" onClick={() => attempt(saveMap(ownMap))} />}
      <Action label="Copy Text" onClick={text ? () => copyText(text) : undefined} />
      <Action
        isPrimary
        label="Save…"
        onClick={text ? () => attempt(saveFile(`${EXPORT_NAME}.${target.extension}`, text)) : undefined}
      />
    </>
  );
  const remarks = isTyping
    ? [
        'Type the values as that renderer has them. The material then becomes the medium that shows the same total and width.',
      ]
    : [
        outcome?.loss,
        ...(fitted?.mapNotes ?? []),
        ownMap && `Save the map beside the export, as ${ownMap.file}.`,
        hasImagelessMap && 'The colour map has no image, so the material is exported without it.',
      ];
  const failure = error ?? typing.error;
  return (
    <Modal title="Export the material" className="export-material" buttons={buttons} closeLabel="Close">
      <div className="columns">
        <div>
          <Segmented
            label="Direction"
            help="Give this material to a renderer, or take a renderer's colour and radius as the material"
            options={DIRECTIONS}
            value={isTyping ? 'from' : 'to'}
            onChange={setDirection}
          />
          <Select
            label={isTyping ? 'From' : 'For'}
            help="The renderer whose terms the material is given in"
            options={LABELS}
            disabled={isTyping ? UNTYPED : []}
            value={name}
            onChange={choose}
          />
          {target.versions.length > 1 && (
            <Select
              label="Version"
              help="The version whose values are shown. The saved script has those of all."
              options={Object.fromEntries(target.versions.entries())}
              value={String(version)}
              onChange={(index) => setChosen({ ...chosen, version: Number(index) })}
            />
          )}
          <Slider
            quantity={UNIT}
            value={unit}
            initial={target.unit}
            onChange={(next) => setChosen({ ...chosen, unit: next })}
          />
          {!isTyping && outcome && <ValueList fields={outcome.fields(unit)} />}
          {target.typed && typing.fields && typing.initial && (
            <TypedFields
              typed={target.typed}
              fields={typing.fields}
              initial={typing.initial}
              onChange={typing.setFields}
            />
          )}
        </div>
        {fitted && predicted && !failure ? (
          <EdgeComparison reference={fitted.reference} predicted={predicted} />
        ) : (
          <p className={failure ? 'field-error' : 'muted waiting'} role={failure ? 'alert' : undefined}>
            {failure ?? 'Tracing photons…'}
          </p>
        )}
      </div>
      <p className="loss" role="status">
        {remarks.filter(Boolean).join(' ')}
      </p>
      {!isTyping && (
        <textarea
          className="code-field"
          aria-label="The exported material"
          readOnly
          rows={8}
          value={shortened(text ?? 'Tracing photons…')}
        />
      )}
    </Modal>
  );
}
