/** The worker thread that runs one partition of each pass of point generation. */
import { runPass } from '../../core/geometry/cloud/generate';
import { serveThread } from './thread';

const api = { runPass };

export type PoolWorker = typeof api;

serveThread(api);
