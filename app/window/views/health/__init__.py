"""How well a vocabulary's words can be told apart."""

from app.window.views.health.overview import HealthView

__all__ = ["HealthView"]
