// Measures one run of one contender, in a process of its own, and prints the sample as JSON.
const assert = require('node:assert/strict')
const { spawnSync } = require('node:child_process')
const { writeFileSync } = require('node:fs')
const { Session } = require('node:inspector/promises')
const path = require('node:path')
const { GCProfiler, getHeapStatistics } = require('node:v8')

const MEGABYTE = 2 ** 20
const [benchmarkFile, contenderName, profileFile] = process.argv.slice(2)

async function sample({ warmUp, run, command, env, isWrapper, check, count }) {
  await warmUp?.()
  const { result, metrics } = command ? measureCommand(command, env) : await measureCall(run)
  await check(result)
  // What a process used leaves out its children, so only the clock sees the work behind a wrapper.
  return { ...(isWrapper ? { wall: metrics.wall } : metrics), ...count?.(result) }
}

function measureCommand(args, env) {
  const profiling = profileFile
    ? [
        '--cpu-prof',
        `--cpu-prof-dir=${path.dirname(profileFile)}`,
        `--cpu-prof-name=${path.basename(profileFile)}`,
      ]
    : []
  const start = performance.now()
  const result = spawnSync(process.execPath, [...profiling, '-r', require.resolve('./usage'), ...args], {
    encoding: 'utf8',
    env: { ...process.env, ...env },
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
    maxBuffer: Infinity,
  })
  const wall = performance.now() - start
  assert.ok(result.output[3], result.stderr)
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(result.output[3])
  return { result, metrics: { cpu: (userCPUTime + systemCPUTime) / 1000, wall, peak: maxRSS / 1024 } }
}

async function measureCall(run) {
  globalThis.gc()
  const saveProfile = profileFile && (await startProfile())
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
  await saveProfile?.()
  return {
    result,
    metrics: { cpu: (user + system) / 1000, wall, allocated: (heapGrowth + freed) / MEGABYTE, peak },
  }
}

function bytesFreed({ beforeGC, afterGC }) {
  return beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize
}

async function startProfile() {
  const session = new Session()
  session.connect()
  await session.post('Profiler.enable')
  await session.post('Profiler.start')
  return async () => writeFileSync(profileFile, JSON.stringify((await session.post('Profiler.stop')).profile))
}

sample(require(benchmarkFile).contenders[contenderName]).then((result) => console.log(JSON.stringify(result)))
