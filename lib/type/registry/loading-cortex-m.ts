// What loading-devices.ts is to devices.ts, this module is to cortex-m.ts.
import { loading } from './register';

loading.entryPoint = 'typeqom/cortex-m';

export function finishLoading(): void {
  loading.entryPoint = undefined;
}
