// What one file imports, exports and declares. The fast path is not among these: `readOutline` hides it.

export * from './ast'
export { type ItemKind, namesDeclaredBy } from './declared-names'
export * from './free-names'
export * from './importer'
export { type Import, readImportCall, readImports } from './imports'
export { type Outline, outlineOf, setsExports } from './outline'
export { parseModule } from './parse-module'
export * from './read'
export { findReferences, type Reference } from './references'
export * from './templates'
export * from './written'
