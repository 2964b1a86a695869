import type { Unit } from '../length.js'

export const nauticalMile: Unit = { symbol: 'nmi', metres: 1852 }
