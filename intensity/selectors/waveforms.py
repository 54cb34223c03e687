"""An upload of waveforms as its reader sees it."""

import json
from uuid import UUID

from django.shortcuts import get_object_or_404
from django.utils.translation import get_language

from intensity.models.waveforms import WaveformSet


def set_for_reader(key: UUID) -> WaveformSet:
    """With its messages in the active language, or else as they are stored. Never save it."""
    waveforms = get_object_or_404(WaveformSet, key=key)
    try:
        translations = json.loads(waveforms.translations_file.read_bytes()).get(get_language(), {})
    except FileNotFoundError:
        return waveforms
    warnings = (result["warnings"] for result in waveforms.results or ())
    for messages in (waveforms.problems, waveforms.notes, *warnings):
        messages[:] = [translations.get(message, message) for message in messages]
    return waveforms
