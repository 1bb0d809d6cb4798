/** Writes parameters' values into a file's text as their defaults. */
import { sameValue } from '../same-value';
import { type ModelParameter, type ParameterValues, parseParameters, valueOf } from './parameters';
import { splitSections } from './sections';

export function differsFromDefault(parameter: ModelParameter, values: ParameterValues): boolean {
  return !sameValue(valueOf(parameter, values), parameter.default);
}

/** The choices that differ from their defaults, as `Name=Option`. A file cannot hold them: its first option is the default. */
export function unwritableChoices(parameters: ModelParameter[], values: ParameterValues): string[] {
  return parameters.flatMap((parameter) =>
    parameter.type === 'choice' && differsFromDefault(parameter, values)
      ? [`${parameter.name}=${parameter.options[valueOf(parameter, values)]}`]
      : [],
  );
}

/** The text with new defaults for its float, bool and color parameters. Every other character stays as it is. */
export function withDefaults(text: string, values: ParameterValues): string {
  // The lines are at the even indices, and their endings between them.
  const parts = text.split(/(\r\n?|\n)/);
  for (const section of splitSections(text).sections.filter(({ name }) => name === 'parameters')) {
    for (const [index, line] of section.text.split('\n').entries()) {
      const firstLine = section.firstLine + index;
      for (const parameter of parseParameters([{ ...section, text: line, firstLine }]))
        if (parameter.type !== 'choice' && differsFromDefault(parameter, values))
          parts[2 * (firstLine - 1)] = withDefault(line, parameter, values);
    }
  }
  return parts.join('');
}

function withDefault(line: string, parameter: ModelParameter, values: ParameterValues): string {
  const given = [valueOf(parameter, values)].flat().map(Number);
  // A former default outside a float's limits widened its range, so the limits are written as they were in effect.
  const limits = parameter.type === 'float' ? [parameter.min, parameter.max] : [];
  // The numbers follow the type and the name.
  let word = -2;
  return line.replace(/^.*?(?=#|\/\/|$)/s, (declaration) =>
    declaration.replaceAll(/[^\s;]+/g, (former) => {
      const index = word++;
      if (index < 0 || Number.parseFloat(former.replace('\u2212', '-')) === limits[index]) return former;
      return String([...limits, ...given][index]);
    }),
  );
}
