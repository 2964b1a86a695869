/** Where this package's code is. It stands beside index.ts, so that it holds in the bundle of that file too. */
export const OWN_FOLDER: string = __dirname
