"""All the papers in one PDF, for the printer."""

import io
from collections.abc import Iterable
from pathlib import Path

from pypdf import PdfReader, PdfWriter
from pypdf.errors import PyPdfError

from grader.errors import InputError, Place


def combined_pdf(papers: Iterable[Path]) -> bytes:
    """Each paper is padded to an even length, so that it starts a new sheet when printed on both sides."""
    writer = PdfWriter()
    for path in papers:
        try:
            pages = [writer.add_page(page) for page in PdfReader(path).pages]
        except PyPdfError:
            raise InputError("is not a whole PDF", "Delete it and run again to remake it.", Place(path)) from None
        if len(pages) % 2:
            writer.add_blank_page()
        writer.add_outline_item(title=path.stem, page_number=pages[0])
    return _content(writer)


def joined_pdf(documents: Iterable[bytes]) -> bytes:
    writer = PdfWriter()
    for document in documents:
        writer.append(io.BytesIO(document))
    return _content(writer)


def _content(writer: PdfWriter) -> bytes:
    out = io.BytesIO()
    writer.write(out)
    return out.getvalue()
