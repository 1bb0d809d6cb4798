/** Opens the layers of a USD stage: files beside the first one, and the members of usdz packages. */
import { dirname, join, posix } from 'node:path';
import { unzipSync } from 'three/addons/libs/fflate.module.js';
import type { FileRef } from '../../../core/bridge';
import { InputError, messageOf, withSource } from '../../../core/errors';
import { largerThan, MAX_FILE_BYTES } from '../../../core/limits';
import type { ImageReference } from '../../../core/maps/file-material';
import { udimOf } from '../../../core/maps/udim';
import type { ReadFile } from '../../services/files';
import { reportingDamage } from '../damage';
import { isAbsolutePath, pathFrom } from '../meshes/file-maps';
import { decodeText, textHead } from '../text';
import { parseCrate } from './crate';
import type { Specs } from './layer';
import { parseText } from './text';

export interface Layer {
  /** The path from the first file's folder. A package counts as a folder, as in `head.usdz/head.usdc`. */
  path: string;
  specs: Specs;
}

/** A layer and all its sublayers, strongest first. */
export type LayerStack = Layer[];

export class LayerFiles {
  readonly warnings = new Set<string>();
  private readonly members = new Map<string, Uint8Array>();
  private readonly stacks = new Map<string, LayerStack | undefined>();

  constructor(
    private readonly root: FileRef,
    private readonly read: ReadFile,
  ) {}

  rootStack(bytes: Uint8Array): Promise<LayerStack> {
    return this.stackOf(posix.basename(pathFrom('.', this.root.path)), bytes);
  }

  /** The stack that a layer names. If it cannot be read, there is none, and a warning says why. */
  async stackAt(from: Layer, asset: string): Promise<LayerStack | undefined> {
    const path = pathFrom(posix.dirname(from.path), asset);
    if (this.stacks.has(path)) return this.stacks.get(path);
    try {
      if (isAbsolutePath(path)) throw new InputError('it is not a file beside it', path);
      if (/\.usdz\//i.test(path) && !this.members.has(path))
        throw new InputError('it is not in the package', path);
      const file = { path: join(dirname(this.root.path), path), name: path };
      return await this.stackOf(path, this.members.get(path) ?? (await this.read(file)));
    } catch (error) {
      this.stacks.set(path, undefined);
      this.warnings.add(`left out ${messageOf(withSource(error, path))}`);
      return undefined;
    }
  }

  imageAt(from: Layer, asset: string): ImageReference {
    const path = pathFrom(posix.dirname(from.path), asset);
    const bytes = this.members.get(path);
    if (bytes) return { name: posix.basename(path), bytes };
    const tiles = [...this.members].flatMap(([member, content]) => {
      const udim = udimOf(member, path);
      return udim === undefined ? [] : [{ name: posix.basename(member), bytes: content, udim }];
    });
    return tiles.length > 0 ? { path, tiles: tiles.toSorted((a, b) => a.udim - b.udim) } : { path };
  }

  private async stackOf(path: string, bytes: Uint8Array): Promise<LayerStack> {
    // While its sublayers are opened, a layer counts as missing, which ends any cycle.
    this.stacks.set(path, undefined);
    const layer = await reportingDamage(() => this.layerOf(path, bytes));
    const stack = [layer];
    for (const asset of layer.specs.get('/')?.subLayers ?? [])
      stack.push(...((await this.stackAt(layer, asset)) ?? []));
    this.stacks.set(path, stack);
    return [...new Set(stack)];
  }

  private layerOf(path: string, bytes: Uint8Array): Layer {
    const magic = Buffer.from(bytes.subarray(0, 8)).toString('latin1');
    if (magic === 'PXR-USDC') return { path, specs: parseCrate(bytes) };
    if (magic.startsWith('PK')) return this.packageOf(path, bytes);
    if (/^\s*#usda\s/.test(textHead(bytes) ?? '')) return { path, specs: parseText(decodeText(bytes)) };
    throw new InputError("it does not start as a USD file does, with '#usda' or 'PXR-USDC'");
  }

  /** A usdz file is a zip archive, whose first layer is its root. */
  private packageOf(path: string, bytes: Uint8Array): Layer {
    const names: string[] = [];
    let size = 0;
    const members = unzipSync(bytes, {
      filter({ name, originalSize }) {
        if ((size += originalSize) > MAX_FILE_BYTES)
          throw new InputError(`unzipped, ${largerThan(MAX_FILE_BYTES)}`);
        return names.push(name) > 0;
      },
    });
    for (const name of names) this.members.set(pathFrom(path, name), members[name]);
    const first = names.find((name) => /\.usd[ac]?$/i.test(name));
    if (first === undefined) throw new InputError('its zip archive holds no USD file');
    return this.layerOf(pathFrom(path, first), members[first]);
  }
}
