import { GENERATED_NOTICE } from '../render/escape';

/** Whether we wrote this text, and so may replace it. */
export function isGeneratedText(text: string): boolean {
  const [firstLine = ''] = text.split('\n', 1);
  if (/^(\/\/|\/\*|<!--|#)/.test(firstLine)) return firstLine.includes(GENERATED_NOTICE);
  // Not parsed: a manifest with a merge conflict further down is still ours to mend.
  return /^\{[^{[]*"generator":\s*"typeqom"/.test(text);
}
