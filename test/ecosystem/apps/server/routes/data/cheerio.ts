import * as cheerio from 'cheerio'

export const GET = () => cheerio.load('<h1>pear</h1>')('h1').text()
