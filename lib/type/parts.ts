/** The steps of features that most programs never use. Later layers add theirs. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface Parts {}

/**
 * The core reaches such a step only through here, and the export that offers the feature brings it.
 * So a bundler can drop the steps of what a page does not import, which nothing there could need.
 */
export const parts: Partial<Parts> = {};
