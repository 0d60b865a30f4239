export const TAB = 9;
export const NEWLINE = 10;
export const SPACE = 32;
export const DOLLAR = 36;
export const QUOTE = 39;
export const CLOSE_PARENTHESIS = 41;
export const STAR = 42;
export const PLUS = 43;
export const COMMA = 44;
export const MINUS = 45;
export const DOT = 46;
export const SLASH = 47;
export const ZERO = 48;
export const COLON = 58;
export const SEMICOLON = 59;
export const LESS = 60;
export const EQUALS = 61;
export const GREATER = 62;
export const OPEN_BRACKET = 91;
export const BACKSLASH = 92;
export const CLOSE_BRACKET = 93;
export const CARET = 94;
export const LOWER_D = 100;
export const LOWER_E = 101;

/** Setting this bit turns an ASCII capital into its small letter. */
export const LOWER_CASE_BIT = 32;

export const isDigit = (code: number): boolean => code >= ZERO && code <= ZERO + 9;
