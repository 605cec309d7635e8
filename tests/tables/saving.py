"""Writes rows in the forms in which people and programs save them."""

import csv
import io
import struct
import zipfile
from html import escape

import openpyxl


def delimited(rows, delimiter=",", encoding="utf-8", decimal="."):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(
        [str(cell).replace(".", decimal) if isinstance(cell, float) else cell for cell in row]
        for row in rows
    )
    return text.getvalue().encode(encoding)


def html(rows, encoding="utf-8"):
    body = "".join(
        "<tr>" + "".join(f"<td>{escape(str(cell))}</td>" for cell in row) + "</tr>\n"
        for row in rows
    )
    return f"<html><body><table>{body}</table></body></html>".encode(encoding)


def xlsx(sheets, hidden=()):
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for row in rows:
            sheet.append(row)
    return saved(workbook)


def saved(workbook):
    file = io.BytesIO()
    workbook.save(file)
    return file.getvalue()


def archive(members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as zipped:
        for name, content in members.items():
            zipped.writestr(name, content)
    return file.getvalue()


def ods(sheets):
    def cell(value):
        if isinstance(value, int | float):
            return f'<table:table-cell office:value-type="float" office:value="{value}"/>'
        text = f"<text:p>{escape(value)}</text:p>"
        return f'<table:table-cell office:value-type="string">{text}</table:table-cell>'

    tables = "".join(
        f'<table:table table:name="{name}">'
        + "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
        + "</table:table>"
        for name, rows in sheets.items()
    )
    body = f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>"
    return archive(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest:manifest/>",
            "content.xml": f"<office:document-content>{body}</office:document-content>",
        }
    )


def xls(sheets):
    """An Excel 97 workbook: BIFF8 records in a compound file."""
    bodies = [_substream(0x10, b"".join(_cell_records(rows))) for rows in sheets.values()]

    def directory(offset):
        records = _record(0x42, struct.pack("<H", 1200))
        for name, body in zip(sheets, bodies, strict=True):
            entry = struct.pack("<IHBB", offset, 0, len(name), 1) + name.encode("utf-16-le")
            records += _record(0x85, entry)
            offset += len(body)
        return _substream(0x05, records)

    return _compound_file(directory(len(directory(0))) + b"".join(bodies))


def _record(kind, body):
    return struct.pack("<HH", kind, len(body)) + body


def _substream(kind, records):
    return _record(0x809, struct.pack("<HH12x", 0x600, kind)) + records + _record(0x0A, b"")


def _cell_records(rows):
    for down, row in enumerate(rows):
        for across, cell in enumerate(row):
            where = struct.pack("<HHH", down, across, 0)
            if not isinstance(cell, str):
                yield _record(0x203, where + struct.pack("<d", cell))
            elif cell:
                text = struct.pack("<HB", len(cell), 1) + cell.encode("utf-16-le")
                yield _record(0x204, where + text)


def _compound_file(stream):
    """Sector 0 is the allocation table, sector 1 the directory, and the stream follows."""
    free, end, table_itself = -1, -2, -3
    sectors = max(8, -(-len(stream) // 512))
    chain = [table_itself, end, *range(3, sectors + 2), end]

    def entry(name, kind, child, start, size):
        label = (name + "\0").encode("utf-16-le")
        return struct.pack(
            "<64sHBBiii36xiQ", label, len(label), kind, 1, -1, -1, child, start, size
        )

    header = bytes.fromhex("d0cf11e0a1b11ae1") + struct.pack(
        "<16x5H6x9i109i", 0x3E, 3, 0xFFFE, 9, 6, 0, 1, 1, 0, 4096, end, 0, end, 0, 0, *[free] * 108
    )
    entries = entry("Root Entry", 5, 1, end, 0) + entry("Workbook", 2, -1, 2, sectors * 512)
    return (
        header
        + struct.pack("<128i", *chain, *[free] * (128 - len(chain)))
        + entries.ljust(512, b"\0")
        + stream.ljust(sectors * 512, b"\0")
    )
