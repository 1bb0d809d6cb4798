/**
 * An audit tests a model on the surface that a view shows, for faults that a plane hides: energy gain, NaN, and
 * endless loops.
 */
import { locate } from '../../../core/errors';
import type { RenderJob } from '../../../core/job/job';
import { LOOP_LIMIT_MESSAGE } from '../../../core/language/glsl/loop-guard';
import { formatNumber } from '../../../core/numbers';
import type { EnergyGain } from '../../../core/optics/energy-balance';
import { fresnelReflectance, meanTransmittance } from '../../../core/optics/fresnel';
import { CHANNEL_NAMES } from '../../../core/optics/rgb';
import { Memo } from '../gpu/memo';
import type { Bssrdf } from './bssrdf-profile';
import type { Faults } from './faults';

export interface Audit extends EnergyGain, Faults {
  bssrdf: Bssrdf;
  /** The surface that the model was tested on, as a message names it. */
  surface: string;
}

/**
 * Caches the warnings of the last audit. A preview or a timed frame starts no audit, and gets the warnings only if they
 * still apply.
 */
export class AuditCache {
  private readonly latest = new Memo<{ warnings?: string[] }>();

  /** Yields the progress of `run`, which returns one audit for each surface. */
  async *warnings(
    { isPreview, isTimed }: Pick<RenderJob, 'isPreview' | 'isTimed'>,
    inputs: unknown[],
    run: () => AsyncGenerator<number, Audit[]> | Promise<Audit[]>,
  ): AsyncGenerator<number, string[]> {
    const latest = this.latest.get(inputs, () => ({}));
    if (!latest.warnings && !isPreview && !isTimed) {
      const work = run();
      latest.warnings = auditWarnings(work instanceof Promise ? await work : yield* work);
    }
    return latest.warnings ?? [];
  }
}

const percent = (fraction: number, digits: number): string => `${formatNumber(100 * fraction, digits)}%`;

/** Each kind of fault is reported once, for the surface where it is worst. */
function auditWarnings(audits: Audit[]): string[] {
  const warnOfWorst = (severity: (audit: Audit) => number, reason: (audit: Audit) => string): string[] => {
    const worst = audits.toSorted((a, b) => severity(b) - severity(a)).at(0);
    if (!worst || severity(worst) === 0) return [];
    return [locate(reason(worst), 'model' in worst.bssrdf ? worst.bssrdf.model.file : 'The profile')];
  };
  const where = (fraction: number, surface: string): string =>
    `for ${percent(fraction, 2)} of the points and directions tried on ${surface}`;
  return [
    ...warnOfWorst(
      ({ nonFinite }) => nonFinite,
      ({ nonFinite, surface }) =>
        `it gives NaN or infinity ${where(nonFinite, surface)}, which is drawn as 0`,
    ),
    ...warnOfWorst(
      ({ runaway }) => runaway,
      ({ runaway, surface }) => `${where(runaway, surface)}, ${LOOP_LIMIT_MESSAGE}. That is drawn as 0`,
    ),
    ...warnOfWorst(
      ({ total, peak }) => Math.max(total?.ratio ?? 0, peak ? peak.exitance / peak.irradiance : 0),
      gainReason,
    ),
  ];
}

function gainReason({ total, peak, surface, bssrdf: { material } }: Audit): string {
  // Converts exitance to radiance along the normal, as shaders/cloud/accumulate.frag.glsl does.
  const radiance = (exitance: number): string =>
    formatNumber(
      (exitance * (1 - fresnelReflectance(1, material.ior))) / (Math.PI * meanTransmittance(material.ior)),
      3,
    );
  const findings = [
    total && `it returns ${percent(total.ratio, 3)} of the ${CHANNEL_NAMES[total.channel]} light that enters`,
    peak &&
      `its ${CHANNEL_NAMES[peak.channel]} radiance reaches ${radiance(peak.exitance)} where this light allows ${radiance(peak.irradiance)}`,
  ];
  return `it makes light on ${surface}: ${findings.filter(Boolean).join(', and ')}. The random walk shows the correct result`;
}
