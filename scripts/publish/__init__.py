"""Publish the notebooks as a website, slide decks and a PDF. See docs/publishing.md."""
