// Lays out the JSON in `sys.inputs.document`. Every string in it is set as plain text.
#let doc = json(bytes(sys.inputs.document))
#let muted(body) = text(size: 8.5pt, fill: luma(90), body)
#let rule-line = 0.4pt + luma(200)

#set document(title: doc.title, date: none)
#set text(size: 10.5pt, lang: doc.language)
#set page(
  paper: "a4",
  margin: (x: 2.2cm, y: 2.4cm),
  footer: context muted[#doc.footer #h(1fr) #counter(page).display("1 / 1", both: true)],
)
#set table(stroke: (x: none, y: rule-line), inset: (x: 4pt, y: 5pt))
#show heading: set text(size: 11.5pt)
#show heading: set block(above: 1.4em, below: 0.7em)

#muted(upper(doc.issuer))
#v(-0.4em)
#text(size: 17pt, weight: "bold", doc.title)
#v(-0.6em)
#text(size: 12pt, doc.subtitle)
#v(0.5em)

#let noted(cell) = {
  cell.text
  if cell.note != "" [ \ #muted(cell.note)]
}

#for part in doc.parts {
  if part.kind == "heading" {
    heading(part.text)
  } else if part.kind == "paragraph" {
    par(part.text)
  } else if part.kind == "numbered" {
    enum(numbering: n => [§ #n], tight: false, ..part.items)
  } else if part.kind == "table" {
    table(columns: part.rows.first().map(_ => 1fr), ..part.rows.flatten().map(noted))
  } else if part.kind == "figures" {
    table(
      columns: (1fr, ..part.headings.slice(1).map(_ => auto)),
      align: (column, _) => if column == 0 { left } else { right },
      table.header(..part.headings.map(strong)),
      ..part.rows.flatten().map(noted),
      ..part.total.map(strong),
    )
  }
}
