type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9

/** A status as a number, also where it was written as a quoted key. */
export type ToStatus<Key> = Key extends number ? Key : Key extends `${infer Status extends number}` ? Status : never

export type SuccessStatus = ToStatus<`2${Digit}${Digit}`>
export type RedirectStatus = ToStatus<`3${Digit}${Digit}`>
export type FailureStatus = RedirectStatus | ToStatus<`${4 | 5}${Digit}${Digit}`>
