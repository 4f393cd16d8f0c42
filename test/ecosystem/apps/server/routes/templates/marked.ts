import { marked } from 'marked'

export const GET = () => marked.parse('# pear')
