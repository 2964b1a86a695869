import fs from 'node:fs'
import { type Disk, openDisk } from '../../resolve/disk'

export interface WatchedDisk extends Disk {
  /** Whether any file or folder that was read is different now. */
  hasChanged(): boolean
}

export function openWatchedDisk(): WatchedDisk {
  const disk = openDisk()
  const stamps = new Map<string, string>()
  function watch(path: string): string {
    if (!stamps.has(path)) stamps.set(path, stampOf(path))
    return path
  }
  return {
    ...disk,
    list: (folder) => disk.list(watch(folder)),
    read: (file) => disk.read(watch(file)),
    hasChanged: () => [...stamps].some(([path, stamp]) => stampOf(path) !== stamp),
  }
}

function stampOf(path: string): string {
  try {
    const stats = fs.statSync(path, { throwIfNoEntry: false })
    return stats ? `${stats.ino} ${stats.size} ${stats.ctimeMs}` : 'absent'
  } catch {
    return 'unreadable'
  }
}
