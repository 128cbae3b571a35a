/** The SYSm field of MRS and MSR. The values below `Msp` are views of the xPSR. */
export const Special = {
  Msp: 8,
  Psp: 9,
  Primask: 16,
  Basepri: 17,
  BasepriMax: 18,
  Faultmask: 19,
  Control: 20,
} as const;
