/** The values of `errno` in newlib and picolibc, which are not the host's. */
const NUMBERS = {
  EPERM: 1,
  ENOENT: 2,
  EIO: 5,
  E2BIG: 7,
  EBADF: 9,
  EACCES: 13,
  EFAULT: 14,
  EBUSY: 16,
  EEXIST: 17,
  EXDEV: 18,
  ENOTDIR: 20,
  EISDIR: 21,
  EINVAL: 22,
  EMFILE: 24,
  EFBIG: 27,
  ENOSPC: 28,
  ESPIPE: 29,
  EROFS: 30,
  ENOSYS: 88,
  ENOTEMPTY: 90,
  ENAMETOOLONG: 91,
  ELOOP: 92,
};

/** Makes the present call fail. It has the form of the errors that a host's files throw. */
export function fail(code: keyof typeof NUMBERS): never {
  throw Object.assign(new Error(code), { code });
}

/** The number for an error from `fail` or from the host's files. Any other error has none. */
export function errnoOf(error: unknown): number | undefined {
  const code = (error as { code?: unknown } | undefined)?.code;
  if (typeof code !== 'string' || !/^E[A-Z\d]+$/.test(code)) return undefined;
  return NUMBERS[code as keyof typeof NUMBERS] ?? NUMBERS.EIO;
}
