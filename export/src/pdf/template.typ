// What the markup that we write may use. Lengths that Rust also needs are set there.

#let faint = luma(105)
#let ink = (comment: rgb("#57707a"), string: rgb("#9c3a1c"), number: rgb("#17663a"))
#let mono = ("DejaVu Sans Mono", "DejaVu Sans", "New Computer Modern Math")

#set text(font: ("Libertinus Serif", "New Computer Modern Math", "DejaVu Serif", "DejaVu Sans"))
#set par(leading: 0.6em, spacing: 0.95em)
#set list(indent: 0.8em)
#set enum(indent: 0.8em)
#set sub(typographic: false, size: 7pt)
#set super(typographic: false, size: 7pt)
#set table(stroke: none)
#set math.mat(delim: none, column-gap: 0pt)
#show math.equation: set text(font: ("New Computer Modern Math", "Libertinus Serif", "DejaVu Sans"), weight: 450)
#show link: set text(fill: rgb("#14468c"))
#show table: set par(justify: false)
#show heading: set par(justify: false)
#show heading: set block(above: 1.5em, below: 0.85em)
#show heading.where(level: 1): set text(size: 14pt)
#show heading.where(level: 2): set text(size: 12.5pt)
#show heading.where(level: 3): set text(size: 11pt)

// Formulas in it push the lines around them apart.
#let tall(body) = {
  show math.equation: set text(top-edge: "bounds", bottom-edge: "bounds")
  body
}

#let ragged(body) = {
  set par(justify: false)
  tall(body)
}

// Keeps what is short on one page.
#let together(most: 200pt, body) = context block(breakable: measure(body).height > most, body)

// Rows of a table that are set apart from the others only so that they stay on one page.
#let panel(body) = block(spacing: 0pt, body)

// Gives cells of a row one baseline, whatever letters they hold.
#let strut = box(height: 1em, baseline: 0.25em)

#let displayed(body) = block(width: 100%, ragged({ set par(spacing: 0.7em); body }))

#let code(body) = text(font: mono, size: 8.5pt, hyphenate: false, ligatures: false, body)

#let listing(size, body) = block(spacing: 6pt, {
  set par(justify: false, leading: 0.55em)
  set text(font: mono, size: size, hyphenate: false, ligatures: false, overhang: false)
  body
})

#let shaded(inset, body) = block(width: 100%, fill: luma(245), inset: inset, spacing: 0pt, body)

#let in-margin(label, drop) = block(sticky: true, height: 0pt, spacing: 0pt, place(
  dx: -55pt, dy: drop, box(width: 50pt, align(right, text(font: mono, size: 6.5pt, fill: faint, label))),
))

#let input(label, sticky, inset, body) = block(width: 100%, above: 9pt, below: 9pt, sticky: sticky, {
  in-margin(label, inset + 1pt)
  shaded(inset, body)
})

#let output(label, inset, body) = block(width: 100%, above: 7pt, below: 11pt, {
  in-margin(label, 1pt)
  block(width: 100%, inset: (left: inset), spacing: 0pt, ragged(body))
})

// A target may be missing, as on a page that only measures, or repeated, as in a table's heading.
#let anchor(id) = [#metadata(none)#label(id)]
#let link-to(id, body) = context {
  let found = query(label(id))
  if found == () { body } else { link(found.first().location(), body) }
}

#let note(body) = block(sticky: true, above: 8pt, below: 4pt, text(size: 8pt, fill: faint, emph(body)))

#let caption(body) = block(width: 100%, sticky: true, align(center, body))

#let quotation(indent, body) = block(inset: (left: indent, y: 2pt), stroke: (left: 1.5pt + luma(215)), body)

#let front(title, authors) = block(width: 100%, below: 24pt, {
  set align(center)
  set par(justify: false)
  set text(hyphenate: false)
  block(below: 16pt, text(size: 17pt, weight: "bold", title))
  for (name, affiliation) in authors {
    box(inset: (x: 9pt), baseline: top, {
      text(size: 11.5pt, name)
      if affiliation != [] [ \ #text(size: 9pt, emph(affiliation))]
    })
  }
})

#let overlapping(share, body) = context {
  let width = measure(body).width
  h(-share * width) + body + h((share - 1) * width)
}
