/** Tests the check for unset uniforms. A model's GLSL is part of the real shaders, so it can add such a uniform. */
import { expect, test } from 'vitest';
import { DEFAULT_SESSION } from '../../core/session/session';
import { checkConsole, expectConsoleError } from '../support/console';
import { setUpGpu } from '../support/gpu';
import { modelOf } from '../support/models';

const gpu = setUpGpu();
const model = modelOf('return vec3(gain);', {
  sections: '::begin parameters\nfloat gain 0 9 3\n::end parameters',
});
const evaluate = (changes) =>
  gpu.run('evaluate', {
    instance: { model: { ...model, ...changes }, material: DEFAULT_SESSION.material, parameters: {} },
    radii: [1],
  });
const UNSET = /A draw of model\/evaluate\.frag did not set the uniforms \w*gain\./;

test('a draw that leaves out an active uniform logs an error, but is drawn', async () => {
  expect(await evaluate({ parameters: [], glsl: `${model.glsl}\n` })).toEqual([[0, 0, 0]]);
  await expectConsoleError(UNSET);
});

test('the error is logged even if an earlier draw set the uniform', async () => {
  expect(await evaluate({})).toEqual([[3, 3, 3]]);
  checkConsole();
  await evaluate({ parameters: [] });
  await expectConsoleError(UNSET);
});

test('a uniform that the shader does not read need not be set', async () => {
  expect(await evaluate({ glsl: `uniform float unread;\n${model.glsl}` })).toEqual([[3, 3, 3]]);
});
