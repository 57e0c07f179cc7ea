"""The microphone as a source of audio blocks."""

from app.microphone.devices import Choice, Device, find_device, input_devices
from app.microphone.source import Microphone, record
from app.microphone.status import State, Status

__all__ = ["Choice", "Device", "Microphone", "State", "Status", "find_device", "input_devices", "record"]
