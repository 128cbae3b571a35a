import { vi } from 'vitest';

// The specs make their spies with `jest`, whose functions Vitest has under another name.
globalThis.jest = vi;
