/** Wavefront MTL: the colour, normal and roughness maps of each material. */
import type { FileMap, FileMaterial } from '../../../core/maps/file-material';
import { parseDecimal } from '../../../core/numbers';
import type { Rgb } from '../../../core/optics/rgb';
import { bumpKindOf, pathFrom, withVDown } from './file-maps';

/** A material's statements: the rest of each line, by its keyword in lower case. */
type Statements = Map<string, string>;

/** The most arguments that each option of a map takes. All but the first are optional numbers. */
const OPTION_SIZES = new Map([
  ...'-blendu -blendv -bm -boost -cc -clamp -colorspace -imfchan -texres -type'
    .split(' ')
    .map((option) => [option, 1] as const),
  ['-mm', 2],
  ['-o', 3],
  ['-s', 3],
  ['-t', 3],
]);

/** `folder` is the library's own, relative to the mesh's. Each line that cannot be read adds to `warnings`. */
export function readMtl(text: string, folder: string, warnings: string[]): FileMaterial[] {
  const materials: { name: string; statements: Statements }[] = [];
  for (const [index, line] of text.split(/\r\n?|\n/).entries()) {
    const [, word = '', rest = ''] = /^(\S+)\s*(.*)$/.exec(line.trim()) ?? [];
    const keyword = word.toLowerCase();
    if (keyword === 'newmtl') materials.push({ name: rest, statements: new Map() });
    else if (keyword === 'kd' && !colorOf(rest))
      warnings.push(`line ${index + 1}: Kd needs one number or three, so it is not used`);
    else materials.at(-1)?.statements.set(keyword, rest);
  }
  const isBlenders = /^\s*#\s*Blender/.test(text);
  return materials.map(({ name, statements }) => ({ name, maps: mapsOf(statements, folder, isBlenders) }));
}

/** Blender writes its normal map as `map_Bump` and its roughness as `map_Ns`, which elsewhere are height and gloss. */
function mapsOf(statements: Statements, folder: string, isBlenders: boolean): FileMaterial['maps'] {
  const find = (...keywords: string[]): MapStatement | undefined =>
    keywords.map((keyword) => parseMap(statements.get(keyword) ?? '', folder)).find(Boolean);
  const maps: FileMaterial['maps'] = {};

  // Beside a map, Kd is only the viewport's colour: Maya writes 0 there, 3ds Max 0.588 and Blender 0.8.
  const [color, factor] = [find('map_kd'), colorOf(statements.get('kd') ?? '')];
  if (color) maps.color = fileMapOf(color);
  else if (factor) maps.color = { factor };

  const bump = find('map_bump', 'bump');
  const bumpIsNormal = bump && (bumpKindOf(bump.path) ?? (isBlenders && 'normal')) === 'normal';
  const normal = find('norm', 'map_norm', 'map_normal', 'map_kn') ?? (bumpIsNormal ? bump : undefined);
  if (normal) {
    const [strength = 1] = numbersOf(normal, '-bm');
    maps.normal = { ...fileMapOf(normal), factor: [strength, strength, 1] };
  }

  const roughness = isBlenders ? find('map_pr', 'map_ns') : find('map_pr');
  if (roughness) {
    const channel = ['r', 'g', 'b', 'm'].indexOf(roughness.options.get('-imfchan')?.[0] ?? 'r');
    maps.roughness = { ...fileMapOf(roughness), channel: channel > 0 ? channel : undefined };
  }
  return maps;
}

function colorOf(text: string): Rgb | undefined {
  const words = text.replace(/#.*/, '').trim().split(/\s+/);
  const values = words.map((word) => Math.max(numberOf(word) ?? NaN, 0));
  if (!values.every(Number.isFinite) || values.length === 2) return undefined;
  const [r, g = r, b = r] = values;
  const white = Math.max(r, g, b) >= 2 ? 255 : 1;
  return [r / white, g / white, b / white];
}

/** Some exporters write their locale's decimal comma. */
function numberOf(word: string): number | undefined {
  return parseDecimal(word.replace(/(\d),(\d)/, '$1.$2'));
}

interface MapStatement {
  path: string;
  options: Map<string, string[]>;
}

/** The file's name is whatever is not an option, so it may hold spaces. Options may stand before or after it. */
function parseMap(text: string, folder: string): MapStatement | undefined {
  const words = text.replace(/(\.\w{3,4}"?)\s+#.*/, '$1').match(/\S+\s*/g) ?? [];
  const options = new Map<string, string[]>();
  let name = '';
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    const option = word.trim().toLowerCase();
    const size = OPTION_SIZES.get(option);
    if (size === undefined) {
      name += word;
      continue;
    }
    let count = 1;
    while (count < size && numberOf(words[count]?.trim() ?? '') !== undefined) count++;
    options.set(
      option,
      words.splice(0, count).map((each) => each.trim().toLowerCase()),
    );
  }
  name = name.trim().replace(/^"(.*)"$/, '$1');
  // Blender writes a lone dot for an image that has no file.
  return name === '' || name === '.' ? undefined : { path: pathFrom(folder, name), options };
}

function numbersOf({ options }: MapStatement, option: string): (number | undefined)[] {
  return options.get(option)?.map(numberOf) ?? [];
}

function fileMapOf(statement: MapStatement): FileMap {
  const [scaleU = 1, scaleV = 1] = numbersOf(statement, '-s');
  const [offsetU = 0, offsetV = 0] = numbersOf(statement, '-o');
  const [, gain = 1] = numbersOf(statement, '-mm');
  return {
    image: { path: statement.path },
    wraps: statement.options.get('-clamp')?.[0] === 'on' ? ['clamp', 'clamp'] : undefined,
    transform: withVDown([scaleU, 0, offsetU, 0, scaleV, offsetV]),
    factor: gain === 1 ? undefined : [gain, gain, gain],
  };
}
