"""One recording through every stage of analysis."""

from app.window.views.features.browser import FeaturesView

__all__ = ["FeaturesView"]
