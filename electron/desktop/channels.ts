/** Every IPC channel. */
export const IPC_CHANNELS = { request: 'request', event: 'event', dropped: 'dropped' } as const;
