/** Gaussian quadrature rules. */

export interface QuadratureNode {
  x: number;
  weight: number;
}

/** P₀(x) to Pₙ(x). */
function legendre(x: number, degree: number): number[] {
  const values = [1, x];
  for (let n = 2; n <= degree; n++)
    values.push(((2 * n - 1) * x * values[n - 1] - (n - 1) * values[n - 2]) / n);
  return values;
}

/** The n-point Gauss-Legendre rule on [low, high]. */
export function gaussRule(n: number, low: number, high: number): QuadratureNode[] {
  const nodes = Array.from({ length: n }, (_, i) => {
    const x = newton((t) => legendre(t, n)[n], -Math.cos((Math.PI * (i + 0.75)) / (n + 0.5)));
    return { x, weight: (2 * (1 - x * x)) / (n * legendre(x, n)[n - 1]) ** 2 };
  });
  return onInterval(nodes, low, high);
}

/** The n-point Gauss-Radau rule on [low, high], whose last node is `high`. */
export function radauRule(n: number, low: number, high: number): QuadratureNode[] {
  const polynomial = (t: number): number => legendre(t, n)[n] - legendre(t, n)[n - 1];
  const nodes = Array.from({ length: n }, (_, i) => {
    const x = newton(polynomial, Math.cos((2 * Math.PI * (n - 1 - i)) / (2 * n - 1)));
    return { x, weight: (1 + x) / (n * legendre(x, n)[n - 1]) ** 2 };
  });
  return onInterval(nodes, low, high);
}

function newton(f: (x: number) => number, start: number): number {
  const h = 1e-6;
  let x = start;
  for (let step = 0; step < 8; step++) x -= (2 * h * f(x)) / (f(x + h) - f(x - h));
  return x;
}

function onInterval(nodes: QuadratureNode[], low: number, high: number): QuadratureNode[] {
  const half = (high - low) / 2;
  return nodes.map(({ x, weight }) => ({ x: low + half * (x + 1), weight: half * weight }));
}
