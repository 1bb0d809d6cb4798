import { test } from 'vitest';
import { presetMaterial } from '../../core/optics/material';
import { useGpu } from '../support/gpu';
import { geometryAt } from '../support/meshes';
import { bundledModel } from '../support/models';
import { renderCloud, relativeRms } from '../support/pictures';
const gpu = useGpu(); const model = bundledModel('dipole');
test('x', async () => { const out=[];
 const geometry=await geometryAt('../shared/samples/meshes/stanford-bunny.obj',100000);
 const s={model,geometry,size:480,material:presetMaterial('skin2'),scale:50,light:{theta:60,phi:30}};
 const ref=(await renderCloud(gpu,{...s,cloud:{epsilon:0.1}})).picture;
 for (const epsilon of [0.5,1,2,4]) {const r=await renderCloud(gpu,{...s,cloud:{epsilon}}); out.push(epsilon+' '+r.seconds+' '+relativeRms(r.picture,ref));}
 out.push('fixed '+(await renderCloud(gpu,{...s,size:1})).seconds);
 out.push('fixed+px '+(await renderCloud(gpu,{...s,material:presetMaterial('ketchup'),scale:1e5})).seconds);
 console.log(out.join('\n'));
});
