import { createRequire } from 'node:module'
import { attempt } from '../../support/text'
import type { Change } from './draft'

interface Prettier {
  resolveConfig(file: string, options: object): Promise<object | null>
  format(text: string, options: object): string | Promise<string>
}

/** A file that passed the project's Prettier still does. One that did not keeps its layout. */
export async function keepFormatted(change: Change): Promise<Change> {
  const { file, before, after } = change
  const prettier = attempt(() => createRequire(file)('prettier') as Prettier)
  if (!prettier) return change
  try {
    const options = { ...(await prettier.resolveConfig(file, { editorconfig: true })), filepath: file }
    if (before !== undefined && (await prettier.format(before, options)) !== before) return change
    return { ...change, after: await prettier.format(after, options) }
  } catch {
    // The project's own format check will say what is wrong with its Prettier.
    return change
  }
}
