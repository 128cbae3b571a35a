/** The bundler puts a binary file's bytes in the script. */
declare module '*.bin' {
  const bytes: Uint8Array;
  export default bytes;
}
