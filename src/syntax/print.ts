import { isWord } from './tokenizer'
import type { Meta, Name, Reach } from './tree'

export function printMeta(meta: Meta): string {
  const name = printName(meta.name)
  if (meta.kind === 'pair') return `${name} = ${printName(meta.value)}`
  return meta.kind === 'list' ? `${name}(${meta.items.map(printMeta).join(', ')})` : name
}

export function printVisibility(visibility: Reach): string {
  if (visibility.kind === 'tier') return visibility.name
  if (visibility.kind === 'in') return `pub(in ${visibility.path.map(printName).join('::')})`
  return visibility.kind === 'pub' ? 'pub' : `pub(${visibility.kind})`
}

export function printName({ text, quoted }: Pick<Name, 'text' | 'quoted'>): string {
  if (quoted || !isWord(text)) return `"${text.replace(/[\\"`]/g, '\\$&')}"`
  return text === 'for' || text === 'as' ? `r#${text}` : text
}
