import { type ReactElement, useMemo, useState } from 'react';
import { TARGETS, writeExport } from '../../../../core/exports/exports';
import { fieldsToCopy } from '../../../../core/exports/target';
import { Segmented } from '../../../controls/choices';
import { copyText } from '../../../controls/clipboard';
import { saveFile } from '../../../store/files';
import { EXPORT_NAME, saveMap } from '../../../store/material-export';
import { attempt } from '../../../store/notices';
import { Modal } from '../Modal';
import { EdgeComparison } from './EdgeComparison';
import { choiceOf, SetupFields } from './SetupFields';
import { TypedFields } from './TypedFields';
import { useFittedExport } from './use-fitted-export';
import { useTypedValues } from './use-typed-values';
import { ValueList } from './ValueList';

const DIRECTIONS = { to: 'To a renderer', from: 'From a renderer' };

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
  const [choice, setChoice] = useState(choiceOf('blender'));
  const { name, unit, version } = choice;
  const target = TARGETS[name];
  const { fitted, error, isOwnMap, hasImagelessMap } = useFittedExport(name, !isTyping);
  const typing = useTypedValues(isTyping ? fitted : undefined, choice);
  const text = useMemo(() => fitted && writeExport(fitted, unit).text, [fitted, unit]);
  const outcome = fitted?.outcomes[version];
  const predicted = isTyping ? typing.edges : outcome?.edges;
  const ownMap = isOwnMap && !target.embedsMap ? fitted?.colorMap : undefined;

  function setDirection(direction: keyof typeof DIRECTIONS): void {
    if (direction === 'from' && !target.typed) setChoice(choiceOf('blender'));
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
          <SetupFields choice={choice} isTyping={isTyping} onChange={setChoice} />
          {!isTyping && outcome && <ValueList fields={fieldsToCopy(outcome, unit)} />}
          {target.typed && typing.fields && typing.initial && (
            <TypedFields
              typed={target.typed}
              setup={choice}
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
