import type { Crate } from '../../modules'
import { type Context, listFolder, readText } from '../../project'
import { memoize } from '../../support/memoize'
import { attempt, isRecord, withoutByteOrderMark } from '../../support/text'
import { reachedFrom, stringsIn } from './entry-points'
import { sourcesOf } from './sources'

/** The files that a package's users compile themselves, without the macro, each with what publishes it. */
export const listPublishedSource = memoize((context: Context, crate: Crate): Map<string, string> => {
  const { disk } = context
  const { folder, manifest } = crate.project
  const publishers = new Map<string, string>()
  const underCondition = (value: unknown): unknown[] =>
    isRecord(value)
      ? Object.entries(value).flatMap(([key, each]) =>
          key === 'react-native' ? [each] : underCondition(each),
        )
      : []
  const published = new Map<string, unknown>([
    [
      'the `react-native` field',
      manifest.private === true ? [] : [manifest['react-native'], underCondition(manifest.exports)],
    ],
    ...['jsr.json', 'jsr.jsonc', 'deno.json', 'deno.jsonc'].map((name): [string, unknown] => {
      const text = readText(disk, listFolder(disk, folder)?.files.get(name) ?? '') ?? ''
      const config: unknown = attempt(() => JSON.parse(withoutByteOrderMark(text)))
      return [
        name,
        isRecord(config) ? config.exports : /"exports"/.test(text) ? text.match(/\.\/[^"]+\.\w+(?=")/g) : [],
      ]
    }),
  ])
  for (const [field, paths] of published) {
    // A path into the build's output stands for no source here.
    const sources = stringsIn(paths).filter((path) =>
      crate.files.has(disk.realPath(disk.path.resolve(folder, path))),
    )
    for (const file of reachedFrom(crate, context, sourcesOf(crate, sources))) publishers.set(file, field)
  }
  return publishers
})
