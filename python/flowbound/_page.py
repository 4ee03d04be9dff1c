"""The report page."""

from . import _files


class Page:
    """A self-contained HTML page. It shows in a notebook."""

    def __init__(self, html: str) -> None:
        self.html = html

    def write(self, file: _files.File) -> None:
        """Saves the page to a path or an open file."""
        _files.write(file, lambda out: out.write(self.html.encode()))

    def _repr_html_(self) -> str:
        # A frame keeps the page's styles and scripts apart from the notebook's. Without a base of its own, its
        # links would lead to the notebook's address.
        inner = self.html.replace("<title>", '<base href="about:srcdoc"><title>', 1)
        inner = inner.replace("&", "&amp;").replace('"', "&quot;")
        style = "width: 100%; height: 720px; border: 0"
        return f'<iframe title="Flowbound" sandbox="allow-scripts" style="{style}" srcdoc="{inner}"></iframe>'
