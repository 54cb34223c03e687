import gc

from django.apps import AppConfig
from django.db.backends.signals import connection_created
from django.utils.translation import gettext

from historiquake.language import install_translator
from historiquake.tuning import tune


class HistoriquakeConfig(AppConfig):
    name = "historiquake"

    def ready(self) -> None:
        install_translator(gettext)
        connection_created.connect(tune)
        # A survey makes many objects and no garbage. At the default of 700, looking for cycles
        # among them took a third of a large map's time.
        gc.set_threshold(100_000)
