import type { Unit } from '../length.js'

export const metre: Unit = { symbol: 'm', metres: 1 }
export const kilometre: Unit = { symbol: 'km', metres: 1000 }
