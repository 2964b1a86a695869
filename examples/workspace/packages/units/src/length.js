export const toFeet = (metres) => metres / 0.3048
