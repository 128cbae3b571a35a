// The fields of FPSCR, the floating-point status and control register.

// The cumulative flags, which instructions set and only a write to FPSCR clears.
export const INVALID_OPERATION = 1 << 0;
export const DIVISION_BY_ZERO = 1 << 1;
export const OVERFLOW = 1 << 2;
export const UNDERFLOW = 1 << 3;
export const INEXACT = 1 << 4;
export const INPUT_DENORMAL = 1 << 7;

export const ROUNDING_MODE = 3 << 22;
export const TO_NEAREST = 0 << 22;
export const TOWARDS_PLUS_INFINITY = 1 << 22;
export const TOWARDS_MINUS_INFINITY = 2 << 22;
export const TOWARDS_ZERO = 3 << 22;

export const FLUSH_TO_ZERO = 1 << 24;
export const DEFAULT_NAN_MODE = 1 << 25;
/** Selects the half-precision format that has larger numbers in place of infinities and NaNs. */
export const ALTERNATIVE_HALF = 1 << 26;

/** The flags N, Z, C and V, which a comparison sets. */
export const CONDITION_FLAGS = 0xf << 28;
export const LESS = 0x8 << 28;
export const EQUAL = 0x6 << 28;
export const GREATER = 0x2 << 28;
export const UNORDERED = 0x3 << 28;

/** The bits that exist. The others read as zero. */
export const IMPLEMENTED_BITS = 0xf7c0009f | 0;
