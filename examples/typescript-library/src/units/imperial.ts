import type { Unit } from '../length.js'

export const foot: Unit = { symbol: 'ft', metres: 0.3048 }
export const mile: Unit = { symbol: 'mi', metres: 1609.344 }
