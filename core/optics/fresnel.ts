/** The unpolarized Fresnel reflectance of a dielectric of relative index `eta`, at this cosine of incidence. */
export function fresnelReflectance(cosine: number, eta: number): number {
  if (eta === 1) return 0;
  const refractedSquared = 1 - (1 - cosine * cosine) / (eta * eta);
  if (refractedSquared <= 0) return 1;
  const refracted = Math.sqrt(refractedSquared);
  const perpendicular = (cosine - eta * refracted) / (cosine + eta * refracted);
  const parallel = (eta * cosine - refracted) / (eta * cosine + refracted);
  return (perpendicular * perpendicular + parallel * parallel) / 2;
}

/** A moment of the Fresnel transmittance: ∫ Ft(μ) μⁿ 2μ dμ over the outside hemisphere. */
function transmittedMoment(eta: number, order: number): number {
  const steps = 2048;
  const critical = eta < 1 ? Math.sqrt(1 - eta * eta) : 0;
  let sum = 0;
  for (let step = 0; step < steps; step++) {
    // μ grows as t², which smooths the square root at the critical angle.
    const t = (step + 0.5) / steps;
    const mu = critical + (1 - critical) * t * t;
    sum += (1 - fresnelReflectance(mu, eta)) * mu ** (order + 1) * 4 * t * (1 - critical);
  }
  return sum / steps;
}

/** The hemispherical transmittance 1 − F̄: the fraction of uniform incident light that enters the medium. */
export function meanTransmittance(eta: number): number {
  return transmittedMoment(eta, 0);
}

/** The two-point Gauss rule for averaging over the directions from which uniform light enters. */
export function entryDirections(eta: number): { cosine: number; weight: number }[] {
  const total = meanTransmittance(eta);
  const [m1, m2, m3] = [1, 2, 3].map((order) => transmittedMoment(eta, order) / total);
  const variance = m2 - m1 * m1;
  const skew = (m3 - 3 * m1 * m2 + 2 * m1 ** 3) / variance;
  const spread = Math.sqrt(skew * skew + 4 * variance);
  return [-1, 1].map((side) => ({
    cosine: m1 + (skew + side * spread) / 2,
    weight: (1 - (side * skew) / spread) / 2,
  }));
}

/** The Fresnel moments C₁ and C₂, where Cₙ = ∫ F(μ) μⁿ dμ for light incident from inside the medium. */
export function fresnelMoments(eta: number): [number, number] {
  return [1 / 2 - transmittedMoment(1 / eta, 0) / 2, 1 / 3 - transmittedMoment(1 / eta, 1) / 2];
}
