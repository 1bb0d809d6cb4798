import type { ReactElement } from 'react';
import { type TargetName, TARGETS } from '../../../../core/exports/exports';
import type { Setup } from '../../../../core/exports/target';
import { Select } from '../../../controls/choices';
import { Slider } from '../../../controls/Slider';
import { SCENE_UNIT } from '../scene-unit';

export interface Choice extends Setup {
  name: TargetName;
}

interface Props {
  choice: Choice;
  /** Whether the renderer's values are being typed, which only some renderers allow. */
  isTyping: boolean;
  onChange: (choice: Choice) => void;
}

const NAMES = Object.keys(TARGETS) as TargetName[];
const LABELS = Object.fromEntries(NAMES.map((name) => [name, TARGETS[name].label])) as Record<
  TargetName,
  string
>;
const UNTYPED = NAMES.filter((name) => !TARGETS[name].typed);

/** A renderer's newest version, in its usual unit. */
export function choiceOf(name: TargetName): Choice {
  const { versions, unit } = TARGETS[name];
  return { name, version: versions.length - 1, method: 0, unit };
}

export function SetupFields({ choice, isTyping, onChange }: Props): ReactElement {
  const { versions, typed, unit } = TARGETS[choice.name];
  const lists = [
    {
      key: 'version',
      label: 'Version',
      options: versions,
      help: 'The version whose values are shown. A saved script has those of all.',
    },
    {
      key: 'method',
      label: 'Method',
      options: isTyping ? typed?.methods : [],
      help: 'The subsurface method that the values are for',
    },
  ] as const;
  return (
    <>
      <Select
        label={isTyping ? 'From' : 'For'}
        help="The renderer whose terms the material is given in"
        options={LABELS}
        disabled={isTyping ? UNTYPED : []}
        value={choice.name}
        onChange={(name) => onChange(choiceOf(name))}
      />
      {lists.map(
        ({ key, options = [], ...texts }) =>
          options.length > 1 && (
            <Select
              key={key}
              {...texts}
              options={Object.fromEntries(options.entries())}
              value={String(choice[key])}
              onChange={(index) => onChange({ ...choice, [key]: Number(index) })}
            />
          ),
      )}
      <Slider
        quantity={SCENE_UNIT}
        value={choice.unit}
        initial={unit}
        onChange={(next) => onChange({ ...choice, unit: next })}
      />
    </>
  );
}
