// Measures one run of one contender, in a process of its own, and prints the sample as JSON.
const { GCProfiler, getHeapStatistics } = require('node:v8')

const MEGABYTE = 2 ** 20

async function sample({ warmUp, run, check, bytes }) {
  await warmUp?.()
  globalThis.gc()

  const collections = new GCProfiler()
  collections.start()
  const heapBefore = getHeapStatistics().used_heap_size
  const cpuBefore = process.cpuUsage()
  const start = performance.now()
  const result = await run()
  const wall = performance.now() - start
  const { user, system } = process.cpuUsage(cpuBefore)
  const heapGrowth = getHeapStatistics().used_heap_size - heapBefore
  const freed = collections.stop().statistics.reduce((sum, collection) => sum + bytesFreed(collection), 0)
  const peak = process.resourceUsage().maxRSS / 1024

  await check(result)
  return {
    cpu: (user + system) / 1000,
    wall,
    allocated: (heapGrowth + freed) / MEGABYTE,
    peak,
    bytes: bytes?.(result),
  }
}

function bytesFreed({ beforeGC, afterGC }) {
  return beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize
}

const [benchmarkFile, contender] = process.argv.slice(2)
sample(require(benchmarkFile).contenders[contender]).then((result) => console.log(JSON.stringify(result)))
