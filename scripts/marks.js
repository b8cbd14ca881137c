import { readFileSync, writeFileSync } from 'node:fs'

/** Replaces what a page holds between `<!-- mark -->` and the next `<!-- /endMark -->`. */
export function replaceBetween(page, mark, text, endMark = mark) {
  const between = new RegExp(`(?<=<!-- ${mark} -->\n).*?(?=<!-- /${endMark} -->)`, 's')
  writeFileSync(
    page,
    readFileSync(page, 'utf8').replace(between, () => text),
  )
}
