const { readFileSync } = require('node:fs')
const path = require('node:path')
const { pathToFileURL } = require('node:url')

const DIST = `${pathToFileURL(path.join(__dirname, '../../dist'))}/`
const MOST_SHOWN = 8

/** This package's share of a CPU profile. Each sample goes to the innermost of its functions on the stack. */
function summarizeProfile(file) {
  const { nodes, samples, timeDeltas } = JSON.parse(readFileSync(file, 'utf8'))
  const byId = new Map(nodes.map((node) => [node.id, node]))
  const owners = new Map()
  const pending = [[nodes[0], undefined]]
  for (const [{ id, callFrame, children = [] }, above] of pending) {
    const { url, functionName, lineNumber } = callFrame
    const owner = url.startsWith(DIST) ? `${url.slice(DIST.length)}:${lineNumber + 1} ${functionName}` : above
    owners.set(id, owner)
    for (const child of children) pending.push([byId.get(child), owner])
  }
  const times = new Map()
  samples.forEach((id, index) =>
    times.set(owners.get(id), (times.get(owners.get(id)) ?? 0) + timeDeltas[index] / 1000),
  )
  const own = [...times].filter(([owner]) => owner).sort(([, left], [, right]) => right - left)
  const total = (entries) => entries.reduce((sum, [, time]) => sum + time, 0).toFixed(0)
  return [
    `${total(own)} of ${total([...times])} ms in this package and what it calls: ${file}`,
    ...own.slice(0, MOST_SHOWN).map(([owner, time]) => `${time.toFixed(0).padStart(8)} ms  ${owner}`),
  ].join('\n')
}

module.exports = { summarizeProfile }
