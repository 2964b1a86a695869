// What a bundler gets if its plugin is forgotten. Its build may stop at a name that the barrel lacks, before anything can
// throw. Vite quotes a URL that leads to no file in a warning, which is the one way to be heard by then.
import moddef from './index.js'

// The parameter hides it from webpack, which would fail on it.
void ((URL: typeof globalThis.URL): unknown =>
  new URL(
    "moddef.macro needs its plugin: add plugins: [moddef()], from 'moddef.macro/vite'",
    import.meta.url,
  ))

export const { cfg, prelude } = moddef
export default moddef
