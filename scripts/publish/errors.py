"""The one kind of failure that is reported without a traceback."""


class PublishError(Exception):
    """Something that the person building the book can put right, and how."""
