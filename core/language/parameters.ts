import { InputError } from '../errors';
import { parseDecimal } from '../numbers';
import type { Rgb } from '../optics/rgb';
import { type FileSection, wordsOf } from './sections';

export type ModelParameter = {
  name: string;
  /** The comment at the end of the parameter's line, shown as a tooltip. */
  help: string;
} & (
  | { type: 'float'; min: number; max: number; default: number }
  | { type: 'bool'; default: boolean }
  | { type: 'color'; default: Rgb }
  /** The value of a choice is an index into its options. */
  | { type: 'choice'; options: string[]; default: number }
);

export type FloatParameter = Extract<ModelParameter, { type: 'float' }>;

export type ParameterValue = ModelParameter['default'];
export type ParameterValues = Record<string, ParameterValue>;

const FORMS = {
  float: 'float NAME MINIMUM MAXIMUM DEFAULT',
  bool: 'bool NAME DEFAULT',
  color: 'color NAME RED GREEN BLUE',
  choice: 'choice NAME FIRST SECOND …',
};

/** A positive range has a logarithmic scale if the ratio of its ends is at least this. */
const LOGARITHMIC_RATIO = 100;

export function isLogarithmic({ min, max }: FloatParameter): boolean {
  return min > 0 && max / min >= LOGARITHMIC_RATIO;
}

export function floatParameters(parameters: ModelParameter[]): FloatParameter[] {
  return parameters.filter((parameter) => parameter.type === 'float');
}

export function parseParameters(sections: FileSection[]): ModelParameter[] {
  const parameters: ModelParameter[] = [];
  for (const { text, firstLine } of sections) {
    for (const [index, content] of text.split('\n').entries()) {
      const words = wordsOf(content.replace(/;\s*(?=#|\/\/|$)/, ' '));
      if (words.length === 0) continue;
      const parameter = parseParameter(
        words,
        /(?:#|\/\/)(.*)/.exec(content)?.[1].trim() ?? '',
        firstLine + index,
      );
      if (parameters.some(({ name }) => name === parameter.name)) {
        throw InputError.atLine(firstLine + index, `the parameter '${parameter.name}' is declared twice`);
      }
      parameters.push(parameter);
    }
  }
  return parameters;
}

export function parseBoolean(text: string): boolean | undefined {
  if (/^(1(\.0*)?|true|on|yes)$/i.test(text)) return true;
  return /^(0(\.0*)?|false|off|no)$/i.test(text) ? false : undefined;
}

function parseParameter([type, name, ...fields]: string[], help: string, line: number): ModelParameter {
  if (type !== 'float' && type !== 'bool' && type !== 'color' && type !== 'choice') {
    throw InputError.atLine(line, `'${type}' is not a kind of parameter; use float, bool, color or choice`);
  }
  const isComplete = type === 'choice' ? fields.length >= 2 : fields.length === (type === 'bool' ? 1 : 3);
  if (!isComplete) throw InputError.atLine(line, `write this as: ${FORMS[type]}`);
  if (!/^[A-Za-z_]\w*$/.test(name)) throw InputError.atLine(line, `'${name}' cannot be a name in GLSL`);
  if (type === 'choice') return { type, name, help, options: fields, default: 0 };
  if (type === 'bool') {
    const value = parseBoolean(fields[0]);
    if (value === undefined)
      throw InputError.atLine(line, `expected 0, 1, true or false, but found '${fields[0]}'`);
    return { type, name, help, default: value };
  }

  const [a, b, c] = fields.map((field) => {
    const value = parseDecimal(field.replace(/f$/i, ''));
    if (value === undefined)
      throw InputError.atLine(line, `'${field}' is not a number; write this as: ${FORMS[type]}`);
    return value;
  });
  if (type === 'color') return { type, name, help, default: [a, b, c] };
  if (a > b)
    throw InputError.atLine(
      line,
      `the minimum of '${name}' is above its maximum; the order is: ${FORMS.float}`,
    );
  // BRDF Explorer lets a default lie outside its slider, so the slider grows to hold it.
  return { type, name, help, min: Math.min(a, c), max: Math.max(b, c), default: c };
}

/** A parameter's stored value, or its default if that is missing or no longer fits the (edited) declaration. */
export function valueOf<P extends ModelParameter>(parameter: P, values: ParameterValues): P['default'] {
  const value = Object.hasOwn(values, parameter.name) ? values[parameter.name] : undefined;
  if (parameter.type === 'choice' && parameter.options[Number(value)] === undefined) return parameter.default;
  return typeof value === typeof parameter.default && value !== undefined ? value : parameter.default;
}
