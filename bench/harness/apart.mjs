let copies = 0;

/**
 * A fresh copy of a function that uses nothing from around it. Classes made by one function share
 * V8's feedback; those made by copies of it do not, like the classes of different devices.
 */
export function apart(make) {
  return new Function(`return ${make} // Copy ${copies++}`)();
}
