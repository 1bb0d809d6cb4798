/** What a mesh file says of its own maps, before any image is decoded. */
import type { Rgb } from '../optics/rgb';
import type { MapRole, UvTransform, Wrap } from './map';

interface EmbeddedImage {
  name: string;
  bytes: Uint8Array;
}

/**
 * An image inside the mesh's file, or the path of one as the file writes it. A path may hold `<UDIM>`, and then has
 * `tiles` if those are inside the file.
 */
export type ImageReference = EmbeddedImage | { path: string; tiles?: (EmbeddedImage & { udim: number })[] };

export interface FileMap {
  /** Without an image, the material has the value `factor` everywhere. */
  image?: ImageReference;
  /** The image's channel that holds a grey map, such as 1 for glTF's roughness. By default it is the first. */
  channel?: number;
  wraps?: [Wrap, Wrap];
  transform?: UvTransform;
  /** As `MapLayer.factor`. */
  factor?: Rgb;
}

export interface FileMaterial {
  name: string;
  maps: Partial<Record<MapRole, FileMap>>;
}
