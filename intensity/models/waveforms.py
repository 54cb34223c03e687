from pathlib import Path
from uuid import uuid4

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone


class WaveformSet(models.Model):
    """Files that were uploaded together, and what came of them. The files lie in `folder`."""

    key = models.UUIDField(default=uuid4, unique=True)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    time = models.DateTimeField(default=timezone.now)
    filenames = models.JSONField()
    unit = models.CharField(max_length=10, blank=True)
    rate = models.FloatField(null=True)
    components = models.CharField(max_length=50, blank=True)  # separated by commas
    # Each is an `Analysis.summary()` with a "digest" of its acceleration. None until analysed.
    results = models.JSONField(null=True)
    problems = models.JSONField(default=list)
    notes = models.JSONField(default=list)

    class Meta:
        ordering = ("-pk",)

    def __str__(self) -> str:
        first, *others = self.filenames
        return f"{first} +{len(others)}" if others else first

    def get_absolute_url(self) -> str:
        return reverse("intensity:waveform_set", args=[self.key])

    @property
    def folder(self) -> Path:
        return Path(settings.MEDIA_ROOT) / "waveforms" / str(self.key)

    @property
    def translations_file(self) -> Path:
        """JSON, where there is one: for each other language, each stored message in it."""
        return self.folder / "translations.json"
