/** The input (.mci) and output (.mco) files of MCML 1 (Wang, Jacques and Zheng 1995), which works in cm. */
import { InputError } from '../../../core/errors';
import { countOf, parseDecimal } from '../../../core/numbers';
import { grey, type Rgb } from '../../../core/optics/rgb';
import type { MeasuredProfile } from '../../../core/profiles/measured';
import { parseQuantity, QUANTITIES, type Quantity } from '../../../core/session/quantities';
import { type Layer, MAX_LAYERS, type Medium } from '../../../core/transport/medium';

const MM_IN_CM = 10;
/** MCML has no infinity. People write 1e8 cm, or at any rate more than this. */
const SEMI_INFINITE_CM = 1e4;

/** The lines that hold data, each as its words. */
class Records {
  private readonly records: { words: string[]; line: number }[];
  private position = 0;
  line = 0;

  constructor(text: string) {
    const lines = text
      .split(/\r\n?|\n/)
      .map((content, index) => ({ words: content.replace(/#.*/, '').match(/\S+/g) ?? [], line: index + 1 }));
    this.records = lines.filter(({ words }) => words.length > 0);
  }

  words(what: string): string[] {
    const record = this.records.at(this.position++);
    if (!record) throw new InputError(`the file ends before ${what}`);
    this.line = record.line;
    return record.words;
  }

  numbers(count: number, what: string): number[] {
    const words = this.words(what);
    const numbers = words.slice(0, count).flatMap((word) => parseDecimal(word) ?? []);
    if (numbers.length < count)
      throw InputError.atLine(this.line, `expected ${what}, but found '${words.join(' ').slice(0, 60)}'`);
    return numbers;
  }

  /** Goes to just after the line that starts with this word. */
  seek(keyword: string): void {
    this.position = this.records.findIndex(({ words }) => words[0] === keyword) + 1;
    if (this.position === 0) throw new InputError(`it has no ${keyword} section`);
  }

  checked(value: number, quantity: Quantity): number {
    try {
      return parseQuantity(String(Number(value.toPrecision(12))), quantity);
    } catch (error) {
      throw error instanceof InputError
        ? InputError.atLine(this.line, `${quantity.label}: ${error.reason} ${quantity.unit}`.trim())
        : error;
    }
  }
}

export function looksLikeMco(head: string): boolean {
  return /^\s*A1\b/.test(head) && /^[ \t]*InParm\b/m.test(head);
}

export function looksLikeMci(head: string): boolean {
  return /^\s*1(\.0*)?\s+\d+\s+\S*[a-z]\S*\s+[AB]\s+\d/i.test(head.replaceAll(/#.*/g, ''));
}

/** Reads the run's grid and layer count, which .mci and .mco files store alike. */
function readGrid(records: Records): { binWidth: number; binCount: number; layerCount: number } {
  records.words('the name of the output file');
  records.numbers(1, 'the number of photons');
  const [, binWidth] = records.numbers(2, 'dz and dr');
  const [, binCount] = records.numbers(3, 'the numbers of dz, dr and da');
  const [layerCount] = records.numbers(1, 'the number of layers');
  return { binWidth: binWidth * MM_IN_CM, binCount, layerCount };
}

export function readMci(text: string): { medium: Medium; warnings: string[] } {
  const records = new Records(text);
  records.numbers(1, 'the version, 1.0');
  const [runs] = records.numbers(1, 'the number of runs');
  const { layerCount } = readGrid(records);
  if (!Number.isInteger(layerCount) || layerCount < 1 || layerCount > MAX_LAYERS) {
    throw InputError.atLine(
      records.line,
      `it has ${layerCount} layers, but only 1 to ${MAX_LAYERS} can be used`,
    );
  }

  const index = (side: string): number =>
    records.checked(records.numbers(1, `n of the medium ${side}`)[0], QUANTITIES.ior);
  const above = index('above');
  const layers = Array.from({ length: layerCount }, (_, layer): Layer => {
    const [ior, sigmaA, sigmaS, g, thickness] = records.numbers(
      5,
      `n, mua, mus, g and d of layer ${layer + 1}`,
    );
    const isSemiInfinite = layer === layerCount - 1 && thickness > SEMI_INFINITE_CM;
    return {
      ior: records.checked(ior, QUANTITIES.ior),
      sigmaA: grey(records.checked(sigmaA / MM_IN_CM, QUANTITIES.sigmaA)),
      sigmaS: grey(records.checked(sigmaS / MM_IN_CM, QUANTITIES.sigmaS)),
      // Glass is often written with g = 1.
      g: sigmaS === 0 ? 0 : records.checked(g, QUANTITIES.g),
      thickness: isSemiInfinite ? null : records.checked(thickness * MM_IN_CM, QUANTITIES.thickness),
    };
  });
  const warnings = runs > 1 ? [`it has ${countOf(runs, 'run')}, and only the first is read`] : [];
  return { medium: { layers, above, below: index('below') }, warnings };
}

/**
 * Reads Rd(r), rescaled from incident to entering photons. The last radial bin collects the overflow, so is dropped.
 */
export function readMco(text: string): Omit<MeasuredProfile, 'file'> {
  const records = new Records(text);
  records.seek('InParm');
  const { binWidth, binCount, layerCount } = readGrid(records);
  if (!Number.isInteger(binCount) || binCount < 3 || !(binWidth > 0))
    throw new InputError('a profile needs 3 or more radial bins of some width');
  const [above] = records.numbers(1, 'n of the medium above');
  const [ior, , , g] = records.numbers(5, 'n, mua, mus, g and d of layer 1');

  records.seek('RAT');
  const entering = 1 - records.numbers(1, 'the specular reflectance')[0];
  if (!(entering > 0 && entering <= 1))
    throw InputError.atLine(records.line, 'the specular reflectance must be at least 0 and below 1');
  const [diffuse] = records.numbers(1, 'the diffuse reflectance');

  records.seek('Rd_r');
  const value: Rgb[] = [];
  while (value.length < binCount)
    value.push(
      grey(
        records.numbers(1, `value ${value.length + 1} of Rd_r's ${binCount}`)[0] / MM_IN_CM ** 2 / entering,
      ),
    );
  value.pop();
  return {
    radius: value.map((_, ring) => (ring + 0.5) * binWidth),
    value,
    edges: Array.from({ length: binCount }, (_, edge) => edge * binWidth),
    statesUnit: true,
    total: diffuse / entering,
    madeWith: layerCount === 1 ? { ior: ior / above, g } : undefined,
    warnings: [],
  };
}
