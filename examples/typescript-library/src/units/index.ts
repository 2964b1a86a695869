import moddef from 'moddef.macro'

// With this line, renaming a unit in an editor reaches the files that import it from here.
export * from './index.moddef.js'

moddef`
  flat(pub) mod { metric, imperial },
  flat(pub) mod nautical for cfg(feature = "nautical")
`
