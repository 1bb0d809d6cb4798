/** The values of a Mitsuba plugin's properties. */
import { InputError } from '../../../core/errors';
import { parseDecimal } from '../../../core/numbers';
import { rgb, type Rgb } from '../../../core/optics/rgb';
import { SRGB, toRec709 } from '../materials/color-spaces';
import { at } from '../materials/source';
import { parseNumbers, readPairs, rgbOfPairs } from '../materials/spectra';
import type { XmlElement } from '../materials/xml';
import type { MitsubaScene } from './scene';

/** The indices that Mitsuba 3 and 0.6 know by name. */
// prettier-ignore
const NAMED_IORS = new Map(Object.entries({
  vacuum: 1, helium: 1.000036, hydrogen: 1.000132, air: 1.000277, 'carbon dioxide': 1.00045, water: 1.333,
  acetone: 1.36, ethanol: 1.361, 'carbon tetrachloride': 1.461, glycerol: 1.4729, benzene: 1.501,
  'silicone oil': 1.52045, bromine: 1.661, 'water ice': 1.31, 'fused quartz': 1.458, pyrex: 1.47,
  'acrylic glass': 1.49, polypropylene: 1.49, bk7: 1.5046, 'sodium chloride': 1.544, amber: 1.55, pet: 1.575,
  diamond: 2.419,
}));

/** The plugins that stand for one value. */
const CONSTANTS = ['constvolume', 'uniform', 'srgb', 'constant'];

export class MitsubaProperties {
  constructor(
    readonly scene: MitsubaScene,
    private readonly notes: string[],
  ) {}

  async triple(plugin: XmlElement, name: string): Promise<Rgb | undefined> {
    const property = this.scene.property(plugin, name);
    return property && at(property, () => this.valueOf(property, name));
  }

  async number(plugin: XmlElement, name: string): Promise<number | undefined> {
    const property = this.scene.property(plugin, name);
    if (!property) return undefined;
    return at(property, async () => {
      const values = await this.valueOf(property, name);
      if (new Set(values).size > 1) throw new InputError(`${name} must be one number`);
      return values[0];
    });
  }

  /** The index inside over that outside. */
  async relativeIor(plugin: XmlElement): Promise<number> {
    return (await this.ior(plugin, 'int_ior', 'bk7')) / (await this.ior(plugin, 'ext_ior', 'air'));
  }

  private async ior(plugin: XmlElement, name: string, fallback: string): Promise<number> {
    const property = this.scene.property(plugin, name);
    if (property && property.tag !== 'string') return (await this.number(plugin, name)) ?? NaN;
    const written = property?.attributes.value ?? fallback;
    return at(property ?? plugin, () => {
      const ior = NAMED_IORS.get(written.toLowerCase()) ?? parseDecimal(written);
      if (ior === undefined) throw new InputError(`'${written}' is not one of Mitsuba's named indices`);
      return ior;
    });
  }

  private async valueOf(property: XmlElement, name: string, depth = 0): Promise<Rgb> {
    const { tag, attributes } = property;
    const { value = '', filename, type = '' } = attributes;
    if (tag === 'volume' || tag === 'texture' || (tag === 'spectrum' && type)) {
      const inner = this.scene.property(property, 'value') ?? this.scene.property(property, 'color');
      if (!CONSTANTS.includes(type) || !inner || depth > 2)
        throw new InputError(`its ${name} is a '${type}' ${tag}, but only a constant can be read`);
      return this.valueOf(inner, name, depth + 1);
    }
    if (!['float', 'integer', 'rgb', 'srgb', 'spectrum'].includes(tag))
      throw new InputError(`${name} cannot be a <${tag}>`);
    if (tag === 'spectrum' && filename)
      return rgbOfPairs(await readPairs(this.scene.source, filename, this.scene.folders), this.notes);
    const numbers = /^#[\da-f]{6}$/i.test(value)
      ? [...Buffer.from(value.slice(1), 'hex')].map((byte) => byte / 255)
      : parseNumbers(value);
    if (tag === 'spectrum' && value.includes(':')) return rgbOfPairs(numbers, this.notes);
    const isScalar = tag === 'float' || tag === 'integer';
    if (numbers.length !== 1 && (isScalar || numbers.length !== 3))
      throw new InputError(
        `${name} needs ${isScalar ? 'one number' : 'one number or three'}, but has '${value.slice(0, 40)}'`,
      );
    const color = rgb((c) => numbers[c % numbers.length]);
    return tag === 'srgb' ? toRec709(color, SRGB) : color;
  }
}
