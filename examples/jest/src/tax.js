const RATES = { DE: 0.19, NO: 0.25 }

export const rateIn = (country) => RATES[country] ?? 0
