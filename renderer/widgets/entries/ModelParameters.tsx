import type { ReactElement } from 'react';
import {
  isLogarithmic,
  type ModelParameter,
  type ParameterValue,
  valueOf,
} from '../../../core/language/parameters';
import type { ModelEntry } from '../../../core/session/session';
import { Checkbox, Select } from '../../controls/choices';
import { ResetButton } from '../../controls/ResetButton';
import { RgbSliders } from '../../controls/RgbSliders';
import { Section } from '../../controls/Section';
import { Slider } from '../../controls/Slider';
import { editEntry } from '../../store/session';
import { useStore } from '../../store/state';

/** The controls for the parameters that a model's or a BRDF's file declares. */
export function ModelParameters({ entry }: { entry: ModelEntry | undefined }): ReactElement | null {
  const model = useStore(({ library }) => entry && library[entry.path]?.model);
  if (!entry || !model?.parameters.length) return null;
  return (
    <Section title={`Parameters of ${entry.name}`}>
      {model.parameters.map((parameter) => (
        <Control key={`${entry.path} ${parameter.name}`} entry={entry} parameter={parameter} />
      ))}
    </Section>
  );
}

function Control({ entry, parameter }: { entry: ModelEntry; parameter: ModelParameter }): ReactElement {
  const { name: label, help } = parameter;
  const onChange = (value: ParameterValue): void =>
    editEntry(entry.path, { parameters: { ...entry.parameters, [label]: value } });
  switch (parameter.type) {
    case 'bool': {
      const value = valueOf(parameter, entry.parameters);
      return (
        <Checkbox label={label} help={help} value={value} onChange={onChange}>
          <ResetButton label={label} value={value} initial={parameter.default} onChange={onChange} />
        </Checkbox>
      );
    }
    case 'float': {
      const { min, max } = parameter;
      return (
        <Slider
          quantity={{
            label,
            help,
            unit: '',
            limits: [min, max],
            logarithmic: isLogarithmic(parameter),
          }}
          value={valueOf(parameter, entry.parameters)}
          initial={parameter.default}
          onChange={onChange}
        />
      );
    }
    case 'choice':
      return (
        <Select
          label={label}
          help={help}
          // The options are keyed by index, since an object keeps integer keys in order.
          options={Object.fromEntries(
            parameter.options.map((option, index) => [
              index,
              option.replaceAll(/(?<=[a-z])(?=[A-Z])|_/g, ' '),
            ]),
          )}
          value={String(valueOf(parameter, entry.parameters))}
          onChange={(index) => onChange(Number(index))}
        />
      );
    case 'color':
      return (
        <RgbSliders
          quantity={{
            label,
            help,
            unit: '',
            limits: [-1e30, 1e30],
            slider: [0, Math.max(1, ...parameter.default)],
          }}
          value={valueOf(parameter, entry.parameters)}
          initial={parameter.default}
          onChange={onChange}
        />
      );
  }
}
