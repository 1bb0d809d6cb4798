/**
 * The decadic molar extinction of haemoglobin in 1/(cm·M), at `WAVELENGTHS`. Compiled by Scott Prahl, as listed in the
 * Virtual Tissue Simulator.
 */
// prettier-ignore
const OXYHAEMOGLOBIN = [
  109600, 167700, 266200, 466800, 480400, 246100, 102600, 62820, 44480, 33210, 26630, 23680, 20930, 20040,
  24200, 39960, 53240, 43020, 32610, 44500, 50100, 14400, 3200, 1506, 942, 610, 442, 368,
  319.6, 294, 277.6, 276, 290, 314, 348, 390, 446, 518, 586, 650, 710,
];
// prettier-ignore
const DEOXYHAEMOGLOBIN = [
  145200, 167800, 223300, 304000, 407600, 528600, 413300, 103300, 23390, 16160, 14550, 16680, 20860, 25770,
  31590, 39040, 46590, 53410, 53790, 45070, 37020, 28320, 14680, 9444, 6510, 5149, 4345, 3750,
  3227, 2795, 2408, 2052, 1794, 1540, 1326, 1102, 1116, 1405, 1549, 1312, 1075,
];

const OXYGEN_SATURATION = 0.75;
/** Whole blood has 150 g/L of haemoglobin, which weighs 64,500 g/mol. */
const MOLARITY = 150 / 64_500;
const MM_PER_CM = 10;

/** The absorption coefficient of whole blood, per mm, at `WAVELENGTHS`. */
export const BLOOD_ABSORPTION = OXYHAEMOGLOBIN.map((oxy, index) => {
  const extinction = OXYGEN_SATURATION * oxy + (1 - OXYGEN_SATURATION) * DEOXYHAEMOGLOBIN[index];
  return (Math.LN10 * extinction * MOLARITY) / MM_PER_CM;
});
