export { loadAsset as readAsset } from './geometry';
