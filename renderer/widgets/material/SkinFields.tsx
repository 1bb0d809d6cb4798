import type { ReactElement } from 'react';
import { formatNumber } from '../../../core/numbers';
import type { Rgb } from '../../../core/optics/rgb';
import { colorOfSpectrum } from '../../../core/optics/spectrum';
import { sameValue } from '../../../core/same-value';
import { QUANTITIES } from '../../../core/session/quantities';
import { describeMisfit, fitSkin } from '../../../core/skin/fit';
import { reflectanceSpectrum, type Skin, SKIN_TONES } from '../../../core/skin/skin';
import { Slider } from '../../controls/Slider';
import { Swatch } from '../../controls/Swatch';
import { SpectrumPlot } from './SpectrumPlot';

interface Props {
  skin: Skin;
  base: Skin;
  onChange: (skin: Skin) => void;
}

let toneColors: Rgb[] | undefined;

function colorOfTone(index: number): Rgb {
  return (toneColors ??= SKIN_TONES.map((tone) => colorOfSpectrum(reflectanceSpectrum(tone))))[index];
}

export function SkinFields({ skin, base, onChange }: Props): ReactElement {
  const fit = fitSkin(skin);
  const color = fit.reflectance.map((value) => formatNumber(value, 3)).join(', ');
  return (
    <>
      <div className="row">
        <span className="row-label" data-help="Skins to start from, light to dark">
          Tone
        </span>
        <div className="skin-tones" role="group" aria-label="Skin tones">
          {SKIN_TONES.map((tone, index) => (
            <button
              key={index}
              type="button"
              aria-label={`Skin tone ${index + 1}`}
              aria-pressed={sameValue(tone, skin)}
              data-help={`--skin ${tone.melanin},${tone.blood},${tone.eumelanin}`}
              onClick={() => onChange(tone)}
            >
              <Swatch color={colorOfTone(index)} />
            </button>
          ))}
        </div>
      </div>
      {(['melanin', 'blood', 'eumelanin'] as const).map((key) => (
        <Slider
          key={key}
          quantity={QUANTITIES[key]}
          value={skin[key]}
          initial={base[key]}
          onChange={(value) => onChange({ ...skin, [key]: value })}
        />
      ))}
      <div className="row">
        <span className="row-label" data-help="The total reflectance under D65, in linear Rec. 709">
          Reflectance
        </span>
        <div className="skin-color">
          <Swatch color={fit.reflectance} label="Skin colour" />
          {color}
        </div>
      </div>
      <SpectrumPlot spectrum={fit.spectrum} />
      <p className="hint">{describeMisfit(fit)}</p>
    </>
  );
}
