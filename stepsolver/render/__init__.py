"""From a derivation to a document: numbers, mathematics, wording and page layout."""
