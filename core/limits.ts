/** The most that Node reads into one buffer. */
export const MAX_FILE_BYTES = 2 ** 31 - 1;
export const TOO_LARGE = 'it is larger than the limit of 2 GiB';

export const MAX_PICTURE_SIDE = 8192;
