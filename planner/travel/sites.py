"""Further depots and drivers' homes. A source of travel times sees them as orders, with ids such as "start:Ann"."""

from dataclasses import replace

from planner.model.day import Day
from planner.model.errors import InputError
from planner.model.messages import Message, message
from planner.model.order import Order
from planner.model.place import Place
from planner.model.times import Times


def sites_of(day: Day, driver: str) -> tuple[str, str, str]:
    """Give the ids of where a driver starts, loads and ends. The day's own depot is ""."""
    terms, at = day.crew[driver], day.depot_of(driver)
    depot = next((f"depot:{each.name}" for each in day.depots if each.place == at != day.depot), "")

    def site(kind: str, place: Place | None) -> str:
        return depot if place in (None, at) else "" if place == day.depot else f"{kind}:{driver}"

    return site("start", terms.start_at), depot, site("end", terms.end_at)


def further_sites(day: Day) -> dict[str, Place]:
    """List the sites of the drivers at work by id, apart from the day's own depot."""
    sites: dict[str, Place] = {}
    for name in day.present:
        places = day.crew[name].start_at, day.depot_of(name), day.crew[name].end_at
        sites |= {site: at or day.depot_of(name) for site, at in zip(sites_of(day, name), places, strict=True) if site}
    return sites


def site_names(day: Day) -> dict[str, Message]:
    """Say what each further site is, by id, in words that can begin a sentence."""
    names = {}
    for site in further_sites(day):
        kind, _, name = site.partition(":")
        if kind == "depot":
            names[site] = message("sites.depot", "The depot {depot}", depot=name)
        elif day.crew[name].start_at == day.crew[name].end_at:
            names[site] = message("sites.start_and_end", "The place where {driver} starts and ends", driver=name)
        elif kind == "start":
            names[site] = message("sites.start", "The place where {driver} starts", driver=name)
        else:
            names[site] = message("sites.end", "The place where {driver} ends", driver=name)
    return names


def with_sites(day: Day) -> Day:
    """Return the day as a source is to see it: with an order at each further site."""
    sites = tuple(Order(site, place) for site, place in further_sites(day).items())
    return replace(day, orders=day.orders + sites) if sites else day


def check_sites(day: Day, times: Times) -> None:
    """Refuse times that lack one of the day's sites."""
    sites = further_sites(day)
    if lost := next((each for each in times.unplanned if each.id in sites), None):
        raise InputError(
            message(
                "sites.no_times",
                'There are no travel times for "{site}", where a driver starts, loads or ends. {reason}',
                site=lost.id,
                reason=lost.reason,
            )
        )
