import { isIdentifierName, isKeyword, isStrictBindReservedWord } from '@babel/helper-validator-identifier'
import { parseFileName } from './file-names'
import { segmentsOf } from './find-module'

export { isIdentifierName }

export const canBeVariable = (name: string): boolean =>
  isIdentifierName(name) && !isKeyword(name) && !isStrictBindReservedWord(name, true)

/** `user-card` gives `userCard`, and `404` gives `_404`. Gives `undefined` where no letter or digit is left. */
export function bindingNameOf(moduleName: string, isWholeFileName: boolean): string | undefined {
  const segment = segmentsOf(moduleName).findLast(Boolean) ?? ''
  const stem = isWholeFileName ? withoutExtension(segment) : segment
  if (isIdentifierName(stem)) return stem
  const words = stem.match(/[\p{ID_Continue}$]+/gu) ?? []
  const name = words
    .map((word, index) => (index === 0 ? word : word.replace(/^./u, (first) => first.toUpperCase())))
    .join('')
  return name === '' ? undefined : [name, `_${name}`].find(isIdentifierName)
}

function withoutExtension(fileName: string): string {
  const extension = parseFileName(fileName)?.extension
  return extension ? fileName.slice(0, -extension.length) : fileName.replace(/(?<=.)\.[^.]*$/, '')
}
