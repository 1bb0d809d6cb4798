/** The most that Node reads into one buffer. */
export const MAX_FILE_BYTES = 2 ** 31 - 1;
export const TOO_LARGE = 'it is larger than the limit of 2 GiB';

export const MAX_PICTURE_SIDE = 8192;

/** On the GPU, lists are laid out in rows of this many texels: the least that WebGL2 allows a texture. */
export const LIST_WIDTH = 2048;
