import { QomObject, UserCreatable, enumOf, property, qomType, renameKind } from 'typeqom';

/** QEMU calls text `string` on an object, and `str` on a device. */
const text = renameKind('str', 'string');

@qomType('secret_common', { abstract: true, interfaces: [UserCreatable] })
export abstract class SecretCommon extends QomObject {
  @property(enumOf('QCryptoSecretFormat', ['raw', 'base64'])) format = 'raw';
  @property(text) keyid = '';
  @property(text) iv = '';
  @property('bool', { readonly: true }) loaded = false;

  protected abstract load(): string;

  complete(): void {
    const content = this.load();
    if (this.keyid) throw new Error('This sample decrypts nothing. Leave out keyid.');
    if (this.format === 'base64' && /[^A-Za-z0-9+/=\n]/.test(content)) {
      throw new Error('The secret is not base64. Correct it, or set format=raw.');
    }
    this.loaded = true;
  }
}

@qomType('secret', { description: 'A password or key, for other objects to name' })
export class Secret extends SecretCommon {
  /** An empty secret is allowed, but a missing one is not. */
  private content?: string;

  @property(text)
  get data(): string {
    return this.content ?? '';
  }
  set data(data: string) {
    this.content = data;
  }
  @property(text) file = '';

  protected load(): string {
    if (this.file) throw new Error('This sample reads no files. Give the secret as data.');
    if (this.content === undefined) throw new Error('A secret needs data.');
    return this.content;
  }
}
