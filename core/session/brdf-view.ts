export const BRDF_PLOTS = ['polar', 'view', 'half', 'difference', 'albedo', 'lobe'] as const;

export interface BrdfView {
  plot: (typeof BRDF_PLOTS)[number];
  /** The path of the BRDF whose parameters and lobe are shown. */
  selected?: string;
  /** Of the light, in degrees from the normal, and around it from the tangent. */
  theta: number;
  phi: number;
  /** Degrees: θd in the plot over θh, and θh in that over θd. */
  heldAngle: number;
  timesCosine: boolean;
  logarithmic: boolean;
  /** Where the lobe is seen from. */
  eye: [x: number, y: number, z: number];
}

export const DEFAULT_BRDF_VIEW: BrdfView = {
  plot: 'polar',
  theta: 45,
  phi: 0,
  heldAngle: 0,
  timesCosine: false,
  logarithmic: true,
  eye: [0.9, 1.5, 3.6],
};
