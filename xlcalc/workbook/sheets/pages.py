"""How much fits on a printed page."""

from dataclasses import dataclass

# Of a page's height: column widths, and so the scale, vary with the program and its fonts.
_MARGIN_OF_ERROR = 0.92


@dataclass(frozen=True)
class Page:
    """What an A4 page holds, in column widths across and points down."""

    landscape: bool
    width: float
    height: float
    chart_height: float
    zoom: float = 1

    def fitted(self, width: float) -> "Page":
        """The page once it is scaled to take `width`."""
        factor = max(width / self.width, 1)
        return Page(
            self.landscape, self.width * factor, self.height * factor, self.chart_height * factor, factor
        )


PORTRAIT = Page(False, 96, 737 * _MARGIN_OF_ERROR, 285)
LANDSCAPE = Page(True, 143, 491 * _MARGIN_OF_ERROR, 350)
