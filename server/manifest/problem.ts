/** One reason to refuse a tree. */
export interface Problem {
  files: string[]
  rule: string
  fix: string
}

export function describeProblems(problems: Problem[]): string {
  const count = problems.length === 1 ? '1 problem' : `${problems.length} problems`
  const blocks = problems.map(({ files, rule, fix }) => [...files, `  ${rule}`, `  Fix: ${fix}`].join('\n  '))
  return [`The app's files have ${count}:`, ...blocks].join('\n\n  ')
}

/** An error whose message says it all: a stack would only hide the list. */
export function refusal(problems: Problem[]): Error {
  const error = new Error(describeProblems(problems))
  error.stack = error.message
  return error
}
