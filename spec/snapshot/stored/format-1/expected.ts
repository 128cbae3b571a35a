/** What `goOn` finds, on the board that was saved and on every board that loads its snapshot. */
export const EXPECTED = {
  time: '4500 ns at 500000 Hz, count 8',
  fired: 'second at 9000,first at 9000,zero at 20000',
  ram: [0x78, 0x9a, 0, 0xbc, 0],
  registers: [0x21, 0xfeed, 64],
  latched: [0x77, 'fedcba9876543210', 1],
  lines: [true, true, 1],
  input: 'abcd',
  primitives:
    'boolean true,object null,undefined undefined,number -0,number NaN,number 1.5,' +
    'bigint -1180591620717411303424,string é😀',
  collections: '-1,2,-3,2,two,1,one,5',
  ring: ['ring', true, true],
  references: [true, true],
  average: 4.5,
  card: [3, 7],
  inReset: [true, false],
};
