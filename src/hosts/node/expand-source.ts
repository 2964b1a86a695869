import { loadRemapping } from '../../support/libraries'
import { finishRun, readerOf } from '../bundlers/transform'
import { runExpansion } from '../freshness/run'

const INLINE_MAP = /\n\/\/# sourceMappingURL=data:application\/json[^,\n]*;base64,(\S+)\s*$/

type Remap = (maps: string[], load: () => null) => { toString(): string }

/** The text that Node should run for a file that mentions the macro. Another loader may have compiled it already. */
export function expandSource(file: string, given: string, supportsStaticESM: boolean): string {
  const source = { file, text: given.replace(INLINE_MAP, '') }
  const run = runExpansion({ caller: { name: 'node', target: 'node', supportsStaticESM } }, file, source.text)
  const result = finishRun(run, source, console.warn, readerOf(source))
  if (!result) return given
  const earlier = INLINE_MAP.exec(given)?.[1]
  const maps = [result.map.toString(), Buffer.from(earlier ?? '', 'base64').toString()]
  const map = earlier ? (loadRemapping() as Remap)(maps, () => null) : result.map
  const url = `data:application/json;base64,${Buffer.from(map.toString()).toString('base64')}`
  return `${result.code}\n//# sourceMappingURL=${url}\n`
}
