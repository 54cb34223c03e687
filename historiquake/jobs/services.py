"""Submitting, running and ending jobs."""

import logging
from collections.abc import Callable
from datetime import timedelta

from django.db import DatabaseError, transaction
from django.utils import timezone, translation
from django.utils.module_loading import import_string
from django.utils.translation import gettext as _
from django_tasks import task
from django_tasks_db.models import DBTaskResult

from historiquake.accounts.models import User
from historiquake.jobs.models import Job
from historiquake.jobs.pulse import SILENCE_SECONDS, Cancelled, Pulse
from historiquake.language import InputError
from historiquake.progress import Progress

logger = logging.getLogger(__name__)
State = Job.State
_START_GRACE = timedelta(seconds=SILENCE_SECONDS)  # from a worker taking a task to its first beat


@transaction.atomic
def submit(
    function: Callable[[int, Progress], None],
    argument: int,
    *,
    title: str,
    result_url: str,
    user: User,
) -> Job:
    """Queue `function(argument, progress)`. The job's page leads to `result_url` when done."""
    job = Job.objects.create(
        title=title[:300],
        function=f"{function.__module__}.{function.__qualname__}",
        argument=argument,
        result_url=result_url,
        language=translation.get_language() or "en",
        user=user,
    )
    perform.enqueue(str(job.pk))
    return job


@task
def perform(job_id: str) -> None:
    job = Job.objects.get(pk=job_id)
    pulse = Pulse(job.pk)
    with pulse.beating(), translation.override(job.language):
        if not _move(job, State.QUEUED, State.RUNNING):
            return
        state, error = State.FAILED, _("The work hit a fault in the program. The log has details.")
        try:
            import_string(job.function)(job.argument, pulse.report)
            state, error = State.DONE, ""
        except Cancelled:
            state, error = State.CANCELLED, ""
        except InputError as refusal:
            error = str(refusal)
        except (OSError, DatabaseError) as fault:
            error = _("The result could not be stored: %s") % fault
            raise
        finally:
            # It may have been taken for dead, as when the computer slept. What happened counts.
            if not _move(job, State.RUNNING, state, error):
                _move(job, State.FAILED, state, error)


def cancel(job: Job) -> None:
    if job.state == State.QUEUED and _move(job, State.QUEUED, State.CANCELLED):
        return
    if not job.is_over:
        Pulse(job.pk).request_cancel()


def fail_abandoned_jobs() -> None:
    """End the jobs whose worker was killed, so that none is left running for ever."""
    for job in Job.objects.filter(state__in=(State.QUEUED, State.RUNNING)):
        if Pulse(job.pk).is_alive() or (job.state == State.QUEUED and _awaits_worker(job)):
            continue
        with translation.override(job.language):
            error = _("The worker stopped before the work was finished. Start it again.")
        _move(job, State(job.state), State.FAILED, error)


def _awaits_worker(job: Job) -> bool:
    tasks = DBTaskResult.objects.filter(args_kwargs__args__0=str(job.pk))
    return any(
        queued.started_at is None or (timezone.now() - queued.started_at) < _START_GRACE
        for queued in tasks
    )


def _move(job: Job, old: State, new: State, error: str = "") -> bool:
    moved = Job.objects.filter(pk=job.pk, state=old).update(state=new, error=error)
    if moved:
        logger.info("Job %s (%s) is %s. %s", job.pk, job.function, new, error)
    return bool(moved)
