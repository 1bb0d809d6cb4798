/** Evaluates the inputs of a MaterialX shader, through the graphs that they are connected to. */
import { dirname } from 'node:path';
import { InputError } from '../../../core/errors';
import { clamp, countOf, parseDecimal } from '../../../core/numbers';
import { grey, rgb, type Rgb } from '../../../core/optics/rgb';
import {
  CHANNELWISE_NOTE,
  type ColorSpace,
  colorSpaceNamed,
  LINEAR,
  toRec709,
} from '../materials/color-spaces';
import { clampedColor } from '../materials/media';
import { at, errorAt } from '../materials/source';
import { parseNumbers } from '../materials/spectra';
import {
  combined,
  imageValue,
  inputValue,
  MAX_GRAPH_STEPS,
  type TextureValue,
  UnknownValue,
} from '../materials/textures';
import type { XmlElement } from '../materials/xml';
import { categoryOf, inherited, INPUT_TAGS, type MaterialXDocument, type Node } from './document';

/** The standard library's units of distance, in mm. */
// prettier-ignore
const UNITS = new Map(Object.entries({
  nanometer: 1e-6, micron: 1e-3, millimeter: 1, centimeter: 10, inch: 25.4, foot: 304.8, yard: 914.4, meter: 1e3,
  kilometer: 1e6, mile: 1_609_344,
}));

/** Nodes that work on each channel alone: their inputs' defaults, and their function. */
const OPERATORS = new Map<string, [Record<string, number>, (...values: number[]) => number]>([
  ['constant', [{ value: 0 }, (value) => value]],
  ['dot', [{ in: 0 }, (value) => value]],
  ['convert', [{ in: 0 }, (value) => value]],
  ['add', [{ in1: 0, in2: 0 }, (a, b) => a + b]],
  ['subtract', [{ in1: 0, in2: 0 }, (a, b) => a - b]],
  ['multiply', [{ in1: 0, in2: 1 }, (a, b) => a * b]],
  ['divide', [{ in1: 0, in2: 1 }, (a, b) => a / b]],
  ['power', [{ in1: 0, in2: 1 }, (a, b) => a ** b]],
  ['min', [{ in1: 0, in2: 0 }, Math.min]],
  ['max', [{ in1: 0, in2: 0 }, Math.max]],
  ['invert', [{ in: 0, amount: 1 }, (value, amount) => amount - value]],
  ['clamp', [{ in: 0, low: 0, high: 1 }, clamp]],
  ['mix', [{ bg: 0, fg: 0, mix: 0 }, (bg, fg, share) => bg + share * (fg - bg)]],
]);
const IMAGES = ['image', 'tiledimage', 'gltf_image', 'gltf_colorimage', 'UsdUVTexture'];
const COUNTS: Partial<Record<string, number>> = {
  float: 1,
  integer: 1,
  color3: 3,
  vector3: 3,
  color4: 4,
  vector4: 4,
};

/** Only a colour is converted to Rec. 709. Only a length keeps its unit, in mm. */
type Role = 'color' | 'length' | 'number';

export class ShaderInputs {
  /** Whether a length that was evaluated has a unit of its own. */
  hasUnit = false;
  private steps = 0;

  /** `defaultSpace` is that of colours for which the document names none. */
  constructor(
    private readonly document: MaterialXDocument,
    private readonly shader: Node,
    readonly notes: string[],
    private readonly defaultSpace = 'lin_rec709',
  ) {}

  async number(name: string, fallback: number): Promise<number> {
    return (await this.input(name, grey(fallback), 'number')).mean[0];
  }

  /** A number as it is written, there or in a constant node. Undefined if another node gives it. */
  constant(name: string, fallback: number, node = this.shader): number | undefined {
    const port = this.portOf(node, name);
    if (!port) return fallback;
    const { element } = port;
    if (categoryOf(element) === 'constant' && node === this.shader) return this.constant('value', 0, port);
    if (!INPUT_TAGS.includes(element.tag)) return undefined;
    return element.attributes.value === undefined ? fallback : parseDecimal(element.attributes.value);
  }

  /**
   * `unknown` stands for a node that cannot be evaluated. It is usually 1, since the input would not be connected if it
   * were 0 everywhere.
   */
  async weight(name: string, fallback: number, unknown = 1): Promise<number> {
    const evaluate = (): Promise<TextureValue> => this.inputOf(this.shader, name, grey(fallback), 'number');
    return clamp((await inputValue(name, evaluate, { fallback: grey(unknown) }, this.notes)).mean[0], 0, 1);
  }

  async length(name: string, fallback: Rgb): Promise<Rgb> {
    return (await this.input(name, fallback, 'length')).mean;
  }

  async triple(name: string, fallback: Rgb): Promise<Rgb> {
    return (await this.input(name, fallback, 'number')).mean;
  }

  async color(name: string, fallback: Rgb, takesMap = false): Promise<TextureValue> {
    const value = await this.input(name, fallback, 'color', takesMap);
    return { ...value, mean: clampedColor(value.mean, name, this.notes) };
  }

  private input(name: string, fallback: Rgb, role: Role, takesMap = false): Promise<TextureValue> {
    return inputValue(
      name,
      () => this.inputOf(this.shader, name, fallback, role),
      { fallback, takesMap },
      this.notes,
    );
  }

  private async inputOf(node: Node, name: string, fallback: Rgb, role: Role): Promise<TextureValue> {
    const port = this.portOf(node, name);
    if (!port) return { mean: fallback };
    const { element } = port;
    if (!INPUT_TAGS.includes(element.tag)) return this.nodeValue(port, role);
    return {
      mean:
        element.attributes.value === undefined
          ? fallback
          : await at(element, () => this.literal(element, role)),
    };
  }

  /** Follows an input's connections, as far as a node or an input that has none. */
  private portOf(node: Node, name: string): Node | undefined {
    let port = this.document.inputOf(node, name);
    while (port && [...INPUT_TAGS, 'output'].includes(port.element.tag)) {
      const upstream = this.document.upstreamOf(port);
      if (!upstream) break;
      if (++this.steps > MAX_GRAPH_STEPS)
        throw errorAt(port.element, `its nodes form a loop, or have over ${MAX_GRAPH_STEPS} connections`);
      port = upstream;
    }
    return port;
  }

  private literal(input: XmlElement, role: Role): Rgb {
    const { name, type = '', value = '', unit } = input.attributes;
    if (type === 'boolean' && /^(true|false)$/.test(value)) return grey(Number(value === 'true'));
    const numbers = parseNumbers(value);
    const count = COUNTS[type] ?? (numbers.length === 3 ? 3 : 1);
    if (numbers.length !== count)
      throw new InputError(`${name} needs ${countOf(count, 'number')}, but has '${value.slice(0, 40)}'`);
    const factor = unit ? this.unitFactor(unit, role) : 1;
    const values = rgb((c) => factor * numbers[c % count]);
    if (!type.startsWith('color')) return values;
    if (role === 'color') return toRec709(values, this.spaceOf(input));
    if (
      new Set(values).size > 1 &&
      !/^lin_rec709|^none$/.test(inherited(input, 'colorspace') ?? this.defaultSpace)
    )
      this.notes.push(CHANNELWISE_NOTE);
    return values;
  }

  private unitFactor(unit: string, role: Role): number {
    const millimetres = UNITS.get(unit);
    if (!millimetres) throw new InputError(`'${unit}' is not one of MaterialX's units of distance`);
    if (role === 'length') {
      this.hasUnit = true;
      return millimetres;
    }
    this.notes.push('A unit on an input that is no length is converted to metres.');
    return millimetres / 1000;
  }

  private spaceOf(input: XmlElement): ColorSpace {
    const stated = inherited(input, 'colorspace');
    const name = stated ?? this.defaultSpace;
    const space = colorSpaceNamed(name);
    if (!space) throw errorAt(input, `the colour space '${name}' is not known`);
    if (!stated) this.notes.push(`It names no colour space, so its colours are taken as ${name}.`);
    else if (space.gamut !== 'rec709')
      this.notes.push(`Its colours are converted from ${name} to linear Rec. 709.`);
    return space;
  }

  private async nodeValue(node: Node, role: Role): Promise<TextureValue> {
    const category = categoryOf(node.element);
    const inputs = async (defaults: Record<string, number>): Promise<TextureValue[]> => {
      const values = [];
      for (const [name, fallback] of Object.entries(defaults)) {
        const evaluate = (): Promise<TextureValue> => this.inputOf(node, name, grey(fallback), role);
        // A pattern that blends two colours is taken to give each half.
        values.push(
          await (name === 'mix' ? evaluate().catch((error: unknown) => this.evenBlend(error)) : evaluate()),
        );
      }
      return values;
    };
    const operator = OPERATORS.get(category);
    if (operator) return combined(await inputs(operator[0]), operator[1]);
    if (IMAGES.includes(category)) return this.image(node, role);
    if (category === 'combine3') {
      const channels = await inputs({ in1: 0, in2: 0, in3: 0 });
      return { mean: rgb((c) => channels[c].mean[0]), images: channels.flatMap(({ images = [] }) => images) };
    }
    if (category === 'extract') {
      const [{ mean, images }, index] = await inputs({ in: 0, index: 0 });
      if (index.mean[0] in mean) return { mean: grey(mean[index.mean[0]]), images };
    }
    throw new UnknownValue(`a <${category}> node is not evaluated`);
  }

  private evenBlend(error: unknown): TextureValue {
    if (!(error instanceof UnknownValue)) throw error;
    this.notes.push(`A mix is taken as half and half, since ${error.message}.`);
    return { mean: grey(0.5) };
  }

  private async image(node: Node, role: Role): Promise<TextureValue> {
    const file = this.portOf(node, 'file')?.element;
    if (!file?.attributes.value) return this.inputOf(node, 'default', grey(0), role);
    const isColor = role === 'color' && node.element.attributes.type !== 'float';
    // An image for which no colour space is named is read as a colour map is.
    const space = isColor ? (inherited(file, 'colorspace') ? this.spaceOf(file) : undefined) : LINEAR;
    const { source } = this.document;
    const written = (inherited(file, 'fileprefix') ?? '') + file.attributes.value;
    const folders = [dirname((file.file ?? source.file).path), dirname(source.file.path)];
    try {
      const value = await imageValue(source, written, {
        space,
        folders,
        countsBlack: node.element.attributes.type === 'float',
      });
      if (node.element.attributes.type === 'float')
        return { mean: grey(value.mean[0]), images: value.images };
      return this.isPlaced(node) ? { ...value, map: undefined } : value;
    } catch (error) {
      if (!(error instanceof UnknownValue) || !this.portOf(node, 'default')) throw error;
      this.notes.push(`The default of ${node.element.attributes.name} is used, since ${error.message}.`);
      return this.inputOf(node, 'default', grey(0), role);
    }
  }

  /** Whether an image is tiled, moved or scaled, so that it does not lie on the mesh's own texture coordinates. */
  private isPlaced(image: Node): boolean {
    const coordinates = (this.portOf(image, 'texcoord') ?? this.portOf(image, 'st'))?.element.tag ?? 'input';
    const plain = { uvtiling: 1, uvoffset: 0, scale: 1, offset: 0, bias: 0, rotate: 0, factor: 1, color: 1 };
    return (
      !/^(input|texcoord|geompropvalue|UsdPrimvarReader)$/.test(coordinates) ||
      Object.entries(plain).some(([name, usual]) => {
        const port = this.portOf(image, name)?.element;
        return port && (port.attributes.value?.split(',').some((word) => Number(word) !== usual) ?? true);
      })
    );
  }
}
