// Only devices.ts imports this module, and it does so before any part. Each type that is registered
// from then until `finishLoading` is marked as coming from that entry point. The parts cannot say so
// themselves, because they use the public API alone.
import { loading } from './register';

loading.entryPoint = 'typeqom/devices';

export function finishLoading(): void {
  loading.entryPoint = undefined;
}
