import { availableParallelism, cpus } from 'node:os';

export const machine = () => `${cpus()[0]?.model}, ${availableParallelism()} cores`;
