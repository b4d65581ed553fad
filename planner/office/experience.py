"""Adding to the delivery log, learning from it in the background, and putting what was learned to use."""

import datetime
import threading
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from planner.intake.deliveries.file import speller
from planner.intake.upload import Upload
from planner.learning.experience_file import experience_json
from planner.learning.learn import learn
from planner.learning.trips import trips_in
from planner.model.delivery import KeptLog
from planner.model.errors import InputError, ZoneplanError
from planner.model.experience import Experience
from planner.model.files import Reading
from planner.model.inputs import Inputs, StoredExperience
from planner.model.messages import joined, message
from planner.model.progress import Progress
from planner.office import kept_log, setup, sources
from planner.office.day_log import Action
from planner.office.desk import Desk
from planner.office.job import CANCEL, Job
from planner.office.kept_log import deliveries, digest, kept, orders_on, sample_of
from planner.planning.batch import Batch
from planner.store import deliveries as stored
from planner.store import files
from planner.store.store import Store
from planner.travel.learned import edition_of
from planner.travel.services.osrm import Osrm
from planner.travel.straight_line import StraightLine

__all__ = [  # not for users
    "Pending",
    "add_log",
    "catch_up",
    "current",
    "deliveries",
    "forget",
    "keep_up",
    "kept",
    "orders_on",
    "pending",
    "sample_has_log",
    "start_learning",
    "use_sample_log",
]

# Browsers that see the same new log take turns, and all but the first find its result here.
_one_at_a_time = threading.Lock()
_learned: dict[tuple[object, ...], StoredExperience] = {}


class Pending(NamedTuple):
    """Why plans do not go by the log as it now is. Learning would send its positions to `sends_to`, if that is set."""

    why: str
    can_learn: bool = True
    sends_to: str = ""


def current(desk: Desk) -> Experience | None:
    """Give what the day's plans have learned from a log, if anything."""
    return sources.experience_of(desk.inputs.travel.experience)


def pending(desk: Desk) -> Pending | None:
    """Say why the log must be learned again, or give None if the day's plans go by it."""
    inputs, log, learned = desk.inputs, kept(desk), desk.inputs.travel.experience
    if not log or _is_current(inputs, log):
        return None
    if not inputs.depot:
        return Pending(message("log.needs_depot", "The delivery log will be learned once the depot is set."), False)
    if not (learned and current(desk)):
        why = message("log.not_learned", "The delivery log has not been learned yet, so plans do not use it.")
    elif learned.times != _times(inputs):
        why = message("log.other_times", "The travel times have changed, so the delivery log must be learned again.")
    else:
        why = message("log.changed", "The delivery log, the depot or the fleet has changed since the log was learned.")
    return Pending(why, sends_to=_service(inputs))


def add_log(desk: Desk, file: Upload, reading: Reading | None = None, *, utc: bool = False) -> None:
    """Read a file into the depot's log and learn from it, in the background. `utc` is as for `read_deliveries`."""
    if desk.job:
        raise InputError(message("log.busy", "Something else is under way. Add the file again when that is done."))
    store, inputs, now, on_sample = desk.store, desk.inputs, desk.clock(), bool(sample_of(desk.inputs))
    own = setup.new_day(store, inputs.date) if on_sample else inputs

    def task(progress: Progress, stop: threading.Event) -> tuple[str, StoredExperience | None, str]:
        progress(message("log.reading", "Reading the delivery log"), 0)
        added = kept_log.keep(store, own, file, reading, now, utc=utc)
        kept_log.add_taps(store, now, since=datetime.date.min)
        if on_sample:
            elsewhere = message("log.not_for_sample", "It is for your own days, and is not used on a sample.")
            return joined(added, elsewhere), None, ""
        if not inputs.depot or _service(inputs):
            return added, None, ""
        try:
            return added, _learn(store, inputs, stored.kept(store), Batch(progress, stop).report), ""
        except ZoneplanError as error:
            return added, None, error.message

    def finish(result: tuple[str, StoredExperience | None, str]) -> None:
        added, learned, failure = result
        desk.last_learning = _request(inputs, kept(desk))
        if learned:
            _use(desk, learned)
        desk.notice, desk.failure = added, failure and _not_learned(failure)

    desk.start(lambda: Job(task, finish, CANCEL))


def forget(desk: Desk, file_id: str = "") -> None:
    """Take one upload out of the log, or with no id all of them, and learn again from what is left."""
    if sample_of(desk.inputs):
        _use(desk, None)
        return
    with desk.trying():
        stored.remove(desk.store, file_id)
        if file_id:
            kept_log.add_taps(desk.store, desk.clock(), since=datetime.date.min)
    catch_up(desk)


def sample_has_log(desk: Desk) -> bool:
    """Whether the orders are a sample's, so that its generated log is on offer."""
    return bool(sample_of(desk.inputs))


def use_sample_log(desk: Desk, on: bool = True) -> None:
    """Learn from the sample's generated log in the background, or stop using it. Real orders are left alone."""
    if (sample := sample_of(desk.inputs)) and on:
        _start(desk, kept_log.sample_log(sample, desk.inputs.date)[0], agreed=False)
    elif sample:
        _use(desk, None)


def keep_up(desk: Desk) -> None:
    """Do what is due when a page opens: add the taps of past days to the log, and learn what is new.

    Taps are added only before a day is planned, and a day that was sent out stays as it is. So neither a tap nor the
    learning from it puts the plan out of date that drivers follow.
    """
    log = desk.log
    if log.key.shared and not (log.state.plan or log.is_past or desk.viewer or desk.job):
        with desk.saving():
            kept_log.add_taps(desk.store, desk.clock())
    if not log.state.sent:
        catch_up(desk)


def catch_up(desk: Desk, then: Callable[[], object] | None = None) -> None:
    """Learn again if the log, the depot or the travel times have changed, and `then` go on.

    A past day keeps what it was planned with. No service is asked, and what has failed is not tried again unasked.
    """
    inputs, log = desk.inputs, kept(desk)
    if not (desk.log.is_past and not inputs.on_sample) and not desk.unsaved and not desk.viewer:
        if not log and inputs.travel.experience:
            _use(desk, None)
        elif (todo := pending(desk)) and todo.can_learn and not todo.sends_to and not _has_failed(desk, log):
            _start(desk, log, agreed=False, then=then)
            return
    if then:
        then()


def start_learning(desk: Desk, *, agreed: bool = False) -> None:
    """Learn from the log in the background. A service is sent its positions only if the user has `agreed`."""
    if log := kept(desk):
        _start(desk, log, agreed=agreed)


def _start(desk: Desk, log: KeptLog, *, agreed: bool, then: Callable[[], object] | None = None) -> None:
    if desk.job:
        return
    store, inputs = desk.store, desk.inputs

    def task(progress: Progress, stop: threading.Event) -> StoredExperience:
        try:
            return _learn(store, inputs, log, Batch(progress, stop).report, agreed=agreed)
        except InputError as error:
            raise InputError(_not_learned(error.message)) from None

    def finish(learned: StoredExperience) -> None:
        notice = desk.notice
        _use(desk, learned)
        desk.notice = notice
        if then:
            then()

    desk.last_learning = _request(inputs, log)
    desk.start(lambda: Job(task, finish, CANCEL))


def _use(desk: Desk, learned: StoredExperience | None) -> None:
    """Have plans use an experience. It is no step to undo: the way back is to take the upload out."""
    desk.last_learning = None
    desk.record(Action(desk.changes_to(replace(desk.inputs, travel=replace(desk.inputs.travel, experience=learned)))))


def _learn(store: Store, inputs: Inputs, log: KeptLog, progress: Progress, *, agreed: bool = False) -> StoredExperience:
    """Learn from a log and the measured trips as one model, and store the result."""
    travel, sample, request = inputs.travel, sample_of(inputs), (store.path, *_request(inputs, log))
    source = sources.uncorrected(travel)
    if isinstance(source, Osrm):
        source = replace(source, agreed=agreed)
    elif travel.is_ready_made:
        # These know only one day's places. Doors and drivers can still be learned, and the driving is left as it is.
        source = StraightLine(travel.traffic)
    progress(message("log.learning", "Learning from the delivery log"), 0)
    with _one_at_a_time:
        if not sources.experience_of(_learned.get(request)):
            rows = kept_log.sample_log(sample, inputs.date)[1] if sample else stored.read(store)
            names = _other_names(inputs, log)
            experience = learn(
                [replace(row, driver=names[key]) if (key := row.driver.casefold()) in names else row for row in rows],
                inputs.depot,
                source,
                zones=inputs.zones.zones if inputs.zones else (),
                trips=trips_in(files.path_of(travel.corrections), source) if travel.corrections else (),
                settings=inputs.settings,
                roster=inputs.roster,
                generated=log.generated,
                progress=progress,
            )
            with files.on_trial(Upload("experience.json", experience_json(experience))) as name:
                times, evidence = request[1:]
                _learned[request] = StoredExperience(file=name, times=times, evidence=evidence, sample=sample)
        return _learned[request]


def _has_failed(desk: Desk, log: KeptLog) -> bool:
    return desk.last_learning == _request(desk.inputs, log)


def _not_learned(why: str) -> str:
    return message("log.learning_failed", "The delivery log is kept, but was not learned. {why}", why=why)


def _service(inputs: Inputs) -> str:
    """Name the outside service that learning would have to ask, if any."""
    return Osrm.name if inputs.travel.kind == "osrm" else ""


def _is_current(inputs: Inputs, log: KeptLog) -> bool:
    learned = inputs.travel.experience
    if learned is None or not sources.experience_of(learned):
        return False
    return (learned.times, learned.evidence) == _request(inputs, log)


def _request(inputs: Inputs, log: KeptLog) -> tuple[str, str]:
    """Give digests of the travel times, and of everything else that learning goes by."""
    vehicles = sorted((driver.name, driver.vehicle) for driver in inputs.roster if driver.vehicle)
    fleet = inputs.settings.vehicle, vehicles, sorted(_other_names(inputs, log).items())
    return _times(inputs), digest([[file.id for file in log.files], inputs.travel.corrections, inputs.depot, fleet])


def _times(inputs: Inputs) -> str:
    travel = inputs.travel
    return digest([edition_of(travel.kind), travel.roads, travel.matrix, travel.traffic.fingerprint])


def _other_names(inputs: Inputs, log: KeptLog) -> dict[str, str]:
    """Find the drivers whom the log calls by an id or a nickname from the roster, which may have come later."""
    spelt = speller(inputs.roster)
    return {name.casefold(): spelt(name) for name in log.drivers if spelt(name).casefold() not in ("", name.casefold())}
