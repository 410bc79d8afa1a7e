"""Documents for print.

A study gets its own from a module `charts/<study>/document.py`, whose `document(result)` returns a `model.Document`.
Any other study gets the general one. `pdf.document_pdf` lays either out.
"""
