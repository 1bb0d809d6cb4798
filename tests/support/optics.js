/** Reference answers in double precision, derived independently of the app's code. */

export function fresnel(cosine, eta) {
  const incident = Math.acos(cosine);
  if (incident < 1e-6) return ((eta - 1) / (eta + 1)) ** 2;
  if (Math.sin(incident) >= eta) return 1;
  const refracted = Math.asin(Math.sin(incident) / eta);
  const [minus, plus] = [incident - refracted, incident + refracted];
  return ((Math.sin(minus) / Math.sin(plus)) ** 2 + (Math.tan(minus) / Math.tan(plus)) ** 2) / 2;
}

export function integrate(f, from, to, steps = 4000) {
  let sum = 0;
  for (let step = 0; step < steps; step++) sum += f(from + ((to - from) * (step + 0.5)) / steps);
  return (sum * (to - from)) / steps;
}

export const meanEntering = (eta) => integrate((mu) => 2 * mu * (1 - fresnel(mu, eta)), 0, 1);

/** The dipole of Jensen et al. 2001, for one channel of a material. `within(r)` is 2π ∫ Rd r dr in closed form. */
export function dipole({ sigmaA, sigmaS, g, ior }, channel) {
  const scattering = sigmaS[channel] * (1 - g);
  const extinction = scattering + sigmaA[channel];
  const decay = Math.sqrt(3 * sigmaA[channel] * extinction);
  const diffuse = -1.44 / ior ** 2 + 0.71 / ior + 0.668 + 0.0636 * ior;
  const depths = [1 / extinction, (1 + (4 * (1 + diffuse)) / (3 * (1 - diffuse))) / extinction];
  const overSources = (r, term) =>
    (scattering / extinction) * depths.reduce((sum, z) => sum + term(z, Math.hypot(r, z)), 0);
  return {
    at: (r) =>
      overSources(r, (z, d) => (z * (1 + decay * d) * Math.exp(-decay * d)) / (4 * Math.PI * d ** 3)),
    within: (r) => overSources(r, (z, d) => (Math.exp(-decay * z) - (z / d) * Math.exp(-decay * d)) / 2),
  };
}
