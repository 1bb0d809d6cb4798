/** Where the command line's defaults differ from the app's. They were released so, and must stay. */
import { objectAlone } from '../../core/scene/scene';
import type { Patch } from '../../core/session/patch';
import type { SessionFile } from '../../core/session/session-file';
import { SETTINGS } from '../../core/session/settings';
import { BUNDLED_MESH } from '../services/paths';

export const DEFAULT_MODEL = 'dipole';

/** The command line's defaults, for what the session's `file` leaves out. */
export function commandLineDefaults(file?: SessionFile): Patch {
  return {
    ...(!file?.geometry && { geometry: BUNDLED_MESH }),
    ...(!file?.world && { world: objectAlone({ kind: 'geometry' }) }),
    ...(!file?.light && { light: { theta: 0, phi: 0 } }),
    ...(!file?.reference && { 'reference.photons': 1_000_000 }),
    // Only a session that the app saved, and so has models, says whether its widget was denoised.
    ...(!file?.models && { 'tracing.denoise': false }),
    // Without a session, the random walk has the scene's depth in place of its own.
    ...(!file && { 'tracing.maxDepth': SETTINGS['tracing.maxDepth'].default }),
  };
}
