from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.utils.translation import gettext_lazy as _

from catalog.files.limits import MEGABYTE
from historiquake.forms import SeveralFilesField

MOST_MEGABYTES = 5  # about 40,000 names, which take a few seconds


class _FilesField(SeveralFilesField):
    def clean(self, data: Any, initial: Any = None) -> list[UploadedFile]:
        files = super().clean(data)
        if sum(file.size or 0 for file in files) > MOST_MEGABYTES * MEGABYTE:
            raise forms.ValidationError(
                _("This page takes %d MB at a time. The command import_gazetteer takes more.")
                % MOST_MEGABYTES
            )
        return files


class GazetteerForm(forms.Form):
    uploads = _FilesField(
        label=_("Gazetteer files"),
        help_text=_(
            "CSV, TSV or Excel, with the headings 地名, 緯度 and 経度 (or name, latitude and "
            "longitude). A file replaces the gazetteer of the same name."
        ),
    )
    credit = forms.CharField(
        label=_("Credit line"),
        max_length=1000,
        help_text=_("Who made the list, and its licence. It is shown with every candidate."),
    )
