import type { SurfaceMaterial } from '../../../core/scene/scene';

/** The settings that some of a glTF material's properties give, and warnings about what they lose. */
export interface Conversion {
  settings: Partial<SurfaceMaterial>;
  warnings: string[];
}

export function warningsWhere(...candidates: [applies: unknown, text: string][]): string[] {
  return candidates.flatMap(([applies, text]) => (applies ? [text] : []));
}
